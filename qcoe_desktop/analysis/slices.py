"""Flat cuts through the attributes, for drawing: two of them vary and the others are held."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.errors import listed
from qcoe_desktop.model.project import Attribute, Project
from qcoe_desktop.model.wording import number

MARGIN = 0.06


@dataclass(frozen=True, eq=False)
class Slice:
    """A rectangle in the attributes' own units.

    Attributes
    ----------
    columns
        The attributes that run across and up.
    held
        (N,) a point of the slice's plane, which gives the levels of all other attributes.
    box
        (2, 2): [[left, right], [bottom, top]].
    """

    columns: tuple[int, int]
    held: Floats
    box: Floats

    @property
    def corners(self) -> Floats:
        """(4, 2), anticlockwise from the bottom left."""
        (left, right), (bottom, top) = self.box
        return np.array([[left, bottom], [right, bottom], [right, top], [left, top]])

    def same_as(self, other: "Slice") -> bool:
        """Whether both are the same rectangle, whichever of its plane's points each holds."""
        if self.columns != other.columns or not np.array_equal(self.box, other.box):
            return False
        return bool(lies_on(self.held[None], other.held, self.columns)[0])

    def lift(self, places: Floats) -> Floats:
        """The (P, N) points at (P, 2) places in the plane."""
        points = np.tile(self.held, (len(places), 1))
        points[:, self.columns] = places
        return points


@dataclass(frozen=True, eq=False)
class Grid:
    """`values[j, i]` is guaranteed at (`xs[i]`, `ys[j]`); it is infinite where nothing is."""

    slice: Slice
    xs: Floats
    ys: Floats
    values: Floats


def spans(project: Project, more: Floats | None = None, share: float = MARGIN) -> Floats:
    """(N, 2) each attribute's range over the table and any `more` points, plus a `share` of it."""
    points = np.vstack([*project.corners, *([] if more is None else [more])])
    low, high = points.min(axis=0), points.max(axis=0)
    margin = np.where(high > low, share * (high - low), project.scales / 2)
    # Rounding would swallow a margin that is tiny beside the levels themselves.
    margin = np.maximum(margin, NEGLIGIBLE * np.maximum(np.abs(low), np.abs(high)))
    return np.column_stack([low - margin, high + margin])


def favourable_points(envelope: Envelope) -> Floats:
    """(J, N) the rows, with each unknown cell at the end through which it vouches for others."""
    low, high = envelope.project.corners
    return np.where(envelope.problem.slopes.signs < 0, low, high)


def cautious_point(envelope: Envelope, row: int) -> Floats:
    """(N,) a row, with each unknown cell at its worse end. It is a place, and not a statement."""
    low, high = (end[row] for end in envelope.project.corners)
    return np.asarray(np.where(envelope.problem.slopes.signs < 0, high, low))


def nearest_words(project: Project, point: Floats) -> Floats:
    """The (N,) point with each attribute that has words at the nearest of them."""
    point = np.array(point)
    for column, attribute in enumerate(project.attributes):
        if levels := list(attribute.levels.values()):
            point[column] = levels[int(np.abs(np.subtract(levels, point[column])).argmin())]
    return point


def default_columns(project: Project) -> tuple[int, ...]:
    """The first two attributes that vary, with numbers before words; one if there is no other."""
    constant = np.ptp(np.vstack(project.corners), axis=0) == 0
    worded = [bool(each.levels) for each in project.attributes]
    return tuple(sorted(np.lexsort((worded, constant))[:2].tolist()))


def is_of_scenarios(envelope: Envelope) -> bool:
    """Whether there are more than two attributes, and any can take any other's place."""
    count = len(envelope.project.attributes)
    return count > 2 and any(len(groups) == count for groups in envelope.problem.symmetries)


def scenario_columns(envelope: Envelope, held: Floats) -> tuple[int, int]:
    """The scenarios in which an (N,) point does worst and best. No other two stand out."""
    order = np.argsort(-held if envelope.problem.slopes.signs[0] < 0 else held, kind="stable")
    return int(order[0]), int(order[-1])


def default_row(envelope: Envelope) -> int:
    """The alternative on offer with the best guarantee, at which a slice is held at first.

    Of several that tie, it is one with no unknown cell, if there is any. In a benchmark it is
    the unit furthest behind, as the best guarantee is merely that of the largest.
    """
    project, values = envelope.project, envelope.values
    observed = project.bounds(project.driving_bound)
    units = np.flatnonzero(np.isfinite(observed + project.points.sum(axis=1)) & (observed > 0))
    # Not `job_of`: a guess must not move the grids that scripts export from files with no job.
    if project.job == "benchmark" and len(units):
        ends = np.sort([observed[units], values[units]], axis=0)
        return int(units[(ends[0] / ends[1]).argmin()])
    order, ranks = envelope.order, envelope.ranks[envelope.order]
    best = order[ranks == ranks[(ranks > 0).argmax()]]
    return int(best[np.isnan(project.points[best]).any(axis=1).argmin()])


def default_slice(envelope: Envelope, columns: tuple[int, int] | None = None) -> Slice:
    """A slice through `default_row` that shows the whole table. It needs two attributes."""
    project = envelope.project
    held = cautious_point(envelope, default_row(envelope))
    usual = scenario_columns(envelope, held) if is_of_scenarios(envelope) else None
    across, up = columns or usual or default_columns(project)
    return Slice((across, up), held, spans(project)[[across, up]])


def lies_on(points: Floats, held: Floats, columns: Collection[int]) -> Bools:
    """Which of (P, N) points differ from `held` only in `columns`. The rest are projections."""
    others = np.delete(np.arange(len(held)), list(columns))
    return np.asarray((points[:, others] == held[others]).all(axis=1))


def axis_title(attribute: Attribute) -> str:
    return f"{attribute.name} ({attribute.unit})" if attribute.unit else attribute.name


def value_title(project: Project) -> str:
    """What the envelope's numbers are, for an axis or a colour bar."""
    if project.sign > 0:
        return f"Guaranteed {project.value_name or 'value'} (at least)"
    return f"Guaranteed {project.value_name or 'cost'} (at most)"


def held_sentence(
    project: Project,
    held: Floats,
    columns: Collection[int],
    written: Callable[[float], str] = number,
) -> str:
    """Where the attributes other than `columns` are held; empty if there are none."""
    levels = [
        f"{each.name} at {each.word(held[column]) or written(held[column])} {each.unit}".rstrip()
        for column, each in enumerate(project.attributes)
        if column not in columns
    ]
    return f"Holding {listed(levels, most=4)}." if levels else ""


def slice_sentence(
    envelope: Envelope,
    held: Floats,
    columns: Sequence[int],
    written: Callable[[float], str] = number,
) -> str:
    """What a picture along `columns` leaves out, and which of its places can be had."""
    project = envelope.project
    if is_of_scenarios(envelope):
        ends = tuple(columns) == scenario_columns(envelope, held)[: len(columns)]
        which = " and ".join(["the worst", "the best"][: len(columns)]) if ends else len(columns)
        others = np.delete(held, list(columns))
        return (
            f"This varies only {which} of {len(held):,} scenarios. The others are held, at "
            f"outcomes from {written(others.min())} to {written(others.max())}."
        )
    worded = [each.name for column in columns if (each := project.attributes[column]).levels]
    between = f"Nothing lies between the words of {listed(worded)}." if worded else ""
    return f"{held_sentence(project, held, columns, written)} {between}".strip()


def values_at(envelope: Envelope, points: Floats, monitor: Monitor | None = None) -> Floats:
    """`envelope(points)` for an analysis: on another backend if the named one cannot take it."""
    return envelope(points, monitor, insist=False)


def evaluate_grid(
    envelope: Envelope, plane: Slice, size: int = 41, monitor: Monitor | None = None
) -> Grid:
    """The envelope at `size` × `size` evenly spaced places, the edges included."""
    xs, ys = (np.linspace(low, high, size) for low, high in plane.box)
    places = np.stack(np.meshgrid(xs, ys), axis=-1)
    # Every other row runs backwards, so that each point is solved from its neighbour's answer.
    places[1::2] = places[1::2, ::-1]
    values = values_at(envelope, plane.lift(places.reshape(-1, 2)), monitor).reshape(size, size)
    values[1::2] = values[1::2, ::-1]
    return Grid(plane, xs, ys, values)
