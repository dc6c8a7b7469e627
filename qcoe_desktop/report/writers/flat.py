"""One table as CSV."""

import csv
import io
import math

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.wording import as_inert_text
from qcoe_desktop.report.model import Table, Value


def to_csv(table: Table, monitor: Monitor) -> bytes:
    """Numbers in full, an empty cell for an infinite one, and no text that runs as a formula."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(as_inert_text(column.title) for column in table.columns)
    for row in table.rows():
        monitor.check()
        writer.writerow(map(_cell, row))
    # Without the byte-order mark, Excel reads the names in the system's old code page.
    return stream.getvalue().encode("utf-8-sig", "replace")


def _cell(value: Value) -> Value:
    if isinstance(value, str):
        return as_inert_text(value)
    return value if value is not None and math.isfinite(value) else None
