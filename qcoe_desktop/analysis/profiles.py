"""The guaranteed value along one attribute, and how it depends on the steepest change."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.derived_problems import at_steepness
from qcoe_desktop.analysis.level_sets.sections import Cutter, steps
from qcoe_desktop.analysis.slices import cautious_point, default_row, spans, values_at
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.wording import number

_FIRST_SAMPLES, _HALVINGS = 65, 10
#: A stretch is halved until it bends by less than this share of the profile's height.
_STRAIGHT = 2e-4


@dataclass(frozen=True, eq=False)
class Profile:
    """A polyline through (`xs`, `values`), which leaves out where nothing is guaranteed.

    A step is two vertices with the same x. `current` marks the project's own steepest change.
    Where `consistent` is false no function fits, and the line guarantees nothing.
    """

    lipschitz: float | None
    current: bool
    consistent: bool
    xs: Floats
    values: Floats

    @property
    def label(self) -> str:
        name = "No limit" if self.lipschitz is None else f"L = {number(self.lipschitz, 4)}"
        if not self.consistent:
            return f"{name} (conflicts with the bounds)"
        return f"{name} (in force)" if self.current else name


def variants(
    envelope: Envelope, constants: Sequence[float] | None = None, monitor: Monitor | None = None
) -> list[Envelope]:
    """The envelope itself and its like under other steepest changes (+∞ for none), ascending.

    By default these are a few round ones on either side of its own, less any that conflict.
    """
    monitor = monitor or Monitor()
    own = envelope.problem.slopes.steepness
    wanted = sorted({own, *(_neighbours(envelope) if constants is None else constants)})
    found = []
    for index, steepness in enumerate(wanted):
        variant = envelope
        if steepness != own:
            part = monitor.part(index / len(wanted), (index + 1) / len(wanted))
            variant = at_steepness(envelope, steepness, part, len(wanted) - 1)
        if variant is envelope or constants is not None or variant.consistent:
            found.append(variant)
    return found


def _neighbours(envelope: Envelope) -> list[float]:
    middle, factors = envelope.lipschitz, (0.5, 2.0, 5.0)
    if not middle:
        worths = envelope.solution.worths
        rise = float(np.ptp(worths[np.isfinite(worths)])) or 1.0
        middle = rise / (float(np.ptp(envelope.problem.points, axis=0).max()) or 1.0)
        factors = (2.0, 5.0, 20.0)
    return [float(f"{middle * factor:.2g}") for factor in factors]


def profiles(
    envelope: Envelope,
    column: int,
    held: Floats | None = None,
    span: Floats | None = None,
    compared: Sequence[Envelope] | None = None,
    monitor: Monitor | None = None,
) -> list[Profile]:
    """One profile for each of `compared` (by default `variants(envelope)`).

    The attribute runs over the (2,) `span`, by default the table's. The others stay as in the
    (N,) point `held`, by default `default_row`.
    """
    project, monitor = envelope.project, monitor or Monitor()
    origin = np.array(cautious_point(envelope, default_row(envelope)) if held is None else held)
    origin[column] = 0.0
    span = spans(project)[column] if span is None else span
    compared = compared or variants(envelope, None, monitor.part(0.0, 0.0))
    direction = np.eye(len(origin))[column]
    found = []
    for index, each in enumerate(compared):
        part = monitor.part(index / len(compared), (index + 1) / len(compared), "Tracing profiles")
        trace = _staircase if each.problem.slopes.is_cone else _curve
        xs, values = trace(each, origin, direction, span, part)
        found.append(Profile(each.lipschitz, each is envelope, each.consistent, xs, values))
    return found


def _staircase(
    envelope: Envelope, origin: Floats, direction: Floats, span: Floats, monitor: Monitor
) -> tuple[Floats, Floats]:
    """Each step holds over an interval inside the last one's. Climb from both ends at once."""
    basis, sizes = np.array([direction, 0 * direction]), np.array([np.ptp(span), 0.0])
    cutter = Cutter(envelope, origin, basis, sizes, monitor)
    interval, levels, index = np.column_stack([span, [0.0, 0.0]]), steps(envelope), 0
    rising: list[tuple[float, float]] = []
    falling: list[tuple[float, float]] = []
    while index < len(levels) and len(interval := cutter.within(interval, levels[index])):
        monitor.report(index / len(levels), "")
        # The ends may miss the level by rounding, or be worth much more: most steps lie elsewhere.
        worth = max(levels[index], min(map(cutter.worth, interval)))
        for side, x in ((rising, interval[:, 0].min()), (falling, interval[:, 0].max())):
            if side and side[-1][0] == x:
                side.pop()
            elif side:
                side.append((x, side[-1][1]))
            side.append((x, worth))
        index = int(np.searchsorted(levels, worth, side="right"))
    xs, worths = np.array(rising + falling[::-1]).reshape(-1, 2).T
    return xs, envelope.project.sign * worths + 0.0


def _curve(
    envelope: Envelope, origin: Floats, direction: Floats, span: Floats, monitor: Monitor
) -> tuple[Floats, Floats]:
    """Exact values, ever closer together around each bend of the piecewise linear profile."""

    def at(xs: Floats) -> Floats:
        return values_at(envelope, origin + np.outer(xs, direction), monitor.part(0.5, 0.5))

    xs = np.linspace(span[0], span[1], _FIRST_SAMPLES)
    values = at(xs)
    doubtful = np.arange(len(xs) - 1)
    for _ in range(_HALVINGS):
        middles = (xs[doubtful] + xs[doubtful + 1]) / 2
        found, chords = at(middles), (values[doubtful] + values[doubtful + 1]) / 2
        finite = values[np.isfinite(values)]
        allowed = (
            _STRAIGHT * np.ptp(finite) + NEGLIGIBLE * np.abs(finite).max() if len(finite) else 0.0
        )
        bent = ~np.isclose(found, chords, rtol=0, atol=allowed)
        bent |= np.isfinite(values[doubtful]) != np.isfinite(values[doubtful + 1])
        xs, values = np.insert(xs, doubtful + 1, middles), np.insert(values, doubtful + 1, found)
        firsts = (doubtful + np.arange(len(doubtful)))[bent]
        doubtful = np.sort(np.concatenate([firsts, firsts + 1]))
    guaranteed = np.isfinite(values)
    return xs[guaranteed], values[guaranteed]
