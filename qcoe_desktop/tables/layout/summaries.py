"""Rows that sum up the others. Taken as an alternative, a total would dominate them all."""

import math
import re
from collections.abc import Sequence

from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.numbers import written
from qcoe_desktop.tables.cells.words import Cell, folded
from qcoe_desktop.tables.layout.headings import Row, at, label_of

_TOTAL = re.compile(r"total\b")
_PHRASE = re.compile(r"(?:sub|grand )?total (?:of|for|all)\b.*|(?:\w+ ){1,2}(?:total|average)")


def summary_rows(rows: Sequence[Row], body: Sequence[int], core: Sequence[int]) -> set[int]:
    """Totals and averages at the foot of `body`, weights or a total at its head, and subtotals."""
    starts = ((index, str(cell)[:8]) for index in body for cell in rows[index][:2])
    found = {index for index, start in starts if start.lower() == "subtotal"}

    def sums_up(index: int) -> bool:
        label = folded(label_of(rows[index]))
        if label not in words.SUMMARIES and not _TOTAL.match(label) and label:
            return _PHRASE.fullmatch(label) is not None
        if not label and not label_of(rows[body[0]]):
            return False
        others = [
            rows[other]
            for other in body
            if other != index and folded(label_of(rows[other])) not in words.SUMMARIES
        ]
        return _borne_out(label, rows[index], others, core)

    for index in reversed(body[1:][-10:]):
        if not sums_up(index):
            break
        found.add(index)
    head = folded(label_of(rows[body[0]])) if len(body) > 1 else ""
    if head in ("weight", "weights", "total") and sums_up(body[0]):
        found.add(body[0])
    return found


def _borne_out(label: str, row: Row, others: Sequence[Row], core: Sequence[int]) -> bool:
    """Max is also a first name and Total a company, so for those the numbers must agree."""
    own = {column: size for column in core if (size := _size(at(row, column))) is not None}
    beside = {
        column: [size for other in others if (size := _size(at(other, column))) is not None] or [0]
        for column in own
    }
    if label in ("min", "max"):
        extreme = min if label == "min" else max
        return all(size == extreme(beside[column]) for column, size in own.items())
    sums = [math.isclose(size, sum(beside[c]), rel_tol=0.01) for c, size in own.items()]
    if not label:
        return len(others) > 2 and bool(sums) and all(sums)
    if _TOTAL.match(label) and not _PHRASE.fullmatch(label):
        return any(sums) or len(own) < len(core) or all(s > max(beside[c]) for c, s in own.items())
    return True


def _size(cell: Cell) -> float | None:
    found = written(cell)
    return None if found is None else found.comma if found.point is None else found.point
