"""The search for the best mix. More support points lift a mixture but lower its cap, so bisect."""

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.allocation.programme import Found, MixProgramme
from qcoe_desktop.analysis.allocation.shares import Shares
from qcoe_desktop.analysis.level_sets.proofs import weights_by_row
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.lp.general import SOLVER
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import AGREEMENT, CONFIRMATION, NEGLIGIBLE
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import SolveError


@dataclass(frozen=True, eq=False)
class Blend:
    """The (R,) shares of the rows on offer, their (N,) levels, and the worth that the engine gives.

    `grounds` holds the weights of the rows that prove that worth.
    """

    shares: Floats
    point: Floats
    worth: float
    grounds: dict[int, float]


class MixSearch:
    def __init__(self, envelope: Envelope, shares: Shares, monitor: Monitor) -> None:
        self._envelope, self._shares, self._monitor = envelope, shares, monitor
        self._support = envelope.solution.support
        self._worths = envelope.solution.worths[self._support]
        self._points = envelope.problem.unfavourable[shares.rows]
        self._interpolator = envelope.interpolator(monitor)
        #: Worths closer than this are the same. A step envelope takes only stated values.
        size = float(np.ptp(self._worths)) + AGREEMENT * float(np.abs(self._worths).max(initial=0))
        self._size = 0.0 if envelope.problem.slopes.is_cone else size

    def blend(self, shares: Floats) -> Blend:
        """What the engine proves of these shares."""
        point = shares @ self._points
        worth, proof = self._interpolator.evaluate(point)
        grounds = weights_by_row(self._support, proof) if proof else {}
        return Blend(shares, point * self._envelope.project.scales, worth, grounds)

    def best(self) -> Blend | None:
        """The mix of highest worth, and then with most to spare. None if none has any."""
        self._envelope.solver().ran_elsewhere("The search for a mix", SOLVER, "no backend takes it")
        programme = MixProgramme(self._envelope, self._shares, self._monitor)
        worths, stepped = self._worths, self._envelope.problem.slopes.is_cone
        # Tied points enter together.
        counts = np.flatnonzero(np.diff(worths, append=-np.inf) < 0) + 1
        best, level, low, high = None, -np.inf, 0, len(counts) - 1
        while low <= high:
            done = 1 - np.log(high - low + 2) / np.log(len(counts) + 1)
            self._monitor.report(done, "Finding the best mix")
            middle = (low + high) // 2
            count, cap = int(counts[middle]), float(worths[counts[middle] - 1])
            found = programme.safest(count, cap) if stepped else programme.highest(count)
            worth = -np.inf if found is None else min(found.best, cap)
            if stepped and found is not None:
                # Only the engine can tell a mix that touches a step from one that misses it.
                near = found.best > -CONFIRMATION and self._confirmed(found, cap)
                worth = cap if near else -np.inf
            if worth > level:
                best, level = found, worth
            low, high = (low, middle - 1) if worth >= cap else (middle + 1, high)
        if best is None:
            return None
        capped = np.flatnonzero(np.abs(worths - level) <= NEGLIGIBLE * self._size)
        if len(capped) and not stepped:
            safest = programme.safest(int(capped[-1]) + 1, min(level, worths[capped[-1]]))
            if safest and (blend := self._confirmed(safest, level, NEGLIGIBLE)):
                return blend
        if blend := self._confirmed(best, level):
            return blend
        raise SolveError(
            "The best mix could not be confirmed against the envelope. "
            "Round the data, or change a limit on the shares slightly."
        )

    def _confirmed(self, found: Found, level: float, share: float = CONFIRMATION) -> Blend | None:
        """The mix with a solver's rounding taken out, if the engine agrees that it has `level`."""
        slack = share * max(self._size, self._worths[0] - level) if self._size else 0.0
        tidy = self._shares.tidied(found.shares)
        for shares in (
            tidy.round(12),
            tidy,
            found.shares.clip(self._shares.low, self._shares.high),
        ):
            if (blend := self.blend(shares / shares.sum())).worth >= level - slack:
                return blend
        return None
