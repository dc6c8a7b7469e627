"""Which way round a table is: alternatives down the side, as expected, or across the top."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.numbers import written
from qcoe_desktop.tables.cells.words import folded, text_of
from qcoe_desktop.tables.layout import vocabulary
from qcoe_desktop.tables.layout.directions import direction, heading_directions
from qcoe_desktop.tables.layout.evidence import matrix, series, spread, whole_of
from qcoe_desktop.tables.layout.headings import Row, at, is_text
from qcoe_desktop.tables.layout.locating import Place
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import Answer, Doubt

#: Points of evidence at which a table is queried, and at which it is turned without asking.
_LIKELY, _SURE = 2, 4
_SAMPLE, _MOST_CRITERIA = 60, 50
_MONTH = (
    r"(?:(?:jan|fe[bv]|mar|a[bpv]r|ma[yi]|ju[nli]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}"
    r"|gen(?:naio)?|ene(?:ro)?|mr[tz]|mag(?:gio)?|mei|giu(?:gno)?|lug(?:lio)?|ago(?:sto)?|aout"
    r"|set(?:tembre|embro)?|ott(?:obre)?|out(?:ubro)?|dic(?:i?embre)?)"
)
_YEAR = r"(?:19|20)\d\d"
_DATE = re.compile(
    rf"(?:fy ?)?{_YEAR}(?: ?[qmhw]?\d\d?(?: \d\d?(?:[ t].*)?)?| {_MONTH})?|{_YEAR}[01]\d[0-3]\d"
    rf"|(?:\d\d? )?\d\d? (?:{_YEAR}|\d\d)|(?:\d\d? )?{_MONTH}(?: \d\d?)?(?: \d{{2,4}})?"
    rf"|q[1-4](?: \d{{2,4}})?|(?:week|month|year|day|period) \d+|{_YEAR}年.*"
)
#: In the name of a scenario, or of a date that is written in some other way.
_SUPPOSED = re.compile(rf"crash|cris[ie]s|shock|stress|slump|drought|flood|scenario|{_YEAR}")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True)
class Turn:
    """Why the alternatives seem to run across the top. Without a `doubt`, the table is turned."""

    cause: str
    doubt: Doubt | None = None


@dataclass(frozen=True)
class _Sides:
    """A table's corner, the labels down its side and across its top, and its numbers."""

    corner: str
    down: list[str]
    across: list[str]
    values: Floats

    def turned(self) -> "_Sides":
        return _Sides("", self.across, self.down, self.values.T)


def find_turn(place: Place, options: TableOptions) -> Turn | None:
    top = place.top
    if top.main is None or top.names is None or len(top.core) < 2 or len(place.body) < 2:
        return None
    main, rows = place.rows[top.main], [place.rows[index] for index in place.body[:_SAMPLE]]
    core = [column for column in top.core if column != top.names][:_SAMPLE]
    sides = _Sides(
        text_of(at(main, top.names)),
        [top.name_of(row) for row in rows],
        [text_of(at(main, column)) for column in core],
        matrix(rows, core, options.decimal),
    )
    asked = _asked_for(options)
    down, across = (
        {folded(_BRACKETS.sub("", text)) for text in each} | set(map(folded, each))
        for each in (sides.down, sides.across)
    )
    if asked and not asked & down:
        return None
    by_name = bool(asked) and not asked & across
    valued = not across.isdisjoint(words.VALUES | words.LOWER | words.UPPER)
    if not valued and (cause := _scenarios(sides)):
        if options.scenarios or by_name:
            return Turn(cause)
        stops = options.job == "allocate" or _one_scale(sides)
        return Turn(cause, _doubt(cause, sides, stops, "--transpose --scenarios"))
    if len(place.body) > _MOST_CRITERIA or options.scenarios:
        return None
    signs = sorted([*_criteria_down(sides), *_columns_of_words(rows, place)], reverse=True)
    against = sum(points for points, _ in _criteria_down(sides.turned()))
    against += 3 * (top.directions is not None) + valued + (folded(sides.corner) in words.LABELS)
    points = sum(points for points, _ in signs) - against
    if points < _LIKELY - by_name:
        return None
    cause = " and ".join(text for _, text in signs[:2])
    sure = points >= _SURE or by_name
    return Turn(cause, None if sure else _doubt(cause, sides, True, "--transpose"))


def turned(rows: Sequence[Row], place: Place | None) -> list[Row]:
    """The table's columns as rows. What surrounds it is blanked, so that positions still hold."""
    if place is not None:
        top = place.top
        own = {top.main, top.directions, *top.others, *place.body}
        rows = [row if index in own else () for index, row in enumerate(rows[: place.body[-1] + 1])]
    return list(zip_longest(*rows, fillvalue=""))


def _asked_for(options: TableOptions) -> set[str]:
    """The columns that the options give a part. Whoever names one has seen the table."""
    lists = (options.attributes, options.less_is_better, options.more_is_better)
    names = [options.value, options.lower, options.upper, options.rank]
    for each in (*lists, options.non_monotone):
        names += each.split(",") if isinstance(each, str) else each
    return {folded(str(name)) for name in names if name}


def _doubt(cause: str, sides: _Sides, stops: bool, flags: str) -> Doubt:
    down, across = (", ".join(filter(None, each[:3])) for each in (sides.down, sides.across))
    turn = {"transpose": True} | ({"scenarios": True} if "--scenarios" in flags else {})
    return Doubt(
        kind="orientation",
        cause=f"the alternatives seem to run across the top, as {cause}",
        cure=f"If they do, use {flags}; if each row is one, use --no-transpose.",
        question="Which are the alternatives?",
        answers=(
            Answer(label=f"The rows: {down}", options={"transpose": False}),
            Answer(label=f"The columns: {across}", options=turn),
        ),
        stops=stops,
    )


def _most(labels: Sequence[bool]) -> bool:
    return 2 * sum(labels) >= len(labels) > 1


def no_scenarios(labels: Sequence[str]) -> list[int]:
    """Where most labels are dates or are numbered alike, the places of the rest, such as "Mean".

    A scenario that was added by hand, such as "Crash", is not among them.
    """
    kinds = ["date" if _DATE.fullmatch(folded(each)) else series(each) for each in labels]
    usual, count = Counter(kinds).most_common(1)[0] if kinds else (None, 0)
    if usual is None or count < 3 or 2 * count <= len(kinds):
        return []
    return [
        place
        for place, (label, kind) in enumerate(zip(labels, kinds, strict=True))
        if kind not in (usual, "date") and label not in vocabulary.SCENARIOS
        if not _SUPPOSED.search(folded(label))
    ]


def _scenarios(sides: _Sides) -> str:
    """Why the rows seem to be dates or scenarios, or ""."""

    def dated(labels: list[str]) -> float:
        return sum(bool(_DATE.fullmatch(folded(each))) for each in labels) / max(len(labels), 1)

    def supposed(labels: list[str]) -> bool:
        return _most([each in vocabulary.SCENARIOS for each in labels])

    if dated(sides.across) > 0.5 or supposed(sides.across):
        return ""
    if dated(sides.down) >= 0.75 or sides.corner in vocabulary.DATES:
        return "the rows are dates"
    odds = (heading in vocabulary.PROBABILITY for heading in sides.across)
    chances = any(one and whole for one, whole in zip(odds, whole_of(sides.values.T), strict=True))
    if supposed(sides.down) or sides.corner in vocabulary.SCENARIOS or chances:
        return "the rows are scenarios"
    return ""


def _one_scale(sides: _Sides) -> bool:
    """Whether the columns could be one quantity, as the returns of funds are."""
    # Gains and losses in most columns are returns, even beside cash or a "Low risk" fund.
    if _most([bool((each < 0).any() and (each > 0).any()) for each in sides.values.T]):
        return True
    if any(map(_sounds_like_a_criterion, sides.across)):
        return False
    own = [heading not in vocabulary.PROBABILITY for heading in sides.across]
    sizes = np.abs(np.nan_to_num(sides.values[:, own])).max(axis=0, keepdims=True)
    shared = set.intersection(*(set(folded(heading).split()) for heading in sides.across))
    return bool(shared) or spread(sizes, 1) < (50 if (sides.values < 0).any() else 8)


def _sounds_like_a_criterion(label: str) -> bool:
    units = any(words.is_unit(each) for each in _BRACKETS.findall(label))
    return units or not words.BURDENS.isdisjoint(folded(label).split())


def _criteria_down(sides: _Sides) -> Iterator[tuple[int, str]]:
    """Each sign that the rows are criteria, with its points."""
    if sides.corner in vocabulary.CRITERIA or sides.corner in vocabulary.ASPECTS:
        points = 2 if sides.corner in vocabulary.CRITERIA else 1
        yield points, f"the first column is headed {quoted(sides.corner)}"
    stems = [series(label) or "" for label in sides.down]
    if _most(
        [stem in ("c", "k", "g", "cr", "crit") or stem in vocabulary.CRITERIA for stem in stems]
    ):
        yield 1, "the rows are numbered as criteria"
    elif _most([way is not None for way in heading_directions(sides.down)]):
        yield 3, "the rows' names give directions"
    elif count := sum(map(_sounds_like_a_criterion, sides.down)):
        points = 2 if count > 1 and 2 * count >= len(sides.down) else 1
        yield points, "the rows are named like criteria"
    if _most([each in vocabulary.ALTERNATIVES for each in sides.across]):
        yield 2, "the columns are headed as alternatives"
    elif _most([series(each) == "a" for each in sides.across]):
        yield 1, "the columns are numbered as alternatives"
    yield from _numbers_down(sides)


def _numbers_down(sides: _Sides) -> Iterator[tuple[int, str]]:
    rest = np.ones(len(sides.across), dtype=bool)
    wholes = whole_of(sides.values.T)
    for column, heading in enumerate(sides.across):
        named = heading in vocabulary.WEIGHTS or heading in vocabulary.IMPORTANCE
        shares = wholes[column] > 0 and (wholes > 0).sum() == 1
        # A laptop has a weight too, but then its other numbers are on scales of their own.
        alike = spread(np.delete(sides.values, column, axis=1), 1) <= 10
        if (named and shares and alike) or (shares and column in (0, len(rest) - 1)):
            rest[column] = False
            yield 1 + (named and alike), f"{quoted(heading)} adds up to {wholes[column]:g}"
        elif named and alike and column == 0:
            rest[column] = False
            yield 1, f"there is a column {quoted(heading)}"
        elif heading in vocabulary.DIRECTIONS and set(sides.values[:, column]) == {1, -1}:
            rest[column] = False
            yield 2, f"{quoted(heading)} holds a direction for each row"
    values = sides.values[:, rest]
    years = all(_DATE.fullmatch(folded(each)) for each in sides.across)
    if rest.sum() > 1 and not years and spread(values, 1) < 4 and spread(values, 0) > 40:
        points = 2 if min(values.shape) > 2 and len(values) <= 15 else 1
        yield points, "each row has a scale of its own"


def _columns_of_words(rows: Sequence[Row], place: Place) -> Iterator[tuple[int, str]]:
    top = place.top
    for column in set(top.used) - {*top.core, top.names}:
        cells = [text_of(cell) for row in rows if is_text(cell := at(row, column))]
        if len(cells) < max(len(rows) - 2, 2):
            continue
        if all(direction(cell) and cell != "+" for cell in cells):
            yield 3, "a column holds a direction for each row"
        elif _most([words.is_unit(c) and not words.is_currency(c) for c in sorted(set(cells))]):
            yield 2, "a column holds a unit for each row"
    units = [{each.unit for c in top.core if (each := written(at(row, c)))} for row in rows]
    if all(len(each) <= 1 for each in units):
        kinds = {"$" if words.is_currency(unit) else unit for each in units for unit in each}
        if len(kinds - {"%"}) > 1:
            yield 2, "each row has a unit of its own"
