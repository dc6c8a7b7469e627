"""Rows among the data that are no alternatives: directions, weights, legends and summaries.

Each rule weighs its evidence. A row is left out only on strong evidence. On less, it stays and is
asked about, since a real alternative may look like workings.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator

import numpy as np

from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.tables.cells.entries import numeric_ends
from qcoe_desktop.tables.cells.levels import is_level
from qcoe_desktop.tables.cells.numbers import is_missing, is_number, written
from qcoe_desktop.tables.cells.words import text_of
from qcoe_desktop.tables.layout import vocabulary
from qcoe_desktop.tables.layout.body import FOOT, HEAD, Body, Certainty, Finding
from qcoe_desktop.tables.layout.evidence import beyond, matrix, spread, whole_of
from qcoe_desktop.tables.layout.headings import Row, Top, at, is_text
from qcoe_desktop.tables.layout.summaries import (
    Match,
    Summaries,
    is_phrase,
    sounds_like_workings,
)

SIGNS, WEIGHTS = "of directions", "of weights"
SUMMARY, LEGEND = "of totals or the like", "of text with no data"

_MOST_ROWS = 2_000
#: Chances of a coincidence below which a row is left out, stops the reading, or gets a note.
_PROOF, _SUSPICIOUS, _NOTABLE = 1e-5, 1e-3, 0.02
_POLES = re.compile(r"\w ?[-–→=] ?\w| to ")
_EXPLAINS = re.compile(r"\d ?[=:] ?[^\W\d]|[^\W\d] ?= ?\d|\(\d+\)|\d \(\D+\)|out of \d")


def find_workings(body: Body, kept: Collection[int], summaries: bool) -> dict[int, Finding]:
    """What each suspect row seems to be, by its index in the sheet. `kept` rows are data."""
    body.kept = {place for place, index in enumerate(body.indices) if index in kept}
    rules = (_legends, _signs, _weights, *((_subtotals, _foot, _head, _strays, _marks) * summaries))
    for rule in rules:
        for place, finding in rule(body):
            earlier = body.found.get(place)
            stronger = earlier is None or finding.certainty > earlier.certainty
            if stronger and place not in body.kept and len(body.remaining) > 1:
                body.found[place] = finding
    return {body.indices[place]: finding for place, finding in sorted(body.found.items())}


def _legends(body: Body) -> Iterator[tuple[int, Finding]]:
    """Words where the others have numbers, such as "Hard-Easy" or "1 = poor"."""
    for place in np.flatnonzero(np.isnan(body.values).all(axis=1)).tolist():
        row = body.rows[place]
        texts = {
            k: text_of(at(row, c))
            for k, c in enumerate(body.top.core)
            if not is_missing(at(row, c))
        }
        if not texts or any(map(is_number, texts.values())):
            continue
        label = body.labels[place]
        labelled = label in vocabulary.LEGENDS or label.endswith(":") or not label
        wordy = all(
            not is_level(text) and (_EXPLAINS.search(text) or not re.search(r"\d", text))
            for text in texts.values()
        )
        spans = all(_spans(text, body.values[:, k]) for k, text in texts.items())
        # Under the last alternative, or under its weights.
        last = np.isfinite(body.values[place:]).any(axis=1).sum() <= min(place - 2, 2)
        different = len(set(texts.values())) > 1 or all(map(_POLES.search, texts.values()))
        if labelled or (len(texts) > 1 and last and (spans or (wordy and different))):
            yield place, Finding(LEGEND, "words that explain the columns")
        elif len(texts) > 1 and different and last and not _are_entries(texts):
            yield place, Finding(LEGEND, "words where the others have numbers", Certainty.LIKELY)


def _are_entries(texts: dict[int, str]) -> bool:
    return any(numeric_ends(text) for text in texts.values())


def _spans(text: str, column: Floats) -> bool:
    """Whether text is a range that holds the whole column."""
    ends = [each.point for end in numeric_ends(text) or () if (each := written(end))]
    if len(ends) != 2 or ends[0] is None or ends[1] is None:
        return False
    return not ((column < ends[0]) | (column > ends[1])).any()


def _signs(body: Body) -> Iterator[tuple[int, Finding]]:
    """A row of 1 and -1, unless the others are scored so too."""
    values, filled = body.values, np.isfinite(body.values)
    small = (np.isin(values, (-1, 0, 1)) | ~filled).all(axis=1) & filled.any(axis=1)
    for place in np.flatnonzero(small).tolist():
        row, label = values[place], body.labels[place]
        finding = Finding(SIGNS, "directions, as 1 and -1")
        if label in vocabulary.DIRECTIONS:
            yield place, Finding(SIGNS, "marks of direction") if (row == 0).any() else finding
        elif small.sum() > 2 or (row == 0).any() or filled[place].sum() < 2:
            continue
        elif (row < 0).any():
            others = body.others(place)
            if len(others) > 1 and not (others[:, row < 0] < 0).any():
                yield place, finding
            elif body.at_edge(place) and (body.stands_apart(place) or beyond(row, others) > 0.5):
                yield place, Finding(SIGNS, finding.reason, Certainty.LIKELY)
        elif body.at_edge(place) and label not in vocabulary.WEIGHTS:
            how = Certainty.SURE if body.stands_apart(place) else Certainty.LIKELY
            if beyond(row, body.others(place), 5) > 0.5:
                yield place, Finding(SIGNS, "nothing but ones", how)


def _weights(body: Body) -> Iterator[tuple[int, Finding]]:
    """A row that is labelled as weights, or that adds up to 1 or 100 where the others do not."""
    wholes = whole_of(body.values)
    tally = Counter(wholes.tolist())
    for place in body.remaining:
        label, row, whole = body.labels[place], body.values[place], float(wholes[place])
        if len(body.rows) > _MOST_ROWS and HEAD <= place < len(body.rows) - FOOT:
            continue
        if label in vocabulary.WEIGHTS:
            # Weights share one scale. A row that keeps to each column's own may be a gym class.
            others = body.others(place)
            blends_in = len(others) > 2 and spread(others, 1) > 5 and not beyond(row, others, 1.5)
            if blends_in and not whole:
                yield place, Finding(WEIGHTS, "what its label calls weights", Certainty.LIKELY)
            else:
                yield place, Finding(WEIGHTS, "weights")
            continue
        named = label in vocabulary.IMPORTANCE
        if not whole:
            if named and (body.at_edge(place) or body.stands_apart(place)):
                odd = body.stands_apart(place) or beyond(row, body.others(place), 2) > 0.5
                how = Certainty.SURE if odd else Certainty.LIKELY
                yield place, Finding(WEIGHTS, "what seem to be weights", how)
            continue
        shares = tally[whole] > 3 or 2 * tally[whole] > len(body.remaining)
        certainty = Certainty.SURE if named else None if shares else _as_weights(body, place, whole)
        if certainty is not None:
            yield (
                place,
                Finding(WEIGHTS, f"numbers that add up to {whole:g}, as weights do", certainty),
            )


def _as_weights(body: Body, place: int, whole: float) -> Certainty | None:
    row, others = body.values[place], body.others(place)
    count = int(np.isfinite(row).sum())
    if len(others) < 2:
        return None
    far, outside = beyond(row, others, 2), beyond(row, others)
    edge, apart = body.at_edge(place), body.stands_apart(place)
    if (far > 0.5 and (whole == 1 or apart)) or (far == 1 and count > 2):
        return Certainty.SURE
    if apart and edge:
        return Certainty.SURE if outside > 0.5 or count > 3 else Certainty.LIKELY
    # The sums of the other rows show how easily one comes to this by chance.
    sums = np.nansum(others, axis=1)
    unusual = not sums.min() / 1.3 <= whole <= sums.max() * 1.3
    fives = bool((np.abs(np.nan_to_num(row) * 20 / whole % 1 - 0.5) > 0.499).all())
    if unusual and (far >= 0.5 or (count > 2 and outside > 0.5) or (edge and fives and count > 2)):
        return Certainty.LIKELY
    return Certainty.POSSIBLE if edge and (whole == 1 or (fives and count > 2)) else None


def _subtotals(body: Body) -> Iterator[tuple[int, Finding]]:
    for place, row in enumerate(body.rows):
        if any(isinstance(cell, str) and cell[:8].lower() == "subtotal" for cell in row[:2]):
            yield place, Finding(SUMMARY, "a subtotal")


def _foot(body: Body) -> Iterator[tuple[int, Finding]]:
    """Summaries of the rows above them. The first that is sure marks the end of the data."""
    places = body.remaining
    for cut in range(max(1, len(places) - FOOT), len(places)):
        tail = places[cut:]
        if not _worth_trying(body.labels[tail[0]], cut):
            continue
        found = _summaries(body, places[:cut], tail)
        if tail[0] in found and found[tail[0]].certainty is Certainty.SURE:
            yield from found.items()
            if len(found) == len(tail):
                return
        elif len(found) == len(tail):
            yield from found.items()


def _head(body: Body) -> Iterator[tuple[int, Finding]]:
    places = body.remaining
    for cut in range(min(HEAD, len(places) - 2), 0, -1):
        if not _worth_trying(body.labels[places[cut - 1]], len(places) - cut):
            continue
        found = _summaries(body, places[cut:], places[:cut], head=True)
        if len(found) == cut:
            yield from found.items()


def _worth_trying(label: str, rows: int) -> bool:
    """Whether to compare a row with so many others. One proves nothing, and thousands are slow."""
    return sounds_like_workings(label) or (rows > 1 and (rows <= _MOST_ROWS or not label))


def _summaries(
    body: Body, data: list[int], edge: list[int], head: bool = False
) -> dict[int, Finding]:
    """Which of the rows at an `edge` sum up the `data`."""
    summaries = Summaries(body.values[data])
    matches = {place: summaries.match(body.values[place]) for place in edge}
    telling = [match for match in matches.values() if match and match.chance < _NOTABLE]
    extremes = [match for match in matches.values() if match and match.extreme]
    in_company = len(edge) > 1 and len(edge) in (len(telling), len(extremes))
    closing = all(matches[p] or sounds_like_workings(body.labels[p]) for p in edge)
    found = {}
    for place, match in matches.items():
        label, row = body.labels[place], body.values[place]
        hinted = sounds_like_workings(label)
        reason = f"{match.function} of each column" if match else "a summary, by its label"
        certainty = None
        if hinted and summaries.bears_out(label, row):
            # Away from the foot, a label alone is too little: a size may be called Average.
            alone = (closing and not head) or label in vocabulary.WORKINGS
            if alone or (match and closing) or (head and label.casefold() == "total"):
                certainty = Certainty.SURE
            if certainty and len(edge) == 1 and not match and summaries.belies(label, row):
                reason, certainty = "an average of other rows, by its label", Certainty.LIKELY
            if certainty and not match and _may_be_a_name(body, place, data, edge):
                reason = "ordinary numbers, but has the name of a threshold or a summary"
                certainty = Certainty.POSSIBLE if _is_described(body, place) else Certainty.LIKELY
        if certainty is None and match and len(data) > 1:
            certainty = _by_numbers(body, place, match, len(data), in_company)
        if certainty is None and hinted and closing and not is_phrase(label):
            odd = beyond(row, body.values[data], 3) > 0.5
            if odd or beyond(row, body.values[data]) == 1:
                certainty = Certainty.LIKELY if odd else Certainty.POSSIBLE
        if certainty is not None:
            found[place] = Finding(SUMMARY, reason, certainty)
    return found


def _may_be_a_name(body: Body, place: int, data: list[int], edge: list[int]) -> bool:
    """A van may be called Veto. Thresholds come several together, or differ from the data."""
    labelled = [each for each in edge if body.labels[each] in vocabulary.WORKINGS]
    row = body.values[place]
    alone = labelled == [place] and len(body.labels[place].split()) == 1
    full = np.isfinite(row).all() or _is_described(body, place)
    blends_in = full and beyond(row, body.values[data], 1.5) < 0.5
    return bool(alone and blends_in) and not body.stands_apart(place)


def _is_described(body: Body, place: int) -> bool:
    """Whether a row has a word of a scale, as only an alternative would."""
    columns = set(body.top.used) - {*body.top.core, body.top.names}
    return any(is_level(text_of(at(body.rows[place], column))) for column in columns)


def _by_numbers(
    body: Body, place: int, match: Match, rows: int, in_company: bool
) -> Certainty | None:
    """The verdict on a row that is a function of `rows` others, perhaps beside more such rows."""
    label = body.labels[place]
    hinted, apart = sounds_like_workings(label), body.stands_apart(place)
    odds = match.chance ** (1.5 if in_company else 1) * (100 if rows < 3 else 1)
    if hinted:
        return Certainty.SURE if odds < _NOTABLE or apart or in_company else Certainty.LIKELY
    if apart and (odds < _NOTABLE or (not label and rows > 2 and not match.attainable)):
        return Certainty.LIKELY if label and match.attainable and not in_company else Certainty.SURE
    if odds < _PROOF and rows > 2 and (not match.attainable or (in_company and not match.extreme)):
        return Certainty.SURE
    if odds < _SUSPICIOUS or (in_company and match.extreme and odds < _NOTABLE and rows > 2):
        return Certainty.LIKELY
    return Certainty.POSSIBLE if odds < _NOTABLE else None


def _strays(body: Body) -> Iterator[tuple[int, Finding]]:
    """A last or first row on quite another scale, if it is under workings or stands apart."""
    places = body.remaining
    if len(places) < 4 or len(body.top.core) < 2:
        return
    summed = [p for p, each in body.found.items() if body.is_out(p) and each.kind == SUMMARY]
    under = [place for place in places if summed and place > max(summed)][:FOOT]
    for place in {places[0], places[-1], *under}:
        row = body.values[place]
        if (place in under or body.stands_apart(place)) and not (row <= 0).any():
            rest = body.values[[p for p in places if p != place and p not in under]]
            if beyond(row, rest, 3 if place in under else 20) >= 0.5:
                reason = "numbers of quite another size than the rows beside it"
                # One giant is common enough, but a dwarf is more often weights or thresholds.
                odd = place in under or np.nansum(np.abs(row)) < np.nansum(np.abs(rest), 1).min()
                how = Certainty.LIKELY if odd else Certainty.POSSIBLE
                yield place, Finding(SUMMARY, reason, how)


def _marks(body: Body) -> Iterator[tuple[int, Finding]]:
    """A first or last row of marks out of 10 under columns of far larger numbers."""
    places = body.remaining
    for place in {places[0], places[-1]} if len(places) > 3 and len(body.top.core) > 1 else ():
        row, rest = body.values[place], body.others(place)
        small = ((row >= 0) & (row <= 10)).all() and (rest > 10).all(axis=0).any()
        if small and beyond(row, rest) > 0.5 and beyond(np.where(row > 0, row, np.nan), rest, 20):
            reason = "small marks, as a row of weights or directions does"
            yield place, Finding(WEIGHTS, reason, Certainty.LIKELY)


def is_setting(row: Row, top: Top) -> bool:
    """Whether a row on its own looks like weights or signs."""
    label = next((text_of(cell) for cell in row if is_text(cell)), "")
    kinds = (vocabulary.WEIGHTS, vocabulary.IMPORTANCE, vocabulary.DIRECTIONS, vocabulary.WORKINGS)
    return any(label in kind for kind in kinds) or bool(signs_in(row, top))


def signs_in(row: Row, top: Top) -> dict[int, float]:
    """By column, the numbers of a row that holds 1 and -1 alone, or is labelled as directions."""
    values = matrix([row], top.core, None)[0]
    signs = {c: float(v) for c, v in zip(top.core, values, strict=True) if np.isfinite(v)}
    marked = -1 in signs.values() or top.name_of(row) in vocabulary.DIRECTIONS
    return signs if marked and set(signs.values()) <= {1, -1} else {}
