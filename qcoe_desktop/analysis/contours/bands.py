"""A slice's filled contours, ready to draw: round levels, exact polygons and places for labels."""

import math
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.level_sets import polygons
from qcoe_desktop.analysis.level_sets.sections import level_sets, steps
from qcoe_desktop.analysis.slices import Slice, default_slice, values_at
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import (
    NEGLIGIBLE,
)
from qcoe_desktop.model.arrays import Floats

MOST_LEVELS = 16
#: Distances as shares of the box.
_LABEL_ROOM, _CLEAR = 0.055, 0.04
_MOST_AVOIDED = 400


@dataclass(frozen=True, eq=False)
class Band:
    """Where a level is guaranteed. Each band lies within the one before, so paint them in order.

    Attributes
    ----------
    level
        A value. It is infinite for a first band, where something short of the next is guaranteed.
    shade
        Its place on the colour scale, from 0 for the worst band to 1 for the best.
    polygon
        (V, 2), convex, in the attributes' own units; empty if the level is not met in the box.
    lines
        The outline, as (V, 2) polylines without the edges of the box.
    label
        (2,) a clear place on the outline to write the level, if there is one.
    """

    level: float
    shade: float
    polygon: Floats
    lines: list[Floats]
    label: Floats | None


@dataclass(frozen=True, eq=False)
class Contours:
    """The bands of a slice, worst first. Outside the first one nothing is guaranteed."""

    slice: Slice
    bands: list[Band]

    @property
    def has_gap(self) -> bool:
        """Whether nothing is guaranteed somewhere in the box."""
        first = self.bands[0]
        return len(first.polygon) < 4 or bool(first.lines)


def round_levels(low: float, high: float, most: int = MOST_LEVELS) -> Floats:
    """At most `most` evenly spaced round numbers from `low` to `high`; only `high` if they meet."""
    if high - low <= NEGLIGIBLE * max(abs(low), abs(high)):
        return np.array([high])
    power = math.floor(math.log10((high - low) / most))
    for digits in (10, 20, 25, 50, 100, 200):
        step = digits * 10.0 ** (power - 1)
        counts = range(math.ceil(low / step - NEGLIGIBLE), math.floor(high / step + NEGLIGIBLE) + 1)
        if len(counts) <= most:
            break
    # Read from text, so that 0.3 is the very 0.3 that was typed as a bound.
    return np.array([float(f"{count * digits}e{power - 1}") for count in counts])


def contours(
    envelope: Envelope, plane: Slice | None = None, monitor: Monitor | None = None
) -> Contours:
    """The contours of a slice, by default `default_slice`.

    The levels span the table's values, so that colours keep their meaning from slice to slice.
    Only where that leaves the picture nearly blank do they span the box's own values.
    """
    plane, monitor = plane or default_slice(envelope), monitor or Monitor()
    sign, stepped = envelope.project.sign, envelope.problem.slopes.is_cone
    known = envelope.solution.worths[np.isfinite(envelope.solution.worths)]
    worths = _levels(envelope, known.min(), known.max())
    found = level_sets(envelope, plane, worths, monitor.part(0.0, 0.7))
    if _crossing(found, plane) < 3:
        # A quasiconcave function is at its lowest in a corner.
        low = float((sign * values_at(envelope, plane.lift(plane.corners), monitor)).min())
        unmet = [worth for worth, each in zip(worths, found, strict=True) if not len(each)]
        high = min([known.max(), *unmet])
        if low == -np.inf and (stepped or high > known.min()):
            low = known.min()
        if -np.inf < low < high:
            finer = _levels(envelope, low, high)
            closer = level_sets(envelope, plane, finer, monitor.part(0.7, 1.0))
            if _crossing(closer, plane) > _crossing(found, plane):
                worths, found = finer, closer
    if stepped and worths[1] <= known.min():  # nothing lies between no guarantee and the first step
        worths, found = worths[1:], found[1:]
    outlines = [polygons.inner_lines(polygon, plane.box) for polygon in found]
    labels = _label_places(
        outlines, worths, plane, np.mean(envelope.project.corners, axis=0)[:, plane.columns]
    )
    shades = np.linspace(0, 1, len(worths)).tolist() if len(worths) > 1 else [0.5]
    levels = (sign * worths + 0.0).tolist()
    return Contours(plane, list(map(Band, levels, shades, found, outlines, labels)))


def _levels(envelope: Envelope, low: float, high: float) -> Floats:
    """−∞, then the steps themselves if there are few enough, or else round worths."""
    if envelope.problem.slopes.is_cone:
        taken = steps(envelope)
        taken = taken[(low <= taken) & (taken <= high)]
        if 0 < len(taken) <= MOST_LEVELS:
            return np.append(-np.inf, taken)
    return np.append(-np.inf, round_levels(low, high))


def _crossing(found: list[Floats], plane: Slice) -> int:
    """How many different contours run through the box."""
    return len({each.tobytes() for each in found if polygons.inner_lines(each, plane.box)})


def _label_places(
    outlines: list[list[Floats]], worths: Floats, plane: Slice, avoided: Floats
) -> list[Floats | None]:
    """Places clear of the edges, the alternatives and each other, and near one another.

    The best level chooses first, since where contours coincide it is the one that holds.
    """
    corner, size = plane.box[:, 0], np.ptp(plane.box, axis=1)
    avoided = (avoided[:_MOST_AVOIDED] - corner) / size
    taken: list[Floats] = []
    better = np.empty((0, 2))
    places: list[Floats | None] = []
    for lines, worth in zip(outlines[::-1], worths[::-1], strict=True):
        places.append(None)
        if not lines or worth == -np.inf:
            continue
        along = np.vstack([_along((line - corner) / size) for line in lines])
        edge = np.minimum(along, 1 - along).min(axis=1)
        usable = (edge > 0.025) & (_distance(along, np.array(taken)) > _LABEL_ROOM)
        usable &= _distance(along, better) > 0.008
        better = np.vstack([better, along])
        if usable.any():
            clear = np.minimum(np.minimum(_distance(along, avoided), edge), _CLEAR)
            away = _distance(along, taken[-1] if taken else np.full(2, 0.5))
            taken.append(along[np.where(usable, clear - 0.03 * away, -np.inf).argmax()])
            places[-1] = corner + taken[-1] * size
    return places[::-1]


def _along(line: Floats) -> Floats:
    """Closely and evenly spaced places on a polyline in the unit square."""
    lengths = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
    marks = np.linspace(0, lengths[-1], 3 + int(lengths[-1] / 0.01))
    return np.column_stack([np.interp(marks, lengths, each) for each in line.T])


def _distance(places: Floats, others: Floats) -> Floats:
    """From each place to the nearest of the others."""
    gaps = places[:, None] - others.reshape(-1, 2)
    return np.asarray(np.hypot(gaps[..., 0], gaps[..., 1]).min(axis=1, initial=np.inf))
