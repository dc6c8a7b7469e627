"""Replaying the proof of one row's worth while another row's floor moves."""

from functools import cache
from math import inf

from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Source, Trace
from qcoe_desktop.engine.tolerance import TIE
from qcoe_desktop.model.arrays import Floats

_MOST_STEPS = 200
_LINK, _MIXTURE = int(Source.LINK), int(Source.MIXTURE)

#: A mixture: the rows in it that move, with their weights; what the rest adds; and its least.
_Mixture = tuple[list[tuple[int, float]], float, float]


class Replay:
    """The lower bound that a trace puts on the row `passed`, as the floor of `raised` moves.

    It is made of sums and minima of that floor, so it is concave and piecewise linear. A row
    stays fixed if it is worth no more than `before`, or rests on a bound.
    """

    def __init__(
        self,
        problem: Problem,
        worths: Floats,
        trace: Trace,
        before: Floats,
        raised: int,
        passed: int,
    ) -> None:
        worth, source, earlier = worths.tolist(), trace.sources.tolist(), before.tolist()

        @cache
        def mover(row: int) -> int:
            """The row that this one equals through links: a mixture, `raised`, or −1 if fixed."""
            while row != raised:
                if worth[row] <= earlier[row]:
                    return -1
                if source[row] != _LINK:
                    return row if source[row] == _MIXTURE else -1
                row = problem.links.worse.item(trace.links.item(row))
            return row

        self._raised, self._last = raised, mover(passed)
        #: Each mixture that moves, after those that it rests on.
        self._steps: dict[int, _Mixture] = {}
        begun: dict[int, _Mixture] = {}
        waiting = [self._last] if self._last >= 0 else []
        while waiting:
            row = waiting.pop()
            if row < 0:
                self._steps[~row] = begun[~row]
            elif row != raised and row not in begun:
                waiting.append(~row)  # which comes up once its grounds are done
                moving, rest, least = [], trace.predictions.item(row), inf
                mixed = zip(trace.partners[row].tolist(), trace.weights[row].tolist(), strict=True)
                for partner, weight in mixed:
                    if weight > 0 and (ground := mover(partner)) >= 0:
                        moving.append((ground, weight))
                        waiting.append(ground)
                        rest -= weight * worth[partner]
                    elif weight > 0 and worth[partner] < least:
                        least = worth[partner]
                begun[row] = moving, rest, least

    def release(self, ceiling: float) -> float:
        """The highest floor at which the bound keeps to `ceiling`; +∞ if rounding hides it.

        Newton's method from below never overshoots on a concave function, and ends exactly.
        """
        level = ceiling
        for _ in range(_MOST_STEPS if self._last >= 0 else 0):
            worth, rate = self._at(level)
            if rate <= 0:
                break
            step = (ceiling - worth) / rate
            if step <= TIE * max(abs(level), abs(ceiling)):
                return level + max(step, 0.0)
            level += step
        return inf

    def _at(self, level: float) -> tuple[float, float]:
        """The bound, and how fast it rises."""
        found = {self._raised: (level, 1.0)}
        for row, (moving, worth, least) in self._steps.items():
            lowest, rate = (least, 0.0), 0.0
            for each, weight in moving:
                ground = found[each]
                worth += weight * ground[0]
                rate += weight * ground[1]
                if ground < lowest:
                    lowest = ground
            found[row] = (worth, rate) if (worth, rate) < lowest else lowest
        return found[self._last]
