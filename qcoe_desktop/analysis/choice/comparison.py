"""Two alternatives side by side, in the words that a question shows, wherever it is asked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.engine.constraints.in_force import InForce, in_force
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Direction, Project
from qcoe_desktop.model.wording import amount, number

#: So many exchangeable attributes, or more, are shown as a distribution.
_FEWEST_SCENARIOS = 3
_MOST_BANDS = 12
_YEARS = (1700, 2200)


@dataclass(frozen=True, kw_only=True)
class Difference:
    """How two alternatives differ in one attribute.

    Attributes
    ----------
    words
        The difference, of the side that it leans to: "1,700 € less", "better", "cannot tell".
    lean
        The difference as a share of the attribute's range: negative towards the left. It leans
        to the better side, or to the higher one if the attribute is not `directed`. Between
        ranges it is the least that is certain.
    same
        Both are known exactly, and equal.
    worded
        The levels are words, of which there is no more or less.
    """

    name: str
    way: Direction
    left: str
    right: str
    words: str
    lean: float = 0.0
    same: bool = False
    worded: bool = False

    @property
    def directed(self) -> bool:
        return self.way is not Direction.FREE


@dataclass(frozen=True, kw_only=True)
class Distributions:
    """Two alternatives' outcomes over exchangeable scenarios, counted in bands that they share.

    Attributes
    ----------
    edges
        The bands' limits in words, from the lowest up: one more than there are bands.
    counts
        For the left and the right, how many scenarios fall in each band.
    captions
        For each side: how many scenarios are counted, or the one outcome of a sure amount.
    sure
        For each side, whether it is the same in every scenario.
    marks
        For each side, where its first outcome lies, in bands from the bottom: for a sure amount.
    summary
        The worst, the mean and the best.
    """

    edges: tuple[str, ...]
    counts: tuple[tuple[int, ...], ...]
    captions: tuple[str, ...]
    sure: tuple[bool, ...]
    marks: tuple[float, ...]
    summary: tuple[Difference, ...]


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """All that a question shows. `notes` holds a heading, then the left and the right text."""

    names: tuple[str, str]
    differences: tuple[Difference, ...] = ()
    distributions: tuple[Distributions, ...] = ()
    notes: tuple[tuple[str, str, str], ...] = ()

    @property
    def unequal(self) -> list[Difference]:
        """The lines to show: each distribution's summary, then the attributes that may differ."""
        summaries = (line for each in self.distributions for line in each.summary)
        return [*summaries, *(each for each in self.differences if not each.same)]

    @property
    def equal(self) -> list[Difference]:
        return [each for each in self.differences if each.same]


class Wording:
    """A project's cells as people read them. `marks` are the decimal and the thousands mark."""

    def __init__(self, project: Project, marks: tuple[str, str] = (".", ",")) -> None:
        self._project = project
        self._marks = {ord("."): marks[0], ord(","): marks[1]}

    def cell(self, row: int, column: int, digits: int = 8) -> str:
        """A word, a number or a range with its unit, "unknown", or what was typed."""
        project = self._project
        cell = project.names[row], project.attribute_names[column]
        if cell in project.unfinished or not any(end is not None for end in self.ends(row, column)):
            return project.cell_text(row, column)
        low, high = (
            "" if end is None else self._level(column, end, digits)
            for end in self.ends(row, column)
        )
        text = (
            f"{low} to {high}" if low and high else f"at least {low}" if low else f"at most {high}"
        )
        return (low if low == high else text) + self._unit(column)

    def ends(self, row: int, column: int) -> tuple[float | None, float | None]:
        """The least and the most that a cell is stated to be."""
        project, level = self._project, float(self._project.points[row, column])
        if not math.isnan(level):
            return level, level
        cell = project.names[row], project.attribute_names[column]
        return project.intervals.get(cell, (None, None))

    def quantity(self, column: int, value: float, digits: int = 6) -> str:
        """A number in an attribute's unit."""
        return amount(value, digits).translate(self._marks) + self._unit(column)

    def _level(self, column: int, level: float, digits: int) -> str:
        attribute = self._project.attributes[column]
        if word := attribute.word(level):
            return word
        if _YEARS[0] <= level <= _YEARS[1] and not attribute.unit and self._holds_years(column):
            return number(level)
        return amount(level, digits).translate(self._marks)

    def _holds_years(self, column: int) -> bool:
        levels = self._project.points[self._project.real_rows, column]
        return not ((levels < _YEARS[0]) | (levels > _YEARS[1]) | (levels % 1 > 0)).any()

    def _unit(self, column: int) -> str:
        attribute = self._project.attributes[column]
        unit = "" if attribute.levels else attribute.unit
        return unit if unit in ("", "%") else f" {unit}"


def compare(
    project: Project,
    names: tuple[str, str],
    registry: Registry | None = None,
    marks: tuple[str, str] = (".", ","),
) -> Comparison:
    """Any two rows, on offer or not."""
    assumed, wording = in_force(project, registry), Wording(project, marks)
    rows = [project.row_of[name] for name in names]
    ways = [assumed.directions[name] for name in project.attribute_names]
    sets = [
        columns
        for columns in scenario_sets(project, assumed)
        if not np.isnan(project.points[rows][:, columns]).all(axis=1).any()
    ]
    pooled = {column for columns in sets for column in columns}
    notes = (
        (heading, texts.get(names[0], ""), texts.get(names[1], ""))
        for heading, texts in project.notes.items()
    )
    return Comparison(
        names=names,
        differences=tuple(
            _difference(project, wording, rows, column, way)
            for column, way in enumerate(ways)
            if column not in pooled
        ),
        distributions=tuple(
            _distributions(project, wording, rows, columns, ways[columns[0]], len(sets) > 1)
            for columns in sets
        ),
        notes=tuple(each for each in notes if each[1] or each[2]),
    )


def scenario_sets(project: Project, assumed: InForce) -> list[list[int]]:
    """The sets of columns of numbers whose order says nothing, so that a distribution says all.

    Groups of several attributes are left out: a distribution of each would lose what goes together.
    """
    symmetries = (part.contribution.symmetry for part in assumed.parts)
    sets = (
        [project.column_of[group[0]] for group in groups]
        for groups in symmetries
        if len(groups) >= _FEWEST_SCENARIOS and len(groups[0]) == 1
    )
    return [each for each in sets if not any(project.attributes[at].levels for at in each)]


def outcome_summary(outcomes: Floats, way: Direction) -> dict[str, float]:
    """The worst, mean and best of those that are known, of which there must be one."""
    low, mean, high = (float(each(outcomes)) for each in (np.nanmin, np.nanmean, np.nanmax))
    mean = min(max(mean, low), high)  # the mean of a sure amount is that amount, to the last bit
    if way is Direction.FREE:
        return {"lowest": low, "mean": mean, "highest": high}
    worst, best = (high, low) if way is Direction.LESS else (low, high)
    return {"worst": worst, "mean": mean, "best": best}


def _difference(
    project: Project, wording: Wording, rows: Sequence[int], column: int, way: Direction
) -> Difference:
    first, second = (wording.ends(row, column) for row in rows)
    exact = all(low is not None and low == high for low, high in (first, second))
    rise = _certain_rise(first, second) - _certain_rise(second, first)
    left, right = (wording.cell(row, column) for row in rows)
    if rise and left == right:
        left, right = (wording.cell(row, column, 17) for row in rows)
    if not rise:
        words = "the same" if exact else "cannot tell"
    elif project.attributes[column].levels:
        words = "higher" if way is Direction.FREE else "better"
    else:
        words = ("" if exact else "at least ") + _gap(wording, column, rise, way, 6)
    return Difference(
        name=project.attribute_names[column],
        way=way,
        left=left,
        right=right,
        words=words,
        lean=_lean(rise, _span(project, [column]), way),
        same=exact and not rise,
        worded=bool(project.attributes[column].levels),
    )


def _certain_rise(start: Sequence[float | None], end: Sequence[float | None]) -> float:
    return 0.0 if start[1] is None or end[0] is None else max(end[0] - start[1], 0.0)


def _gap(wording: Wording, column: int, rise: float, way: Direction, digits: int) -> str:
    size = wording.quantity(column, abs(rise), digits)
    return f"{size} {'less' if way is Direction.LESS else 'more'}"


def _span(project: Project, columns: Sequence[int]) -> float:
    ends = np.stack([each[:, columns][project.real_rows] for each in project.corners])
    ends = ends[~np.isnan(ends)]
    return float(np.ptp(ends)) if ends.size else 0.0


def _lean(rise: float, span: float, way: Direction) -> float:
    share = rise / max(span, abs(rise)) if rise else 0.0
    return -share if way is Direction.LESS else share


def _distributions(
    project: Project,
    wording: Wording,
    rows: Sequence[int],
    columns: Sequence[int],
    way: Direction,
    several: bool,
) -> Distributions:
    column, span = columns[0], _span(project, columns)
    sides = [each[~np.isnan(each)] for each in project.points[rows][:, columns]]
    edges = _round_edges(np.concatenate(sides))
    sure = tuple(len(each) == len(columns) and not np.ptp(each) for each in sides)
    captions = (
        f"{wording.quantity(column, each[0])} for sure"
        if certain
        else f"{len(each):,} scenarios"
        + (f", and {len(columns) - len(each):,} not known exactly" * (len(each) < len(columns)))
        for each, certain in zip(sides, sure, strict=True)
    )
    names = project.attribute_names
    label = f" of {names[column]} to {names[columns[-1]]}" if several else ""
    left, right = (outcome_summary(each, way) for each in sides)
    # A gap is read against the spread of the outcomes, so a tiny mean gets no more digits.
    places = 3 - math.floor(math.log10(edges[-1] - edges[0]))
    summary = []
    for name in left:
        first, second = round(left[name], places), round(right[name], places)
        rise = round(second - first, places)
        summary.append(
            Difference(
                name=name + label + " known" * any(len(each) < len(columns) for each in sides),
                way=way,
                left=wording.quantity(column, first, 12),
                right=wording.quantity(column, second, 12),
                words=_gap(wording, column, rise, way, 12) if rise else "the same",
                lean=_lean(rise, span, way),
            )
        )
    return Distributions(
        edges=tuple(wording.quantity(column, edge, 12) for edge in edges.tolist()),
        counts=tuple(tuple(np.histogram(each, edges)[0].tolist()) for each in sides),
        captions=tuple(captions),
        sure=sure,
        marks=tuple(float(np.interp(each[0], edges, range(len(edges)))) for each in sides),
        summary=tuple(summary),
    )


def _round_edges(outcomes: Floats) -> Floats:
    """Limits at round numbers, of a few bands that hold all the outcomes."""
    low, high = float(outcomes.min()), float(outcomes.max())
    least = max(high - low or abs(high), 1e-9 * abs(high)) / (_MOST_BANDS - 2) or 1.0
    power = math.floor(math.log10(least))
    step = next(each * 10.0**power for each in (1, 2, 5, 10) if each * 10.0**power >= least)
    steps = np.arange(math.floor(low / step) - 1, math.floor(high / step) + 3)
    edges = np.round(steps * step, 1 - power)
    first, last = np.searchsorted(edges, (low, high), side="right")
    return np.asarray(edges[first - 1 : last + 1], dtype=float)
