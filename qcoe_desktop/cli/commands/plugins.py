"""`qcoe plugins`."""

import click

from qcoe_desktop.cli import output
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.installed import all_plugins


@click.command("plugins")
@output.format_option
def command(form: str) -> None:
    """List what each installed plugin provides, and any that is broken."""
    rows = []
    for plugin in all_plugins(default_registry()):
        rows += [(kind, name, plugin.origin, summary) for kind, name, summary in plugin.provides]
        rows += [("broken", plugin.name, plugin.origin, fault) for fault in plugin.faults]
    rows.sort()
    header = ["kind", "name", "from", "summary"]
    if form == "json":
        output.print_json({"plugins": [dict(zip(header, row, strict=True)) for row in rows]})
    elif form == "csv":
        output.print_csv(header, rows)
    else:
        output.print_table([each.title() for each in header], rows, left=range(4))
