"""One HTML file that needs no other, and runs no script."""

import base64
from functools import cache

import jinja2

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.report import cells
from qcoe_desktop.report.model import Report, Table
from qcoe_resources import FOLDER

#: A table longer than this shows its first rows, and the rest on a click.
_UNFOLDED_ROWS, _FIRST_ROWS = 40, 20


def to_html(report: Report, monitor: Monitor) -> bytes:
    """The page, in UTF-8."""
    parts = []
    for part in _template().generate(report=report):
        monitor.check()
        parts.append(part)
    return "".join(parts).encode("utf-8", "replace")


def _folded(table: Table, full: bool) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
    """The rows in view, and those that are folded away."""
    rows = list(zip(*map(cells.texts, table.columns), strict=True))
    shown = len(rows) if full or len(rows) <= _UNFOLDED_ROWS else _FIRST_ROWS
    return rows[:shown], rows[shown:]


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(FOLDER / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        kind=lambda block: type(block).__name__,
        line=cells.one_line,
        fact=cells.fact_text,
        numeric=cells.is_numeric,
        folded=_folded,
        base64=lambda content: base64.b64encode(content).decode("ascii"),
    )
    return environment.get_template("report.html")
