"""Units that alone account for much of many others' shortfalls, as a mistyped figure would."""

from dataclasses import dataclass, replace

import numpy as np

from qcoe_desktop.analysis.efficiency.shortfalls import Shortfalls
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor

#: A unit is flagged if, without it, so many of the others lose at least half of their shortfall.
_FEWEST, _SHARE = 3, 0.2
#: So many are tried: those that most values rest on.
_TRIED = 6


@dataclass(frozen=True, kw_only=True)
class Outlier:
    """Without the observed value of `name`, each of `lifted` falls short by half or less."""

    name: str
    lifted: tuple[str, ...]


def outliers(envelope: Envelope, found: Shortfalls, monitor: Monitor) -> tuple[Outlier, ...]:
    """Each suspect is left out in turn, and the rest solved again. The strongest comes first."""
    project, problem, trace = envelope.project, envelope.problem, envelope.trace
    short, gaps = found.rows[found.short], found.gaps[found.short]
    enough = max(_FEWEST, _SHARE * (np.isfinite(found.observed).sum() - 1))
    uses = np.bincount(
        trace.partners[short][trace.weights[short] > 0], minlength=len(project.names)
    )
    uses = np.where(np.isin(np.arange(len(uses)), found.rows), uses, 0)
    suspects = [row for row in np.argsort(-uses, kind="stable")[:_TRIED] if uses[row] >= enough]
    solver, flagged = envelope.solver(len(suspects)), []
    for index, row in enumerate(suspects):
        floors = problem.floors.copy()
        floors[row] = -np.inf
        part = monitor.part(index / len(suspects), (index + 1) / len(suspects), "Checking peers")
        worths = solver.solve(replace(problem, floors=floors), part).worths
        lifted = short[(worths[short] - problem.floors[short] <= gaps / 2) & (short != row)]
        if len(lifted) >= enough:
            names = tuple(project.names[each] for each in lifted)
            flagged.append(Outlier(name=project.names[row], lifted=names))
    return tuple(sorted(flagged, key=lambda each: -len(each.lifted)))
