"""How a report's values are written out: each column to one number of decimals, so it lines up."""

import math
import re
from collections.abc import Sequence

import numpy as np

from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.wording import amount, rounded
from qcoe_desktop.report.model import Column, Value

#: Significant digits of a computed value. Stated ones, which end sooner, get up to two more.
DIGITS = 4
_MOST_DECIMALS = 9
#: A number this small beside the largest of its column is a zero that rounding has moved.
_NOISE = 1e-13
#: Control characters, and the marks that would reverse the text that follows a name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]")


def one_line(text: str, most: int | None = None) -> str:
    """Text with no control characters, cut in the middle if longer than `most`.

    Long names tend to differ at the end, so the end is kept.
    """
    text = _UNPRINTABLE.sub(" ", text)
    if most is None or len(text) <= most:
        return text
    tail = most // 3
    return f"{text[: most - tail - 1].rstrip()}…{text[-tail:].lstrip()}"


def is_numeric(column: Column) -> bool:
    return any(value is not None and not isinstance(value, str) for value in column.values)


def decimals(column: Column, rows: int | None = None) -> int | None:
    """The decimals that suit a column's first `rows`; None if each number needs its own."""
    if column.mixed or column.places is not None:
        return column.places
    numbers = _finite(column.values[:rows])
    numbers = numbers[np.abs(numbers) > _NOISE * np.abs(numbers).max(initial=0.0)]
    if not len(numbers):
        return 0
    sizes, half = np.sort(np.abs(numbers)), len(numbers) // 2
    median = (sizes[half] + sizes[~half]) / 2  # numpy's own first loads its masked arrays
    wanted = DIGITS - 1 - math.floor(math.log10(median))
    # Numbers that are close together must still be told apart, unless only rounding parts them.
    if np.ptp(numbers) > 1e-9 * sizes.max():
        wanted = max(wanted, 1 - math.floor(math.log10(np.ptp(numbers))))
    if wanted > _MOST_DECIMALS or sizes.max() >= 1e15:
        return None
    wanted = max(wanted, 0)
    for places in range(wanted + 3):
        cut = np.abs(np.round(numbers, places) - numbers)
        if (cut <= np.minimum(1e-12 * sizes, 10.0 ** (-wanted - 5))).all():
            return places
    return wanted


def texts(column: Column, rows: int | None = None) -> list[str]:
    """The first `rows` cells of a column, or all of them, as they are printed."""
    places, values = decimals(column, rows), column.values[:rows]
    noise = _NOISE * float(np.abs(_finite(values)).max(initial=0.0)) * (not column.mixed)
    values = [0.0 if isinstance(each, float) and abs(each) < noise else each for each in values]
    return [cell_text(value, places, column.infinite, column.side) for value in values]


def fact_text(value: Value) -> str:
    """A value that stands alone."""
    return cell_text(value, None)


def is_lost(value: float, places: int) -> bool:
    """Whether a number that is not zero would read as zero."""
    return value != 0 and round(value, places) == 0


def _finite(values: Sequence[Value]) -> Floats:
    numbers = np.array([each for each in values if not isinstance(each, str)], dtype=float)
    return np.compress(np.isfinite(numbers), numbers)


def cell_text(value: Value, places: int | None, infinite: str = "no limit", side: int = 0) -> str:
    """A value to so many decimals, or for None to the digits that it needs."""
    if isinstance(value, str):
        return one_line(value)
    if value is None or math.isnan(value):
        return ""
    if math.isinf(value):
        return infinite
    if places is None:
        return amount(value, DIGITS + 2, side=side)
    if is_lost(value, places):
        return amount(value, 2, side=side)
    return f"{rounded(value, places, side) if side else value + 0.0:,.{places}f}"
