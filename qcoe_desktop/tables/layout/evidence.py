"""Measures of how numbers stand to each other, and of how easily that could be chance."""

import re
from collections.abc import Sequence

import numpy as np

from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.tables.cells.numbers import read_columns
from qcoe_desktop.tables.cells.words import Cell, folded

_MOST_DECIMALS, _SAMPLE = 7, 200
#: As ledgers and right-to-left sheets write them.
_SIGNS_BEHIND: dict[Cell, Cell] = {"1-": "-1", "1+": "1"}


def matrix(rows: Sequence[Sequence[Cell]], columns: Sequence[int], decimal: str | None) -> Floats:
    """(rows, columns) numbers, NaN where a cell holds none."""
    cells = [[row[c] if c < len(row) else "" for row in rows] for c in columns]
    cells = [[_SIGNS_BEHIND.get(cell, cell) for cell in column] for column in cells]
    values = np.column_stack([each.values for each in read_columns(cells, decimal, None, ".")])
    return np.where(np.isfinite(values), values, np.nan)


def last_digit(values: Floats) -> Floats:
    """The size of each number's last digit: 0.01 for 2.35, and 1 for any whole number."""
    digit = np.full(values.shape, 10.0**-_MOST_DECIMALS)
    for places in range(_MOST_DECIMALS - 1, -1, -1):
        digit[np.abs(np.round(values, places) - values) < 1e-10] = 10.0**-places
    return digit


def agrees(written: Floats, worked: Floats) -> Bools:
    """Whether each number could be the other, rounded. A small whole number must be exact."""
    digit = last_digit(written)
    slack = np.minimum(0.51 * digit, np.where(digit < 1, 0.05, 0.01) * np.abs(worked))
    close: Bools = np.abs(written - worked) <= slack + 1e-9 * np.abs(worked)
    return close


def step(values: Floats) -> float:
    """The coarsest grid that the numbers lie on: 500 for 1,000, 1,500 and 3,000."""
    values = values[np.isfinite(values)][-_SAMPLE:]
    digit = float(last_digit(values).min(initial=1))
    whole = np.round(np.minimum(np.abs(values) / digit, 1e18)).astype(np.int64)
    return digit * max(int(np.gcd.reduce(whole)), 1) if len(whole) else 1.0


def chance(values: Floats) -> float:
    """How likely a number like these is to hit a given one by accident."""
    values = values[np.isfinite(values)]
    return 1 / (float(np.ptp(values)) / step(values) + 1) if len(values) else 1.0


def beyond(row: Floats, others: Floats, factor: float = 1.0) -> float:
    """The share of a row's numbers that lie outside the others' range, by this factor."""
    usable = np.isfinite(row) & np.isfinite(others).any(axis=0)
    if not usable.any():
        return 0.0
    own, rest = row[usable], others[:, usable]
    low, high = np.nanmin(rest, axis=0), np.nanmax(rest, axis=0)
    under = own < np.where(low > 0, low / factor, low * factor)
    over = own > np.where(high > 0, high * factor, high / factor)
    return float((under | over).mean())


def whole_of(values: Floats) -> Floats:
    """For each row, 1 or 100 if its numbers are shares that add up to that, and otherwise 0."""
    count, total = np.isfinite(values).sum(axis=1), np.nansum(values, axis=1)
    shares = ((values > 0).sum(axis=1) > 1) & ~(values < 0).any(axis=1)
    # Thirds and sevenths are rounded, but multiples of five per cent are not.
    slack = np.minimum(0.004 * count, 0.021)
    one = shares & (np.abs(total - 1) <= slack)
    hundred = shares & (np.abs(total - 100) <= 10 * slack + 1e-9)
    return np.where(one, 1.0, np.where(hundred, 100.0, 0.0))


def spread(values: Floats, axis: int) -> float:
    """By what factor the sizes of numbers typically differ: within rows for axis 1."""
    sizes = np.abs(values)
    lines = (line[line > 0] for line in (sizes if axis else sizes.T))
    ratios = [float(line.max()) / float(line.min()) for line in lines if len(line) > 1]
    return float(np.median(ratios)) if ratios else 1.0


def series(label: str) -> str | None:
    """What the names of a series share: "pump" for "Pump 3", and "" for "3" or "C"."""
    found = re.fullmatch(r"(.*?) ?\d+|(?:(.*) )?[a-z]", folded(label))
    return found and (found[1] or found[2] or "")


def name_key(label: Cell) -> str:
    return folded(label).replace(" ", "")
