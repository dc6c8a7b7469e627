"""The `qcoe` program: finding the command, and turning failures into a message and a status."""

import importlib
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import click

from qcoe_desktop.cli.terminal import say
from qcoe_desktop.model.errors import InputError, QcoeError, suggestion
from qcoe_desktop.version import __version__

DONE, FAILED, BAD_INPUT = 0, 1, 2

#: Each is the `command` of the module of that name in `commands`, imported only when it runs.
COMMANDS = (
    "open", "solve", "eval", "report", "import", "export", "plugins",
    "recommend", "why", "conflicts", "ranges", "ask", "plan", "fit",
)  # fmt: skip


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"qcoe_desktop.cli.commands.{cmd_name}")
        command: click.Command = module.command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Each summary is wrapped, where click would cut it short."""
        commands = filter(None, (self.get_command(ctx, name) for name in COMMANDS))
        with formatter.section("Commands"):
            formatter.write_dl([(str(c.name), c.get_short_help_str(200)) for c in commands])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        first = args[0] if args else ""
        if first not in (*COMMANDS, "--version", *ctx.help_option_names):
            if first.isalnum() and not os.path.exists(first):  # noqa: PTH110 (it never raises)
                raise InputError(
                    "there is no such command or file", first, suggestion(first, COMMANDS)
                )
            args = ["open", *args]
        return super().parse_args(ctx, args)


@click.group(
    cls=_Program,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    subcommand_metavar="[FILE] | COMMAND [ARGS]...",
)
@click.version_option(__version__, message="QCoE Desktop %(version)s")
def program() -> None:
    """The value of each alternative that is guaranteed by what you know.

    With no command, opens the window. FILE is a project (.qcoe) or a table.
    """


def main(arguments: Sequence[str] | None = None, has_console: bool = True) -> int:
    """Run the command line, and return its exit status."""
    for name in ("stdout", "stderr"):
        # Windows gives a program with no console no streams, and a shell can close them.
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows would take a code page that cannot hold every name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        status = program.main(arguments, prog_name="qcoe", standalone_mode=False, obj=has_console)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        say("Cancelled.")
        return FAILED
    except QcoeError as error:
        say(f"Error: {error}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except OSError as error:
        # Files report their own failures, so this is nearly always standard output.
        if not isinstance(error, BrokenPipeError):
            say(f"Error: {error}. The results may be incomplete.")
        with suppress(OSError):
            sys.stdout.close()  # or Python would try again as it exits
        return FAILED
    except MemoryError:
        say("Error: there is not enough memory. Try fewer rows or attributes.")
        return FAILED
    return status if isinstance(status, int) else DONE


def main_windowed() -> int:
    """The launcher with no console."""
    return main(["open", *sys.argv[1:]], has_console=False)
