"""How much of a long list the body of a report shows."""

from collections.abc import Sequence

from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.report.model import Bullets

#: A table of up to WHOLE rows is shown whole. A longer one is cut to LEADING.
WHOLE, LEADING = 20, 10


def leading(rows: Ints, plural: str, appendix: str) -> tuple[Ints, str]:
    """The rows to show, and a caption that says where the rest are."""
    if len(rows) <= WHOLE:
        return rows, ""
    caption = f"The first {LEADING} of {len(rows):,} {plural}. The rest are under “{appendix}”."
    return rows[:LEADING], caption


def first_of(sentences: Sequence[str], most: int, total: int | None = None) -> Bullets:
    """Up to `most` sentences, then a count of the rest. `total` is for a list already cut."""
    more = (len(sentences) if total is None else total) - most
    return Bullets([*sentences[:most], *([f"… and {more:,} more."] if more > 0 else [])])
