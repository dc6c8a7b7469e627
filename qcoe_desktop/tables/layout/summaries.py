"""Rows that are a function of the others. Taken as an alternative, a total would beat them all."""

import math
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.words import folded
from qcoe_desktop.tables.layout import vocabulary
from qcoe_desktop.tables.layout.evidence import agrees, chance

_TOTAL = re.compile(r"total\b")
_PHRASE = re.compile(r"(?:sub|grand )?total (?:of|for|all)\b.*|(?:\w+ ){1,2}(?:total|average)")
_SYMBOL = re.compile(r"[AVSXYZFfvxy]j? ?[-+*−⁺⁻]")

LARGEST, SMALLEST, EXTREME = "the largest", "the smallest", "the best or worst"
FUNCTIONS: dict[str, Callable[[Floats], Floats]] = {
    "the sum": lambda rows: np.nansum(rows, axis=0),
    "the norm": lambda rows: np.sqrt(np.nansum(rows**2, axis=0)),
    "the sum of squares": lambda rows: np.nansum(rows**2, axis=0),
    LARGEST: lambda rows: np.nanmax(rows, axis=0),
    SMALLEST: lambda rows: np.nanmin(rows, axis=0),
    "the mean": lambda rows: np.nanmean(rows, axis=0),
    "the median": lambda rows: np.nanmedian(rows, axis=0),
    "the geometric mean": lambda rows: np.exp(np.nanmean(np.log(rows), axis=0)),
    "the range": lambda rows: np.nanmax(rows, axis=0) - np.nanmin(rows, axis=0),
    "the deviation": lambda rows: np.nanstd(rows, axis=0),
    "the standard deviation": lambda rows: np.nanstd(rows, axis=0, ddof=1),
    "the variance": lambda rows: np.nanvar(rows, axis=0),
    "the sample variance": lambda rows: np.nanvar(rows, axis=0, ddof=1),
}
#: A real alternative may well be built to match these: the best of everything, or the middle.
_ATTAINABLE = (LARGEST, SMALLEST, EXTREME, "the median", "the mean", "the geometric mean")


@dataclass(frozen=True)
class Match:
    """A row is this function of each column. An ordinary row would be so with this `chance`."""

    function: str
    chance: float

    @property
    def attainable(self) -> bool:
        return self.function in _ATTAINABLE

    @property
    def extreme(self) -> bool:
        return self.function in (LARGEST, SMALLEST, EXTREME)


class Summaries:
    """The usual functions of each column of some rows."""

    def __init__(self, rows: Floats) -> None:
        self._rows = rows
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore", RuntimeWarning)  # a column may be empty
            self._worked = {name: function(rows) for name, function in FUNCTIONS.items()}

    def match(self, row: Floats) -> Match | None:
        """The function that gives all of a row's numbers, or in a wide table all but one."""
        own = np.isfinite(row) & np.isfinite(self._worked[LARGEST])
        hits = dict(zip(self._worked, agrees(row, np.array([*self._worked.values()])), strict=True))
        hits[LARGEST], hits[SMALLEST] = (row == self._worked[e] for e in (LARGEST, SMALLEST))
        hits[EXTREME] = hits[LARGEST] | hits[SMALLEST]
        name = max(hits, key=lambda each: int(hits[each][own].sum()))
        columns = np.flatnonzero(hits[name] & own)
        missed = int(own.sum()) - len(columns)
        if not len(columns) or missed > (len(columns) >= 4 and name not in _ATTAINABLE):
            return None
        odds = [chance(np.append(self._rows[:, c], row[c])) for c in columns[:20]]
        if name in (LARGEST, SMALLEST, EXTREME, "the median"):
            # Real numbers cluster, so that one already in the column is likelier than any other.
            odds = [max(each, 0.1 / len(self._rows)) for each in odds]
        odds = [min(each * (2 if name == EXTREME else 1), 1) for each in odds]
        return Match(name, math.prod(odds) * (20 if missed else 1))

    def bears_out(self, label: str, row: Floats) -> bool:
        """Whether a row is what its label says. Max is also a first name, and Total a company."""
        word, own = folded(label), np.isfinite(row)
        if word in ("min", "max"):
            return bool((row == self._worked[SMALLEST if word == "min" else LARGEST])[own].all())
        if _TOTAL.match(word) and not _PHRASE.fullmatch(word):
            total = self._worked["the sum"]
            # The total of a longer list exceeds the sum of these rows.
            sums = np.isclose(row, total, rtol=0.01).any() or (row > total)[own].all()
            return bool(sums or not own.all())
        if label in vocabulary.WEIGHTS:
            return False  # a rule of their own has weighed these
        return word in words.SUMMARIES or label in vocabulary.WORKINGS or is_phrase(label)

    def belies(self, label: str, row: Floats) -> bool:
        """Whether a row called Average is full, and in most columns far from the mean."""
        if folded(label) not in ("average", "mean", "median") or not np.isfinite(row).all():
            return False
        room = 0.1 * self._worked["the range"]
        near = [np.abs(row - self._worked[each]) <= room for each in ("the mean", "the median")]
        return bool(np.mean(near, axis=1).max() < 0.5)


def is_phrase(label: str) -> bool:
    """Whether a label is like "Total for the north" or "Group average"."""
    return _PHRASE.fullmatch(folded(label)) is not None


def sounds_like_workings(label: str) -> bool:
    word = folded(label)
    return bool(
        word in words.SUMMARIES
        or _TOTAL.match(word)
        or _PHRASE.fullmatch(word)
        or _SYMBOL.fullmatch(label)
        or label in vocabulary.WORKINGS
        or label in vocabulary.MAYBE_WORKINGS
    )
