"""Each unit's efficiency, peers and targets."""

from dataclasses import dataclass, replace

import numpy as np

from qcoe_desktop.analysis.efficiency import wording
from qcoe_desktop.analysis.efficiency.outliers import Outlier, outliers
from qcoe_desktop.analysis.efficiency.scaling import RaySearch, Scaled
from qcoe_desktop.analysis.efficiency.shortfalls import Shortfalls, shortfalls
from qcoe_desktop.analysis.efficiency.units import Unit
from qcoe_desktop.analysis.remembering import consistent_envelope, remembered
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.solution import Source
from qcoe_desktop.model.project import Project


@dataclass(frozen=True, eq=False, kw_only=True)
class Benchmark:
    """The answer of the Benchmark job.

    Attributes
    ----------
    units
        Every real row, in the project's order.
    frontier
        The names of the units that nothing shows could do better.
    outliers
        Those that alone lift many others.
    headline, sentence, notes
        The answer in words, and what to beware of.
    """

    units: tuple[Unit, ...]
    frontier: tuple[str, ...]
    outliers: tuple[Outlier, ...]
    headline: str
    sentence: str
    notes: tuple[str, ...]

    def unit(self, name: str | None) -> Unit | None:
        return next((each for each in self.units if each.name == name), None)


def benchmark(source: Envelope | Project, monitor: Monitor | None = None) -> Benchmark:
    """Compare each unit's observed value, its driving bound, with what the others show possible.

    A project is solved first. Statements that clash raise `InputError`.
    """
    monitor = monitor or Monitor()
    envelope = consistent_envelope(source, monitor)
    return remembered(envelope, "benchmark", lambda: _benchmark(envelope, monitor), monitor)


def overview(envelope: Envelope, monitor: Monitor) -> Benchmark:
    """All but the input efficiencies, peers and targets, which take far longer."""

    def work() -> Benchmark:
        found = shortfalls(consistent_envelope(envelope, monitor))
        headline, sentence = wording.answer(envelope.project, found)
        flagged = outliers(envelope, found, monitor)
        return Benchmark(
            units=tuple(_unit(envelope.project, found, at) for at in range(len(found.rows))),
            frontier=tuple(envelope.project.names[row] for row in found.frontier),
            outliers=flagged,
            headline=headline,
            sentence=sentence,
            notes=wording.notes(envelope, found, flagged),
        )

    return remembered(envelope, "overview", work, monitor)


def _benchmark(envelope: Envelope, monitor: Monitor) -> Benchmark:
    summary, found = overview(envelope, monitor.part(0.0, 0.1)), shortfalls(envelope)
    search, scaled, units = RaySearch(envelope, monitor), Scaled.of(envelope), {}
    for done, at in enumerate(np.argsort(envelope.problem.floors[found.rows]).tolist()):
        monitor.report(0.1 + 0.9 * done / len(found.rows), "Finding peers")
        units[at] = _with_peers(summary.units[at], envelope, scaled, search)
    return replace(summary, units=tuple(units[at] for at in range(len(units))))


def _unit(project: Project, found: Shortfalls, at: int) -> Unit:
    row, ratio, gap = int(found.rows[at]), float(found.ratios[at]), float(found.gaps[at])
    return Unit(
        name=project.names[row],
        row=row,
        observed=float(found.observed[at]),
        value=float(found.values[at]),
        shortfall=None if np.isnan(gap) else gap,
        on_frontier=bool(gap == 0 and found.known[at]),
        output_efficiency=None if np.isnan(ratio) else ratio,
        output_word=wording.why_no_ratio(project, found, at),
    )


def _with_peers(unit: Unit, envelope: Envelope, scaled: Scaled, search: RaySearch) -> Unit:
    project, problem = envelope.project, envelope.problem
    levels = project.points[unit.row]
    if unit.shortfall is None or np.isnan(levels).any():
        return replace(unit, input_word=unit.output_word)
    word = wording.why_not_scaled(levels[scaled.columns], scaled)
    best = None if word else search.furthest(problem.points[unit.row], problem.floors[unit.row])
    if best is None:
        word = word or ("no limit" if scaled.grown else "needs no inputs")
        return replace(unit, input_word=word, peers=_holding_up(envelope, unit))
    factor, weights = best
    if factor == 1 and unit.on_frontier:
        weights = {unit.row: 1.0}
    peers = {project.names[row]: weight for row, weight in weights.items()}
    if factor == 1 and unit.shortfall and envelope.trace.sources[unit.row] == Source.MIXTURE:
        peers = _holding_up(envelope, unit)  # many mixtures tie here, and this one yields most
    targets = np.where(scaled.columns, factor * levels, levels)
    return replace(
        unit,
        input_efficiency=1 / factor if scaled.grown else factor,
        peers=peers,
        targets=dict(zip(project.attribute_names, targets.tolist(), strict=True)),
    )


def _holding_up(envelope: Envelope, unit: Unit) -> dict[str, float]:
    """The peers of a unit that cannot be scaled: those that its guaranteed value rests on."""
    trace, names = envelope.trace, envelope.project.names
    if unit.on_frontier:
        return {unit.name: 1.0}
    grounds, partners = envelope.grounds(unit.row), trace.partners[unit.row]
    if len(grounds) == 1:
        return {names[grounds[0]]: 1.0}
    peers = {names[row]: float(trace.weights[unit.row][partners == row].sum()) for row in grounds}
    return dict(sorted(peers.items(), key=lambda peer: -peer[1]))
