"""The few rows that a linear solver holds at a time, centred and scaled for it."""

import math
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.engine.lp.solver import LinearSolverFactory
from qcoe_desktop.engine.tolerance import (
    ROUNDING,
    reach_slack,
)
from qcoe_desktop.model.arrays import Floats, Ints


@dataclass(frozen=True)
class Units:
    """The origin and size of each part's coordinate, and of worth, as a solver sees them.

    `noise` is what its own tolerance may do to a worth, however close together the worths.
    With `by_row`, each row is given its slack for reaching the origin, and scaled to size 1.
    """

    centre: Floats
    spread: Floats
    top: float
    worth: float
    noise: float = 0.0
    by_row: bool = False


@dataclass
class Candidate:
    """A solver's answer in the problem's own units, not yet checked.

    `weights` (summing to 1) go with the support points at `positions`, whose split images are
    `points`. `multipliers` go with the rules.
    """

    parts: Floats
    positions: Ints
    points: Floats
    weights: Floats
    multipliers: Floats


class WorkingSet:
    """A linear solver that keeps the rows most recently of use, since each row slows each call."""

    def __init__(
        self, factory: LinearSolverFactory, rules: Floats, limits: Floats, units: Units
    ) -> None:
        self._units = units
        self._to_slope = units.worth / units.spread
        scaled = rules * self._to_slope
        sizes = np.abs(scaled).max(axis=1, initial=0.0)
        self._solver = factory(scaled / sizes[:, None], limits / sizes)
        self._to_multiplier = units.worth / sizes
        self._room = 3 * len(units.centre) + 4
        self._positions: list[int] = []  # -1 for an empty slot
        self._points: list[Floats] = []
        self._slots: dict[tuple[int, bytes], int] = {}
        self._used: list[int] = []
        self._sizes: dict[int, float] = {}
        self._round = 0

    def begin(self, count: int) -> bool:
        """Start a prediction from the first `count` support points. True if any row is held."""
        self._round += 1
        if max(self._positions, default=-1) >= count:
            for slot, position in enumerate(self._positions):
                if position >= count:
                    self._solver.clear_row(slot)
                    del self._slots[position, self._points[slot].tobytes()]
                    self._positions[slot], self._used[slot] = -1, 0
        return max(self._positions, default=-1) >= 0

    def add(self, position: int, point: Floats, worth: float) -> bool:
        """Hold a row. False if it was held already, so the solver cannot do better."""
        key = position, point.tobytes()
        if key in self._slots:
            self._used[self._slots[key]] = self._round
            return False
        oldest = min(self._used, default=self._round)
        # A row that served in this prediction is never dropped, so adding rows must end.
        if oldest == 0 or (len(self._used) >= self._room and oldest < self._round):
            slot = self._used.index(oldest)
            self._slots.pop((self._positions[slot], self._points[slot].tobytes()), None)
            self._positions[slot], self._points[slot] = position, point
            self._used[slot] = self._round
        else:
            slot = len(self._used)
            self._positions.append(position)
            self._points.append(point)
            self._used.append(self._round)
        self._slots[key] = slot
        units = self._units
        scaled = (point - units.centre) / units.spread
        if units.by_row:
            scaled -= reach_slack(point, units.centre) / units.spread / 2
            self._sizes[slot] = float(np.abs(scaled).max()) or 1.0
            scaled /= self._sizes[slot]
        self._solver.set_row(slot, scaled.tolist(), (worth - units.top) / units.worth)
        return True

    def minimise(self, point: Floats) -> Candidate | None:
        """Solve at a split point, over the rows held."""
        units = self._units
        answer = self._solver.minimise(((point - units.centre) / units.spread).tolist())
        if answer is None or not math.isfinite(sum(map(sum, answer))):
            return None
        slots = [
            slot
            for slot, weight in enumerate(answer.weights)
            if weight > ROUNDING and self._positions[slot] >= 0
        ]
        if not slots:
            return None
        for slot in slots:
            self._used[slot] = self._round
        weights = [answer.weights[slot] / self._sizes.get(slot, 1.0) for slot in slots]
        total = sum(weights)
        return Candidate(
            np.maximum(answer.parts, 0.0) * self._to_slope,
            np.array([self._positions[slot] for slot in slots]),
            np.array([self._points[slot] for slot in slots]),
            np.array([weight / total for weight in weights]),
            np.maximum(answer.multipliers, 0.0) * (self._to_multiplier / total),
        )
