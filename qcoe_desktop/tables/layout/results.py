"""Columns that were worked out from the others: totals, weighted sums and final places.

As attributes they would count the others twice, and the last place would seem the best.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.tables.cells.words import folded
from qcoe_desktop.tables.layout import vocabulary
from qcoe_desktop.tables.layout.evidence import agrees, chance, last_digit, step
from qcoe_desktop.tables.layout.summaries import FUNCTIONS
from qcoe_desktop.tables.table import Table

_SAMPLE = 200
#: Results stand at the right, or straight after the names. Only so many columns are tried.
_MOST_TRIED, _MOST_FITTED, _MOST_STATISTICS = 40, 30, 8
#: Chances of a coincidence below which the numbers alone leave a column out, or earn a note.
_PROOF, _NOTABLE = 1e-4, 1e-2


@dataclass(frozen=True)
class Result:
    """What a column seems to be. Unless that is `sure`, it stays an attribute, with a note."""

    reason: str
    sure: bool = True


class Columns:
    """Columns of numbers under their `names`, and any rows of `weights` over the same columns."""

    def __init__(
        self, names: Sequence[str], columns: Sequence[Floats], weights: Sequence[Floats]
    ) -> None:
        sample = np.column_stack([column[:_SAMPLE] for column in columns])
        self.names, self.weights = names, weights
        self.values: Floats = sample[np.isfinite(sample).all(axis=1)]
        self.rankings = [_is_ranking(column[np.isfinite(column)]) for column in columns]
        self.found: dict[int, Result] = {}

    def says(self, column: int) -> bool:
        """Whether a heading is that of a result."""
        return vocabulary.RESULT.search(folded(self.names[column])) is not None

    def is_out(self, column: int) -> bool:
        return column in self.found and self.found[column].sure

    def is_last(self, column: int) -> bool:
        """Whether only results and places could follow."""
        later = range(column + 1, len(self.names))
        return all(self.says(c) or self.rankings[c] for c in later)

    def named(self, columns: Sequence[int]) -> str:
        return listed((quoted(self.names[column]) for column in columns), 4)


def results_in(table: Table, among: Collection[int], valued: bool) -> dict[int, Result]:
    """Those of these columns that were worked out from the others.

    In a table that is `valued`, inputs may well add up to another, so a heading must agree.
    """
    values = {c: table.numbers[c].values[:_SAMPLE] for c in sorted(among)}
    own = [c for c, column in values.items() if 2 * np.isfinite(column).sum() > len(column)]
    if len(own) < 2:
        return {}
    names = [table.columns[c].name for c in own]
    weights = [np.asarray(row)[own] for row in table.weights]
    found = _find_results(Columns(names, [table.numbers[c].values for c in own], weights))
    hints = (vocabulary.RESULT, vocabulary.PLACES)
    return {
        own[k]: result
        for k, result in found.items()
        if not valued or any(hint.search(folded(names[k])) for hint in hints)
    }


def statistics_in(table: Table, among: Collection[int]) -> dict[int, Result]:
    """Among scenarios, the columns at either end that summarise the rest, such as their mean.

    Both heading and numbers must say so: a real scenario may be called "Average", or lie midway.
    """
    own = sorted(among)
    if len(own) < 3:
        return {}
    names = [table.columns[c].name for c in own]
    values = Columns(names, [table.numbers[c].values for c in own], ()).values
    says = [vocabulary.STATISTIC.search(folded(name)) is not None for name in names]
    lead, trail = (min([*end, False].index(False), _MOST_STATISTICS) for end in (says, says[::-1]))
    for first, last in sorted(product(range(lead + 1), range(trail + 1)), key=sum, reverse=True):
        ends = [*range(first), *range(len(own) - last, len(own))]
        if len(own) - len(ends) < 2 or len(values) < 2:
            continue
        rest = np.delete(values, ends, axis=1).T
        with np.errstate(all="ignore"):
            worked = {
                what: work(rest) for what, work in FUNCTIONS.items() if "geometric" not in what
            }
        found = {
            own[at]: Result(f"{what} of the scenarios")
            for at in ends
            for what in reversed(worked)
            if np.abs(values[:, at] - worked[what]).max() <= 0.51 * last_digit(values[:, at]).min()
        }
        if len(found) == len(ends):
            return found
    return {}


def _find_results(columns: Columns) -> dict[int, Result]:
    """What each suspect column seems to be."""
    count = len(columns.names)
    tried = sorted({0, 1, *range(count)[-_MOST_TRIED:]}) if count > 1 else []
    for rule in (_rescaled, _sum, _closeness, _fitted, _by_heading, _places):
        for column in tried:
            if not columns.is_out(column) and len(columns.values) > 1:
                with np.errstate(all="ignore"):
                    columns.found.update(rule(columns, column))
    return columns.found


def _rescaled(columns: Columns, column: int) -> Iterator[tuple[int, Result]]:
    """A weighted or normalised copy of an earlier column, under much the same heading."""
    heading, own = folded(columns.names[column]), columns.values[:, column]
    for other in range(column)[-2 * _MOST_TRIED :] if len(own) > 2 else ():
        stem, source = folded(columns.names[other]), columns.values[:, other]
        copied = heading.startswith(f"{stem} ") and heading[len(stem) :].strip().isdecimal()
        if (copied or vocabulary.RESCALED.search(heading)) and np.ptp(source) and np.ptp(own):
            for shape in (source, 1 / source):
                terms = np.column_stack([shape, np.ones(len(own))])
                close = np.isfinite(terms).all() and _fit(terms, own) is not None
                if close and (stem in heading or len(own) > 3) and (own != source).any():
                    yield column, Result(f"{columns.named([other])} on another scale")
                    return


def _sum(columns: Columns, column: int) -> Iterator[tuple[int, Result]]:
    """The sum or mean of the columns next to it, plain or with the weights in the sheet."""
    own, headed = columns.values[:, column], columns.says(column)
    if not headed and not columns.is_last(column):
        return
    every = [c for c in range(len(columns.names)) if c != column]
    before = [c for c in every if c < column]
    runs = [[c for c in before if not columns.is_out(c)]]
    runs += [before[start:] for start in range(len(before))[-_MOST_TRIED:]]
    runs += [every[column:end] for end in range(len(every), 0, -1)[:3] if column < 2]
    for run in (run for run in runs if len(run) > 1):
        for what, worked in _sums(columns, run):
            hits = agrees(own, worked)
            odds = chance(own) ** hits.sum()
            # A total that was typed in may hold a slip.
            if headed and (hits.all() or (hits.mean() >= 0.7 and odds < _NOTABLE)):
                yield column, Result(f"{what} of {columns.named(run)}")
                return
            if hits.all() and odds < _NOTABLE:
                sure = odds < _PROOF or (run is runs[0] and len(run) > 2) or "weighted" in what
                yield column, Result(f"{what} of {columns.named(run)}", sure)
                return


def _sums(columns: Columns, run: list[int]) -> Iterator[tuple[str, Floats]]:
    parts = columns.values[:, run]
    yield "the sum", parts.sum(axis=1)
    yield "the mean", parts.mean(axis=1)
    for row in columns.weights:
        weights = np.nan_to_num(row[run])
        for divisor in (1, weights.sum(), 100, len(run)) if np.count_nonzero(weights) > 1 else ():
            yield "the weighted sum", parts @ weights / divisor


def _closeness(columns: Columns, column: int) -> Iterator[tuple[int, Result]]:
    """TOPSIS ends with two distances, and the share that one has of their sum."""
    if column < 4 or len(columns.values) < 3:
        return
    own, distances = columns.values[:, column], columns.values[:, column - 2 : column]
    slack = last_digit(own).min() + last_digit(distances).min() / distances.sum(axis=1)
    shares = distances / distances.sum(axis=1, keepdims=True)
    if np.ptp(own) > 5 * slack.max() and (np.abs(shares.T - own) <= slack).all(axis=1).any():
        yield column, Result("the closeness to an ideal")
        for other in (column - 2, column - 1):
            yield other, Result("a distance from an ideal")


def _fitted(columns: Columns, column: int) -> Iterator[tuple[int, Result]]:
    """A weighted sum whose weights are not in the sheet. It takes spare rows to tell."""
    own, headed = columns.values[:, column], columns.says(column)
    run = [c for c in range(column) if not columns.is_out(c)]
    if not 1 < len(run) <= _MOST_FITTED or not (headed or columns.is_last(column)):
        return
    parts = columns.values[:, run]
    for terms in (parts, np.column_stack([parts, np.ones(len(own))]))[: 1 + headed]:
        spare = len(own) - terms.shape[1]
        weights = _fit(terms, own) if spare > 0 and np.ptp(own) else None
        if weights is None:
            continue
        odds = min(2 * chance(own), 1) ** spare
        shares = (weights > 0).all() and abs(weights.sum() - 1) < 0.02
        used = np.abs(weights[: len(run)]) * np.ptp(parts, axis=0) > step(own) / 2
        if used.sum() > 1 and (odds < _NOTABLE or (headed and shares)):
            sure = headed or (bool(shares) and odds < _PROOF)
            if sure or (weights > 0).all():
                yield column, Result(f"a weighted sum of {columns.named(run)}", sure)
            return


def _fit(terms: Floats, own: Floats) -> Floats | None:
    """The weights with which the terms give these numbers, to their last digit."""
    weights: Floats = np.linalg.lstsq(terms, own, rcond=None)[0].astype(float)
    slack = min(0.75 * float(last_digit(own).min()), 0.02 * float(np.ptp(own)))
    return weights if np.abs(terms @ weights - own).max() <= slack else None


def _by_heading(columns: Columns, column: int) -> Iterator[tuple[int, Result]]:
    heading = folded(columns.names[column])
    if vocabulary.METHOD_RESULT.fullmatch(heading):
        yield column, Result("the result of another method")
    elif heading in ("total", "totals", "sum", "result") and columns.is_last(column):
        yield column, Result("a result, by its heading", sure=False)


def _places(columns: Columns, column: int) -> Iterator[tuple[int, Result]]:
    """Places from 1, by their heading or because they put another column in order."""
    own = columns.values[:, column]
    headed = vocabulary.PLACES.search(folded(columns.names[column])) is not None
    if not columns.rankings[column]:
        return
    nearest = sorted(range(len(columns.names)), key=lambda other: abs(other - column + 0.1))
    for other in nearest[1:_MOST_TRIED]:
        if not _orders(own, columns.values[:, other]):
            continue
        result = columns.is_out(other) or (columns.says(other) and columns.is_last(other))
        beside = other == column - 1 > 1 and column == len(columns.names) - 1
        if headed or (result and len(own) > 2) or (beside and len(set(own.tolist())) > 6):
            yield column, Result(f"the places by {columns.named([other])}")
            if beside and not columns.is_out(other) and (result or len(own) > 4):
                yield other, Result(f"the result that {columns.named([column])} ranks", result)
            return
        if beside and len(set(own.tolist())) > 4:
            yield column, Result(f"the places by {columns.named([other])}", sure=False)
            return
    if headed and len(own) > 2 and column in (0, len(columns.names) - 1):
        yield column, Result("final places")


def _is_ranking(values: Floats) -> bool:
    """Whether numbers are places from 1. Equal ones may share the first, or the mean, of theirs."""
    levels, counts = np.unique(values, return_counts=True)
    first = np.cumsum(counts) - counts + 1
    ways = (first, first + (counts - 1) / 2, np.arange(len(levels)) + 1)
    return 2 * len(levels) > len(values) and any((levels == way).all() for way in ways)


def _orders(places: Floats, values: Floats) -> bool:
    order = np.argsort(places, kind="stable")
    rises, tied = np.diff(values[order]), np.diff(places[order]) == 0
    steady = bool((rises <= 0).all() or (rises >= 0).all())
    return steady and not rises[tied].any() and 2 * np.count_nonzero(rises) > (~tied).sum()
