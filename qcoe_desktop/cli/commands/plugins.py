"""`qcoe plugins`, and its commands that install, remove and switch them."""

import sys
from collections.abc import Sequence

import click

from qcoe_desktop.cli import output
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.plugins import user_folder, user_wheels
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.installed import all_plugins, prepare_backends
from qcoe_desktop.model.errors import InputError, listed


@click.group("plugins", invoke_without_command=True, subcommand_metavar="[COMMAND [ARGS]...]")
@output.format_option
def command(form: str) -> None:
    """List what each installed plugin provides, and any that is broken or switched off."""
    if click.get_current_context().invoked_subcommand is not None:
        return
    rows = []
    for plugin in all_plugins(default_registry()):
        rows += [(kind, name, plugin.origin, summary) for kind, name, summary in plugin.provides]
        rows += [("broken", plugin.name, plugin.origin, fault) for fault in plugin.faults]
        rows += [("off", plugin.name, plugin.origin, "Not loaded.")] * plugin.off
    rows.sort()
    header = ["kind", "name", "from", "summary"]
    if form == "json":
        output.print_json({"plugins": [dict(zip(header, row, strict=True)) for row in rows]})
    elif form == "csv":
        output.print_csv(header, rows)
    else:
        output.print_table([each.title() for each in header], rows, left=range(4))


@command.command()
@click.argument("paths", metavar="WHEEL...", nargs=-1, required=True)
@click.option("--yes", is_flag=True, help="Do not ask: you trust its author.")
def install(paths: Sequence[str], yes: bool) -> None:
    """Install a plugin's wheel, with those of any libraries that it needs."""
    wheels = user_wheels.examine(paths)
    titles = listed(wheel.title for wheel in wheels)
    say(user_wheels.WARNING)
    if not yes:
        if not (sys.stdin and sys.stdin.isatty()):
            raise InputError("nothing was installed", cure="If you trust its author, add --yes.")
        click.confirm(f"Install {titles}?", abort=True, err=True)
    user_wheels.install(wheels)
    say(f"Installed {titles} in {user_folder.folder()}.")


@command.command()
@click.argument("name")
def remove(name: str) -> None:
    """Remove a plugin that was installed from a wheel."""
    user_wheels.remove(package := user_wheels.outside_package(name))
    say(f"Removed {package}.")


@command.command()
@click.argument("name")
def off(name: str) -> None:
    """Stop loading an outside plugin."""
    user_folder.switch(package := user_wheels.outside_package(name), on=False)
    say(f"Switched {package} off.")


@command.command()
@click.argument("name")
def on(name: str) -> None:
    """Load it again."""
    user_folder.switch(package := user_wheels.outside_package(name), on=True)
    say(f"Switched {package} on.")


@command.command()
def prepare() -> None:
    """Do each backend's slow set-up now, such as compiling the kernel."""
    with progress() as monitor:
        for reason in prepare_backends(default_registry(), monitor):
            say(reason)
