"""A row for each question: two alternatives, and which of them was picked."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.numbers import is_missing
from qcoe_desktop.tables.cells.words import Cell, folded, text_of
from qcoe_desktop.tables.layout.headings import Row, at, is_blank
from qcoe_desktop.tables.preferences.answers import (
    TOP_ROWS,
    Reading,
    is_tie,
    person_column,
    words_of,
)
from qcoe_desktop.tables.preferences.numbering import renumbered
from qcoe_desktop.tables.table import rows_listed

_PICKED = re.compile(
    r"\b(?:win\w*|won|cho[io]\w+|pick\w*|prefer\w*|select\w*|better|best|answer|result|outcome"
    r"|vote\w*|verdict|decision|response|favou?rite)\b"
)
_REJECTED = re.compile(
    r"\b(?:los[et]\w*|worse|worst|reject\w*|not|less|least|beaten|defeated|eliminated"
    r"|perd[aeiu]\w*|verlie[rz]\w*|schlechter\w*|pire|peor|pior|peggiore|przegran\w*)\b"
)
_NO_ANSWER = re.compile(r"skip\w*|neither|(?:don t|do not) know|not sure|no answer|pass")
_SIDES = {"left": 0, "first": 0, "a": 0, "1": 0, "l": 0}
_SIDES |= {"right": 1, "second": 1, "b": 1, "2": 1, "r": 1}
_YES_NO = {"1": 0, "yes": 0, "true": 0, "0": 1, "no": 1, "false": 1}
#: Columns are told apart by so many rows, of which this share must fit; and by so many columns.
_SAMPLE, _FITTING, _WIDEST = 60, 0.75, 60


def read_picks(rows: Sequence[Row], reading: Reading) -> list[Pair] | None:
    """The picks in the rows, or None if no column says which of two others won."""
    filled = [index for index, row in enumerate(rows[:TOP_ROWS]) if not is_blank(row)]
    reading = renumbered(_numbers_offered(rows, filled[0]) if filled else (), reading)
    first = next((index for index in filled if _names_in(rows[index], reading) >= 2), None)
    if first is None:
        return None
    # A row that has a misspelt name, and so only one, is still no heading.
    above = [index for index in filled if index < first and not _names_in(rows[index], reading)]
    headings, start = (rows[above[-1]], above[-1] + 1) if above else ((), filled[0])
    sample = [row for row in rows[start : start + _SAMPLE] if not is_blank(row)]
    width, person = min(max(map(len, sample)), _WIDEST), person_column(headings)
    named = [
        column
        for column in range(width)
        if column != person
        and sum(bool(reading.names.find(at(row, column))) for row in sample) * 2 >= len(sample)
    ]
    fitting = [
        (bool(telling), not _PICKED.search(both), sides[1] - sides[0] == 1, verdict, sides)
        for sides in combinations(named[:6], 2)
        for both in [" ".join(words_of(at(headings, side)) for side in sides)]
        for verdict in range(width)
        if verdict not in (*sides, person)
        for telling in [_is_telling(at(headings, verdict))]
        if _fits(sample, headings, sides, verdict, telling, reading)
    ]
    if not fitting:
        return None
    *_, verdict, sides = max(fitting)
    return list(_pairs(rows, start, headings, sides, verdict, reading))


def _numbers_offered(rows: Sequence[Row], top: int) -> list[Cell]:
    """The cells of a table of just three columns, if the winner's always repeats another."""
    columns = [c for c in range(len(rows[top])) if c != person_column(rows[top])]
    if len(columns) != 3 or not any(map(_is_telling, rows[top])):
        return []
    triples = [[at(row, c) for c in columns] for row in rows[top + 1 :] if not is_blank(row)]
    repeating = all(len(set(triple)) == 2 for triple in triples)
    return [cell for triple in triples for cell in triple] if repeating else []


def _names_in(row: Row, reading: Reading) -> int:
    return len({reading.names.find(cell) for cell in row[:_WIDEST]} - {None})


def _is_telling(heading: Cell) -> bool:
    words = words_of(heading)
    return bool(_PICKED.search(words) or _REJECTED.search(words))


def _fits(
    sample: Sequence[Row],
    headings: Row,
    sides: tuple[int, int],
    verdict: int,
    telling: bool,
    reading: Reading,
) -> bool:
    """Whether a column repeats one of two others, or under a telling heading points to one."""
    answered = [row for row in sample if not _is_unanswered(at(row, verdict))]
    find = reading.names.find
    if sum(find(at(r, sides[0])) == find(at(r, sides[1])) for r in answered) * 2 >= len(answered):
        return False
    # Numbers repeat by chance, as in a matrix or a survey's ranks.
    if not telling and all(text_of(at(row, verdict)).isdecimal() for row in answered):
        return False
    if _repeats(answered, sides, verdict, reading):
        return True
    codes = _codes(headings, sides, verdict)
    coded = sum(folded(at(r, verdict)) in codes or is_tie(at(r, verdict)) for r in answered)
    worded = not any(text_of(at(row, verdict)).isdecimal() for row in answered)
    return bool(headings) and (telling or worded) and coded >= _FITTING * len(answered) / 2


def _repeats(rows: Sequence[Row], sides: tuple[int, int], verdict: int, reading: Reading) -> bool:
    find = reading.names.find
    decided = [
        row for row in rows if not (is_tie(cell := at(row, verdict)) or _is_unanswered(cell))
    ]
    repeated = sum(
        find(at(row, verdict)) in {find(at(row, side)) for side in sides} - {None}
        for row in decided
    )
    numbers = all(text_of(at(row, verdict)).isdecimal() for row in decided)
    return bool(decided) and repeated >= (_FITTING if numbers else 0.5) * len(decided)


def _codes(headings: Row, sides: tuple[int, int], verdict: int) -> dict[str, int]:
    """What may stand for the first alternative (0) and the second (1)."""
    own = [words_of(at(headings, side)) for side in sides]
    marks = [set(own[side].split()) - set(own[1 - side].split()) for side in (0, 1)]
    # Under "left wins", a 1 or a yes is for the left.
    about = [side for side in (0, 1) if marks[side] & set(words_of(at(headings, verdict)).split())]
    codes = {word: side ^ about[0] for word, side in _YES_NO.items()} if len(about) == 1 else {}
    for side in (0, 1):
        codes = dict.fromkeys([folded(at(headings, sides[side])), *marks[side]], side) | codes
    return _SIDES | codes


def _is_unanswered(cell: Cell) -> bool:
    return is_missing(cell) or _NO_ANSWER.fullmatch(folded(cell)) is not None


def _pairs(
    rows: Sequence[Row],
    start: int,
    headings: Row,
    sides: tuple[int, int],
    verdict: int,
    reading: Reading,
) -> Iterator[Pair]:
    by_name = _repeats(rows[start:], sides, verdict, reading)
    codes, person = {} if by_name else _codes(headings, sides, verdict), person_column(headings)
    turned = _REJECTED.search(words_of(at(headings, verdict))) is not None
    passed = []
    for index in range(start, len(rows)):
        row, place = rows[index], f"row {index + 1}"
        if is_blank([at(row, side) for side in sides]):
            continue
        if _is_unanswered(cell := at(row, verdict)):
            passed.append((index + 1, ""))
            continue
        two = [reading.names.require(at(row, side), place) for side in sides]
        if two[0] == two[1]:
            raise InputError(f"{quoted(two[0])} is compared with itself", place, "Correct it.")
        name = reading.names.find(cell) if by_name else None
        side = two.index(name) if name is not None and name in two else codes.get(folded(cell))
        by = "" if person is None else text_of(at(row, person))
        if side is not None:
            yield Pair(two[side ^ turned], two[1 - (side ^ turned)], reading.relation(True), by=by)
        elif is_tie(cell):
            yield Pair(two[0], two[1], "equal", by=by)
        else:
            problem = f"{quoted(text_of(cell))} is neither {quoted(two[0])} nor {quoted(two[1])}"
            raise InputError(problem, place, 'Write the name of the one that was picked, or "tie".')
    column = quoted(text_of(at(headings, verdict))) if headings else f"column {verdict + 1}"
    how = "" if by_name else ", by its side"
    reading.notes.append(
        f"Took {column} to give the {'worse' if turned else 'better'} of two{how}."
    )
    if passed:
        count = counted(len(passed), "row")
        reading.notes.append(f"Left out {count} with no answer: {rows_listed(passed)}.")
