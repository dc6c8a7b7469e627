"""A survey with a column for each alternative, holding each respondent's place or rating."""

import difflib
import re
from collections.abc import Iterator, Sequence

from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.tables.cells.words import SUMMARIES, Cell, folded, text_of
from qcoe_desktop.tables.layout.headings import Row, at
from qcoe_desktop.tables.preferences.answers import TOP_ROWS, Reading, person_column, words_of
from qcoe_desktop.tables.preferences.ballots import BRACKETED, RANKING, Ballot, body_rows, places_in
from qcoe_desktop.tables.projects.places import is_ordinal, place_of
from qcoe_desktop.tables.table import rows_listed

_RATING = re.compile(r"\b(?:rat(?:e|ed|ing|ings)|scor\w+|stars|points|marks|out of)\b")
_BACKWARDS = re.compile(
    r"\b(?:1 (?:is |being |for )?(?:the )?(?:worst|least|lowest)"
    r"|(?:[2-9]|\d\d) (?:is |being |for )?(?:the )?(?:best|most|highest))"
)
_DIVIDER = re.compile(r" [-–—] |: ?|_|\? |\. |/| ")
#: At least this share of the answers must look like rankings, if no heading says that they are.
_RANK_LIKE = 0.8


def _splits(heading: Cell) -> Iterator[tuple[str, str]]:
    """Each way to read a heading as a question and the alternative that it is about."""
    text = text_of(heading)[:500]
    yield "", text
    if found := BRACKETED.fullmatch(text):
        yield found[1], found[2]
    dividers = list(_DIVIDER.finditer(text))
    yield from ((text[: each.end()], text[each.end() :]) for each in dividers)
    yield from ((text[each.start() :], text[: each.start()]) for each in reversed(dividers))


def column_an_alternative(rows: Sequence[Row], top: int, reading: Reading) -> list[Ballot] | None:
    """Headings such as "Rank the halls [Ash]", over each respondent's place for it."""
    questions: dict[str, dict[int, str]] = {}
    for column, heading in enumerate(rows[top]):
        for stem, label in _splits(heading):
            # "Choice 1" is not about the alternative 1.
            titled = "[" in text_of(heading) if stem else person_column(rows[top]) is not None
            counts = label.isdecimal() and not titled
            if not counts and (name := reading.names.find(label)):
                questions.setdefault(stem, {})[column] = name
                break
    body = list(body_rows(rows, top))
    questions = {
        stem: columns
        for stem, columns in questions.items()
        if len(set(columns.values())) >= 2
        and any(place_of(at(row, c)) for _, row in body[:TOP_ROWS] for c in columns)
    }
    ranked = [stem for stem in questions if RANKING.search(words_of(stem))] or list(questions)
    if not ranked:
        return None
    stem, columns = ranked[0], questions[ranked[0]]
    if len(ranked) > 1 or len(set(columns.values())) < len(columns):
        problem = f"the survey has several questions: {listed(quoted(s.strip()) for s in ranked)}"
        raise InputError(problem, f"row {top + 1}", "Keep the columns of the overall ranking only.")
    for column, heading in enumerate(rows[top]):
        # A misspelt name must not lose its column in silence.
        about = next((part for own, part in _splits(heading) if own == stem), "")
        if (
            about
            and column not in columns
            and any(place_of(at(r, column)) for _, r in body[:TOP_ROWS])
        ):
            resembles = difflib.get_close_matches(about, reading.names.real[:1000], 1, 0.75)
            if stem or resembles or min(columns) < column < max(columns):
                reading.names.require(about, f"row {top + 1}")
    if sums := {
        i: text_of(r[0]) for i, r in body if 0 not in columns and folded(r[0]) in SUMMARIES
    }:
        listing = rows_listed([(index + 1, label) for index, label in sums.items()])
        reading.notes.append(f"Left out totals or the like: {listing}.")
        body = [(index, row) for index, row in body if index not in sums]
    ballots = [
        Ballot(index, places_in({name: at(row, c) for c, name in columns.items()}, index))
        for index, row in body
    ]
    above = " ".join(text_of(at(row, min(columns))) for row in rows[max(top - 1, 0) : top])
    spelled = any(is_ordinal(at(row, c)) for _, row in body[:TOP_ROWS] for c in columns)
    question = "rank" if spelled else f"{above} {stem}"
    _settle_direction([each.places for each in ballots], question, reading)
    return ballots


def _settle_direction(answers: list[dict[str, float]], question: str, reading: Reading) -> None:
    """Turn ratings, of which more is better, into places. Refuse what could be either."""
    words = words_of(question)
    given = [sorted(each.values()) for each in answers if len(each) > 1]
    like = sum(all(1 <= place <= n for n, place in enumerate(each, 1)) for each in given)
    backwards = _BACKWARDS.search(words)
    rated = _RATING.search(words) and not RANKING.search(words)
    if backwards or (rated and like < len(given)):
        reading.notes.append("Read the answers as ratings, the highest being the best.")
        for each in answers:
            each.update({name: -rating for name, rating in each.items()})
    elif RANKING.search(words) or (like >= _RANK_LIKE * len(given) and not rated):
        reading.notes.append("Read the answers as places, the lowest being the best.")
    else:
        raise InputError(
            "the answers could be places, where 1 is best, or ratings, where more is better",
            cure='Say which in the headings, as in "Rank [name]" or "Rating, 1 is worst [name]".',
        )
