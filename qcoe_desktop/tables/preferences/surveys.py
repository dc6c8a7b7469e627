"""A survey's rankings, one for each respondent, in the layouts that forms export."""

import re
from collections.abc import Sequence

from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.numbers import is_missing
from qcoe_desktop.tables.cells.words import Cell, text_of
from qcoe_desktop.tables.layout.headings import Row, at, is_blank
from qcoe_desktop.tables.preferences.answers import TOP_ROWS, Reading, person_column, words_of
from qcoe_desktop.tables.preferences.ballots import BRACKETED, RANKING, Ballot, body_rows, places_in
from qcoe_desktop.tables.preferences.survey_grids import column_an_alternative
from qcoe_desktop.tables.projects.places import ORDINALS, is_ordinal, place_of
from qcoe_desktop.tables.table import distinct, rows_listed

_PLACE_WORD = re.compile(r"\b(?:choice|rank\w*|place|pref\w*|position|priority|pick|wahl|choix)")
_NAMING = re.compile(r"(?:(?:what is )?your |full )?name|e ?mail(?: address)?|username|id")
_LISTED = re.compile(r" ?(?:[;>≻|]|->|→) ?")


def read_survey(rows: Sequence[Row], reading: Reading) -> list[Pair] | None:
    """A chain of pairs for each respondent, or None if the rows hold no survey."""
    for top in range(min(len(rows), TOP_ROWS)):
        if is_blank(rows[top]):
            continue
        if people := _one_rank_a_row(rows, top, reading) or _column_a_person(rows, top, reading):
            return _pairs(people, reading)
        for read in (column_an_alternative, _column_a_place, _one_cell):
            if (ballots := read(rows, top, reading)) is not None:
                return _pairs(_named(rows, top, ballots, reading), reading)
    return None


def _pairs(people: dict[str, dict[str, float]], reading: Reading) -> list[Pair]:
    reading.notes.append(f"Read a ranking by each of {counted(len(people), 'respondent')}.")
    return [pair for by, places in people.items() for pair in reading.chain(places, by)]


def _named(
    rows: Sequence[Row], top: int, ballots: list[Ballot], reading: Reading
) -> dict[str, dict[str, float]]:
    """Each row is a person: named by a column that tells them apart, or else numbered."""
    if short := [(each.row + 1, "") for each in ballots if len(each.places) < 2]:
        count = counted(len(short), "row")
        reading.notes.append(f"Left out {count} with no ranking: {rows_listed(short)}.")
    ballots = [each for each in ballots if len(each.places) >= 2]
    headings = [row for row in rows[max(top - 1, 0) : top + 1] if len(row) > 1]
    columns = [
        (words_of(cell).endswith("id"), column)
        for row in headings
        for column, cell in enumerate(row)
        if _NAMING.fullmatch(words_of(cell)) or person_column([cell]) is not None
    ]
    labels = reading.respondents(len(ballots))
    for is_id, column in sorted(columns):
        own = [text_of(at(rows[each.row], column)) for each in ballots]
        # A count from 1 would merge these people with those of the next file.
        counting = is_id and all(label.isdecimal() and len(label) < 5 for label in own)
        if 2 * len(set(own) - {"", "anonymous"}) > len(own) and not counting:
            labels = distinct([label or spare for label, spare in zip(own, labels, strict=True)])
            break
    return {label: each.places for label, each in zip(labels, ballots, strict=True)}


def _column_a_place(rows: Sequence[Row], top: int, reading: Reading) -> list[Ballot] | None:
    """Headings such as "1st choice", over the name that each respondent put there."""
    body = list(body_rows(rows, top))
    columns = {
        column: place
        for column, heading in enumerate(rows[top])
        if (place := _place_headed(heading)) is not None
        and any(_is_named(at(row, column), heading, reading) for _, row in body[:TOP_ROWS])
    }
    if len(set(columns.values())) < max(len(columns), 2):
        return None
    return [
        _ballot(index, [(at(row, c), place) for c, place in columns.items()], reading)
        for index, row in body
    ]


def _is_named(cell: Cell, heading: Cell, reading: Reading) -> bool:
    """A number under a number is data under data, and not a name under a place."""
    numbers = text_of(cell).isdecimal() and text_of(heading).isdecimal()
    return not numbers and reading.names.find(cell) is not None


def _place_headed(heading: Cell) -> float | None:
    words = words_of(heading)
    found = BRACKETED.fullmatch(text_of(heading))
    if (place := place_of(found[2] if found else heading)) is not None:
        return place
    for word in reversed(words.split()):
        if word in ORDINALS or is_ordinal(word):
            return place_of(word)
    if _PLACE_WORD.search(words) and (numbers := re.findall(r"\d{1,4}", words)):
        return float(numbers[-1])
    if re.search(r"\b(?:worst|last|least)\b", words):
        return float("inf")
    return 1.0 if re.search(r"\b(?:best|top|favou?rite|most)\b", words) else None


def _ballot(index: int, entries: list[tuple[Cell, float]], reading: Reading) -> Ballot:
    places: dict[str, float] = {}
    for cell, place in entries:
        if reading.names.find(cell) or not is_missing(cell):
            name = reading.names.require(cell, f"row {index + 1}")
            if name in places:
                problem = f"{quoted(name)} is ranked twice"
                raise InputError(problem, f"row {index + 1}", "Keep one of its places.")
            places[name] = place
    return Ballot(index, places)


def _one_cell(rows: Sequence[Row], top: int, reading: Reading) -> list[Ballot] | None:
    """A column of whole rankings, as in "Ash;Beech;Damson;" or "Ash > Beech"."""

    def parts(cell: Cell) -> list[str]:
        divided = _LISTED.split(text := text_of(cell))
        return [part.strip() for part in (divided if divided[1:] else text.split(",")) if part]

    def is_list(cell: Cell) -> bool:
        return sum(bool(reading.names.find(part)) for part in parts(cell)) >= 2

    body = list(body_rows(rows, top))
    for column, heading in enumerate(rows[top]):
        cells = [at(row, column) for _, row in body[:TOP_ROWS] if at(row, column) != ""]
        # A question that lets people tick several gives such lists too, in no order of merit.
        ordered = RANKING.search(words_of(heading)) or any(">" in str(cell) for cell in cells)
        if ordered and not is_list(heading) and cells and is_list(cells[0]):
            return [
                _ballot(i, [(part, n) for n, part in enumerate(parts(at(row, column)))], reading)
                for i, row in body
            ]
    return None


def _column_of_names(rows: Sequence[Row], top: int, skip: set[int], reading: Reading) -> int | None:
    first = next((row for _, row in body_rows(rows, top)), ())
    columns = (c for c in range(len(first)) if c not in skip)
    return next((c for c in columns if reading.names.find(first[c])), None)


def _one_rank_a_row(rows: Sequence[Row], top: int, reading: Reading) -> dict[str, dict[str, float]]:
    """Columns for the person, the alternative and its rank."""
    person = person_column(rows[top])
    rank = next((c for c, cell in enumerate(rows[top]) if RANKING.fullmatch(words_of(cell))), None)
    if person is None or rank is None:
        return {}
    if (names := _column_of_names(rows, top, {person, rank}, reading)) is None:
        return {}
    people: dict[str, dict[str, float]] = {}
    for index, row in body_rows(rows, top):
        name = reading.names.require(at(row, names), f"row {index + 1}")
        places = people.setdefault(text_of(at(row, person)), {})
        if name in places:
            problem = f"{quoted(name)} is ranked twice"
            raise InputError(problem, f"row {index + 1}", "Keep one of its rows.")
        places |= places_in({name: at(row, rank)}, index)
    return people


def _column_a_person(
    rows: Sequence[Row], top: int, reading: Reading
) -> dict[str, dict[str, float]]:
    """The alternatives down the side, and beside them nothing but two or more rankings."""
    body, headings = list(body_rows(rows, top)), [text_of(cell) for cell in rows[top][1:]]
    names = [reading.names.find(row[0]) for _, row in body]
    if len(headings) < 2 or not all(headings) or len(set(names) - {None}) < max(len(names), 2):
        return {}
    if person_column(rows[top][:1]) is not None or any(map(reading.names.find, headings)):
        return {}
    people = {}
    for column, heading in enumerate(distinct(headings), 1):
        cells = {name: at(row, column) for name, (_, row) in zip(names, body, strict=True) if name}
        places = {
            name: place_of(cell) or 0.0 for name, cell in cells.items() if not is_missing(cell)
        }
        order = sorted(places.values())
        if len(order) < 2 or not all(1 <= place <= n for n, place in enumerate(order, 1)):
            return {}
        people[heading] = places
    return people
