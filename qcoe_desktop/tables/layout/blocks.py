"""Other tables on the same sheet: beneath the first, or beside it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from qcoe_desktop.tables.cells.numbers import is_number
from qcoe_desktop.tables.cells.words import folded
from qcoe_desktop.tables.layout.evidence import beyond, matrix, name_key
from qcoe_desktop.tables.layout.headings import Row, Top, at, is_text

_SAMPLE, _MOST_BREAKS = 200, 20


def second_table(rows: Sequence[Row], top: Top, body: Sequence[int]) -> int:
    """How many of the `body`'s rows belong to the first table.

    Gaps, sub-headings and repeated headings also divide one long table, so a break is not enough.
    """
    names = [name_key(top.name_of(rows[index])) for index in body[: 2 * _SAMPLE]]
    breaks = [n + 1 for n, (a, b) in enumerate(pairwise(body)) if b > a + 1][:_MOST_BREAKS]
    again = [n for n in range(2, len(names)) if names[n] == names[0] != ""][:1]
    # Other headings straight under the last row are still in the body.
    again = [n - (not any(map(is_number, rows[body[n - 1]]))) for n in again]
    starts = sorted({*breaks, *again})
    for start, end in zip(starts, [*starts[1:], len(body)], strict=False):
        if start > 1 and _is_another(rows, top, body[:start], body[start:end]):
            return start
    return len(body)


def _is_another(rows: Sequence[Row], top: Top, first: Sequence[int], then: Sequence[int]) -> bool:
    between = rows[first[-1] + 1 : then[0] + 1]
    headed = any(top.is_wordy(row) and not any(map(is_number, row)) for row in between)
    headed = headed or (top.main is not None and rows[top.main] in between)
    broken = headed or len(between) > 1
    upper, lower = ([rows[index] for index in each[:_SAMPLE]] for each in (first, then))
    above, below = (matrix(each, top.core, None) for each in (upper, lower))
    known, names = ([name_key(top.name_of(row)) for row in each] for each in (upper, lower))
    repeated = 2 * len(set(names) & set(known) - {""}) > len(names) > 1
    rescaled = all(beyond(row, above, 1.5) > 0.5 for row in below if np.isfinite(row).any())
    if repeated:
        return not _is_panel(upper, lower, top) and (broken or (rescaled and names == known))
    fractions = bool((np.abs(np.nan_to_num(below)) <= 1).all())
    if headed:
        return rescaled and (fractions or len(first) == len(then))
    # Single figures under a gap, such as a consistency ratio.
    fullest = np.isfinite(above).sum(axis=1).min()
    return broken and bool(2 * np.isfinite(below).sum(axis=1).max() < fullest) and rescaled


def _is_panel(upper: Sequence[Row], lower: Sequence[Row], top: Top) -> bool:
    """Whether some column, such as the year, tells the two blocks apart."""
    for column in top.used:
        above, below = ({at(row, column) for row in each} for each in (upper, lower))
        if len(above) == len(below) == 1 and above != below and "" not in above | below:
            return True
    return False


def side_columns(rows: Sequence[Row], top: Top, body: Sequence[int]) -> set[int]:
    """The columns of blocks that an empty column parts from the table, and that are not of it."""
    data = [rows[index] for index in body[:_SAMPLE]]
    header = [rows[index] for index in (top.main, *top.others) if index is not None]
    used = sorted({c for row in (*header[:1], *data) for c, cell in enumerate(row) if cell != ""})
    blocks: list[list[int]] = []
    for column in used:
        if blocks and blocks[-1][-1] == column - 1:
            blocks[-1].append(column)
        else:
            blocks.append([column])
    if len(blocks) < 2:
        return set()

    def height(block: list[int]) -> int:
        return sum(any(is_number(at(row, c)) for c in block) for row in data)

    def headings(block: list[int]) -> set[str]:
        numeric = (c for c in block if any(is_number(at(row, c)) for row in data))
        return {folded(at(row, c)) for row in header[:1] for c in numeric} - {""}

    def named(block: list[int]) -> bool:
        return len(block) > 1 and any(is_text(at(row, block[0])) for row in data)

    def titled(block: list[int]) -> bool:
        return any(at(row, c) != "" for row in header[1:] for c in block)

    wide = [block for block in blocks if len(block) > 1 and height(block)]
    if not wide:
        return set()
    tallest = max(map(height, wide))
    main = next(block for block in wide if 2 * height(block) > tallest)
    side: set[int] = set()
    for block in blocks:
        if block is main or not height(block):
            continue
        repeats = 2 * len(headings(block) & headings(main)) > len(headings(block))
        # Groups such as two years may share their headings, under titles of their own.
        grouped = titled(block) and titled(main) and not named(block)
        ragged = height(block) != height(main)
        if (repeats and not grouped) or (named(block) and named(main) and ragged):
            side.update(block)
    return side
