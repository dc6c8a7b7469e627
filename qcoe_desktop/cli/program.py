"""The `qcoe` program: finding the command, and turning failures into a message and a status."""

import io
import os
import sys
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qcoe_desktop.cli.terminal import say
from qcoe_desktop.model.errors import InputError, PluginError, QcoeError, suggestion
from qcoe_desktop.system import patterns
from qcoe_desktop.version import __version__

if TYPE_CHECKING:
    from qcoe_desktop.engine.plugins.commands import Command

DONE, FAILED, BAD_INPUT = 0, 1, 2
_NO_PLUGINS = "--no-plugins"
_EXPANDS_PATTERNS = sys.platform == "win32"

#: How a command may end without being at fault.
_ENDINGS = (click.ClickException, click.Abort, click.exceptions.Exit, OSError, EOFError, SystemExit)


def _installed() -> Mapping[str, "Command"]:
    # Not above: these load numpy, and Ctrl+C must be answered meanwhile.
    from qcoe_desktop.engine.plugins.commands import commands
    from qcoe_desktop.engine.plugins.registry import default_registry

    if found := commands(default_registry()):
        return found
    raise PluginError("No command is installed. Reinstall QCoE Desktop.")


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_installed())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        from qcoe_desktop.engine.plugins.registry import blaming

        if (declared := _installed().get(cmd_name)) is None:
            return None
        with blaming(cmd_name):
            command = declared.make()
            if not isinstance(command, click.Command):
                raise TypeError("make must return a click.Command")
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(each.name, each.summary) for each in _installed().values()])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # Read here, wherever it stands: plugins are loaded in order to find the command.
        if _NO_PLUGINS in args[: args.index("--") if "--" in args else None]:
            from qcoe_desktop.engine.plugins.user_folder import SAFE_VARIABLE

            args.remove(_NO_PLUGINS)
            os.environ[SAFE_VARIABLE] = "1"
        first = args[0] if args else ""
        if first == "report":
            from qcoe_desktop.cli.easel import start_easel

            start_easel(ctx, args)
        if first not in ("--version", *ctx.help_option_names) and first not in _installed():
            if first.isalnum() and not os.path.exists(first):  # noqa: PTH110 (it never raises)
                raise InputError(
                    "there is no such command or file", first, suggestion(first, _installed())
                )
            args = ["open", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        from qcoe_desktop.engine.plugins.registry import blaming

        try:
            return super().invoke(ctx)
        except _ENDINGS:
            raise
        except Exception:
            with blaming(str(ctx.invoked_subcommand)):
                raise


@click.group(
    cls=_Program,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    subcommand_metavar="[FILE] | COMMAND [ARGS]...",
)
@click.version_option(__version__, message="QCoE Desktop %(version)s")
@click.option(_NO_PLUGINS, is_flag=True, expose_value=False, help="Load no outside plugin.")
def program() -> None:
    """The value of each alternative that is guaranteed by what you know.

    With no command, opens the window. FILE is a project (.qcoe) or a table.
    """


def run(arguments: Sequence[str] | None, has_console: bool) -> int:
    """Run the command line, and return its exit status."""
    for name in ("stdout", "stderr"):
        # Windows gives a program with no console no streams, and a shell can close them.
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows would take a code page that cannot hold every name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    if arguments is None:
        # Left to itself on Windows, click would also expand brackets, ~ and variables.
        arguments = patterns.expanded(sys.argv[1:]) if _EXPANDS_PATTERNS else sys.argv[1:]
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"Warning: {message}")
            status = program.main(
                arguments, prog_name="qcoe", standalone_mode=False, obj=has_console
            )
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
