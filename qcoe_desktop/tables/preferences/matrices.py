"""A square matrix of comparisons, with the alternatives across the top and down the side.

A cell says how its row does against its column: by a ratio (3 against 1/3), by wins (7 against 3,
or 1 against 0), by a margin (2 against -2), by a sign, or by the winner's name. The larger of a
cell and its mirror image wins.
"""

from collections.abc import Sequence
from itertools import combinations

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted, number
from qcoe_desktop.tables.cells.numbers import is_missing, written
from qcoe_desktop.tables.cells.words import SUMMARIES, Cell, folded, text_of
from qcoe_desktop.tables.layout.headings import Row, at
from qcoe_desktop.tables.preferences.answers import TOP_ROWS, Reading, is_tie, person_column

_WORDS = {
    **dict.fromkeys((">", "≻", "+", "w", "win", "won", "better", "yes", "true", "x", "✓"), 1.0),
    **dict.fromkeys(("<", "≺", "l", "loss", "lost", "worse", "no", "false"), -1.0),
    "d": 0.0,
}
#: A ratio and its mirror image, rounded as 0.11 is for 1/9, multiply to within this of 1.
_ROUNDING = 0.11
_Cells = dict[tuple[str, str], float]


def read_matrix(rows: Sequence[Row], reading: Reading) -> list[Pair] | None:
    """The preferences in a matrix, or None if the rows hold none."""
    for top in range(min(len(rows), TOP_ROWS)):
        across = {c: name for c, cell in enumerate(rows[top]) if (name := reading.names.find(cell))}
        if len(set(across.values())) < max(len(across), 2) or person_column(rows[top][:1]) == 0:
            continue
        # Some programs leave out the corner cell, and so shift the headings.
        below = rows[top + 1] if top + 1 < len(rows) else ()
        if min(across) == 0 and len(below) == len(rows[top]) + 1 and reading.names.find(below[0]):
            across = {column + 1: name for column, name in across.items()}
        # A number that merely equals a name makes no label on the right.
        right = [] if any(map(str.isdecimal, across.values())) else [max(across) + 1]
        for side in (*range(min(across)), *right):
            down = _down(rows, top, side, reading)
            if len(set(down.values()) & set(across.values())) >= 2 and _is_square(down, across):
                _check_all_named(rows, top, side, across, down, reading)
                return _pairs(rows, across, down, reading)
    return None


def _down(rows: Sequence[Row], top: int, side: int, reading: Reading) -> dict[int, str]:
    down: dict[int, str] = {}
    for index in range(top + 1, len(rows)):
        name = reading.names.find(at(rows[index], side))
        if name in down.values():
            break  # workings follow, such as the same matrix normalised
        if name:
            down[index] = name
    return down


def _is_square(down: dict[int, str], across: dict[int, str]) -> bool:
    return len(set(down.values()) ^ set(across.values())) <= 2


def _check_all_named(
    rows: Sequence[Row],
    top: int,
    side: int,
    across: dict[int, str],
    down: dict[int, str],
    reading: Reading,
) -> None:
    """A misspelt name must not lose its row or column in silence."""
    headings = set(rows[top])
    for index in range(top + 1, min(max(down) + 2, len(rows))):
        label = at(rows[index], side)
        inside = index < max(down) or (label in headings and folded(label) not in SUMMARIES)
        if label != "" and index not in down and inside:
            reading.names.require(label, f"row {index + 1}")
    for name in sorted(set(down.values()) ^ set(across.values())):
        reading.notes.append(f"Check {quoted(name)}: the matrix names it on one side only.")


def _pairs(
    rows: Sequence[Row], across: dict[int, str], down: dict[int, str], reading: Reading
) -> list[Pair]:
    limits.check_count(len(across) * (len(down) - 1) // 2, limits.PAIRS, "pairs")
    cells: _Cells = {}
    worded = False
    for index, first in down.items():
        for column, second in across.items():
            cell = at(rows[index], column)
            if first == second or is_missing(cell):
                continue
            if (value := _number(cell)) is None:
                value, worded = _word(cell, first, second, f"row {index + 1}", reading), True
            cells[first, second] = value
    if not cells:
        return []
    even, kind = (0.0, "signs") if worded else _even(cells)
    pairs, level = [], 0
    for a, b in combinations(dict.fromkeys([*across.values(), *down.values()]), 2):
        if (a, b) not in cells and (b, a) not in cells:
            continue
        ours, theirs = cells.get((a, b), even), cells.get((b, a), even)
        if ours != theirs:
            score = f"{number(max(ours, theirs))} to {number(min(ours, theirs))}"
            note = score if kind == "wins" and min(ours, theirs) > 0 else ""
            pairs.append(Pair(*((a, b) if ours > theirs else (b, a)), reading.relation(True), note))
        elif kind != "wins" or 0 < ours <= 1:
            pairs.append(Pair(a, b, "equal"))
        else:
            level += ours > 0
    mirrored = [pair for pair in cells if pair[::-1] in cells]
    if len({cells[pair] for pair in mirrored}) > 1 and all(
        cells[pair] == cells[pair[::-1]] for pair in mirrored
    ):
        problem = "the matrix is the same on both sides of its diagonal, so it prefers nothing"
        raise InputError(problem, cure="In each cell, say how its row does against its column.")
    reading.notes.append(
        f"Read a matrix of {kind}, each cell saying how its row does against its column. "
        "Who comes out ahead is used, and not by how much."
    )
    if level:
        reading.notes.append(f"Left out {counted(level, 'pair')} with as many wins each way.")
    return pairs


def _even(cells: _Cells) -> tuple[float, str]:
    """What a cell holds when neither side is ahead, and what kind of matrix that makes it."""
    values = list(cells.values())
    mirrored = [(value, cells[b, a]) for (a, b), value in cells.items() if (b, a) in cells]
    if min(values) < 0:
        return 0.0, "margins"
    if mirrored and all(abs(a * b - 1) <= _ROUNDING for a, b in mirrored):
        return 1.0, "ratios"
    if mirrored:
        shares = any(0 < value < 1 for value in values) and max(values) <= 1
        return (0.5, "shares of wins") if shares else (0.0, "wins")
    if set(values) == {1.0}:
        return 0.0, "wins"
    if set(values) <= {0.0, 0.5, 1.0} and 0 in values:
        return 0.5, "shares of wins"
    if min(values) > 0 and max(values) > 1:
        return 1.0, "ratios"
    raise InputError(
        "only half of the matrix is filled in, and its numbers could be ratios or wins",
        cure="Fill in the other half too.",
    )


def _number(cell: Cell) -> float | None:
    """A number or a fraction. No comparison runs into thousands, so any mark is a decimal one."""
    if not isinstance(cell, str):
        return cell
    above, line, below = cell.replace(",", ".").removeprefix("=").partition("/")
    top, bottom = written(above.strip()), written(below.strip() if line else "1")
    if top is None or top.point is None or bottom is None or not bottom.point:
        return None
    return top.point / bottom.point


def _word(cell: Cell, first: str, second: str, place: str, reading: Reading) -> float:
    if (name := reading.names.find(cell)) in (first, second):
        return 1.0 if name == first else -1.0
    if (text := text_of(cell).casefold()) in _WORDS or is_tie(cell):
        return _WORDS.get(text, 0.0)
    raise InputError(
        f"{quoted(text_of(cell))} is not a comparison",
        f"{place}, column {quoted(second)}",
        "Write a number or a fraction such as 1/3, or leave the cell empty. "
        "A spreadsheet may have turned a fraction into a date.",
    )
