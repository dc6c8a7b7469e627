"""`qcoe plugins`."""

import click

from qcoe_desktop.analysis.choice.strategies import question_strategies
from qcoe_desktop.cli import output
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.report.building import report_sections
from qcoe_desktop.tables.formats import file_formats


@click.command("plugins")
@output.format_option
def command(form: str) -> None:
    """List what each installed plugin provides, and any that is broken."""
    registry = default_registry()
    file_formats(registry)
    report_sections(registry)
    question_strategies(registry)
    rows = []
    for plugin in registry.plugins:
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
