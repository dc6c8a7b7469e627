"""The mix with the highest guarantee, beside equal shares and the best single row."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.allocation import wording
from qcoe_desktop.analysis.allocation.search import Blend, MixSearch
from qcoe_desktop.analysis.allocation.shares import Shares
from qcoe_desktop.analysis.remembering import consistent_envelope, remembered
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.annotations import MixLimits
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Project


@dataclass(frozen=True, eq=False, kw_only=True)
class Rival:
    """A way to allocate: its (N,) levels, its guarantee, and whether the limits allow it."""

    name: str
    point: Floats
    value: float
    allowed: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Mix:
    """The answer of the Allocate job.

    Attributes
    ----------
    shares
        Of every row on offer, by name and in the project's order. Empty if no mix within the
        limits is guaranteed anything.
    point, value
        Its (N,) levels, with unknown cells at their unfavourable ends, and their guarantee.
    equal, single
        Equal shares, and the one row with the best guarantee.
    headline, sentence, reason, notes
        The answer, how it compares, why it has its guarantee, and what to beware of.
    """

    shares: Mapping[str, float]
    point: Floats | None
    value: float
    equal: Rival
    single: Rival
    headline: str
    sentence: str
    reason: str
    notes: tuple[str, ...]

    @property
    def held(self) -> list[tuple[str, float]]:
        """The shares that are not zero, the largest first."""
        return sorted(((n, s) for n, s in self.shares.items() if s), key=lambda each: -each[1])

    @property
    def compared(self) -> list[Rival]:
        """The mix, if there is one, and its two rivals."""
        if self.point is None:
            return [self.equal, self.single]
        own = Rival(name="Best mix", point=self.point, value=self.value, allowed=True)
        return [own, self.equal, self.single]


def best_mix(
    source: Envelope | Project, limits: MixLimits | None = None, monitor: Monitor | None = None
) -> Mix:
    """The shares of the rows on offer whose blend has the best guarantee.

    A project is solved first. The limits are by default the project's own. Limits that no mix
    fits, and statements that clash, raise `InputError`.
    """
    monitor = monitor or Monitor()
    envelope = consistent_envelope(source, monitor)
    shares = Shares.of(envelope.project, limits or envelope.project.mix)
    key = "mix", shares.low.tobytes(), shares.high.tobytes()
    return remembered(envelope, key, lambda: _best_mix(envelope, shares, monitor), monitor)


def _best_mix(envelope: Envelope, shares: Shares, monitor: Monitor) -> Mix:
    project, rows = envelope.project, shares.rows
    search, worths = MixSearch(envelope, shares, monitor), envelope.solution.worths[rows]
    points = envelope.problem.unfavourable[rows] * project.scales
    best = search.best()
    if len(whole := shares.whole):
        # What is stated of a row with unknown cells holds of it, though not of its corner.
        at = int(whole[worths[whole].argmax()])
        if worths[at] - NEGLIGIBLE * abs(worths[at]) > (best.worth if best else -np.inf):
            best = Blend(np.eye(1, len(rows), at)[0], points[at], float(worths[at]), {})
    even, top = search.blend(np.full(len(rows), 1 / len(rows))), int(worths.argmax())
    equal = Rival(
        name="Equal shares",
        point=even.point,
        value=project.sign * even.worth + 0.0,
        allowed=shares.allow(even.shares),
    )
    single = Rival(
        name=project.names[rows[top]],
        point=points[top],
        value=float(envelope.values[rows[top]]),
        allowed=top in whole,
    )
    words = wording.MixWords(envelope, shares)
    names = (project.names[row] for row in rows)
    return Mix(
        shares=dict(zip(names, best.shares.tolist(), strict=True)) if best else {},
        point=best.point if best else None,
        value=project.sign * (best.worth if best else -np.inf) + 0.0,
        equal=equal,
        single=single,
        headline=words.headline(best),
        sentence=words.comparison(best, equal.value, single.name, single.value),
        reason=words.reason(best),
        notes=words.notes(best),
    )
