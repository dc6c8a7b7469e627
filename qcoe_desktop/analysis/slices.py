"""Flat cuts through the attributes, for drawing: two of them vary and the others are held."""

from collections.abc import Callable, Collection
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
    points = project.points if more is None else np.vstack([project.points, more])
    low, high = points.min(axis=0), points.max(axis=0)
    margin = np.where(high > low, share * (high - low), project.scales / 2)
    # Rounding would swallow a margin that is tiny beside the levels themselves.
    margin = np.maximum(margin, NEGLIGIBLE * np.maximum(np.abs(low), np.abs(high)))
    return np.column_stack([low - margin, high + margin])


def default_columns(project: Project) -> tuple[int, ...]:
    """The first two attributes that vary, or failing that any; only one if there is no other."""
    constant = np.ptp(project.points, axis=0) == 0
    return tuple(sorted(np.argsort(constant, kind="stable")[:2].tolist()))


def default_row(envelope: Envelope) -> int:
    """The alternative on offer with the best guarantee, at which a slice is held at first."""
    return int(envelope.order[(envelope.ranks[envelope.order] > 0).argmax()])


def default_slice(envelope: Envelope, columns: tuple[int, int] | None = None) -> Slice:
    """A slice through `default_row` that shows the whole table. It needs two attributes."""
    project = envelope.project
    across, up = columns or default_columns(project)
    held = project.points[default_row(envelope)]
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
        f"{each.name} at {written(held[column])} {each.unit}".rstrip()
        for column, each in enumerate(project.attributes)
        if column not in columns
    ]
    return f"Holding {listed(levels, most=4)}." if levels else ""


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
