"""Who is chosen, and the order of the rest: proved where it is, and likely elsewhere."""

from collections.abc import Sequence
from dataclasses import replace
from graphlib import TopologicalSorter
from heapq import heappop, heappush

import numpy as np

from qcoe_desktop.analysis.advice.advising import Advice
from qcoe_desktop.analysis.choice.elimination import Elimination
from qcoe_desktop.analysis.choice.questions import Interview, interview
from qcoe_desktop.analysis.choice.ranges import Ranges
from qcoe_desktop.analysis.choice.story.account import Basis, Footing, Recommendation, Standing
from qcoe_desktop.analysis.preferences.answers import Said, links_of
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.arrays import Ints

#: Proofs are looked for this far down the order, or as far as the project's own places.
_PLACES_TRIED = 12


def choose(
    envelope: Envelope, asked: Interview, ranges: Ranges | None, advice: Advice
) -> tuple[Basis, tuple[str, ...]]:
    """What is proved; or else the likeliest contender; or, before any answer, the safest."""
    project = envelope.project
    if asked.settled:
        return Basis.SETTLED, tuple(asked.contenders)
    running = np.array([project.row_of[name] for name in asked.contenders], dtype=np.intp)
    basis, rows = _safest(envelope, ranges, running)
    safest = tuple(project.names[row] for row in rows)
    if not len(envelope.problem.links):
        return basis, safest
    likeliest = (next(filter(set(asked.contenders).__contains__, advice.order)),)
    agreed = basis is Basis.LEAST_REGRET and safest == likeliest and not advice.sure
    return basis if agreed else Basis.LIKELY, likeliest


def proved_without(found: Recommendation, answers: Sequence[Said], monitor: Monitor) -> bool:
    """Whether the choice is proved with these answers left out."""
    envelope = found.solved
    project, links = envelope.project, envelope.problem.links
    kept = ~np.any([links_of(links, each) for each in answers], axis=0)
    fewer = replace(envelope.problem, links=links.subset(kept))
    ties = Elimination(fewer, envelope.solver(), monitor).contenders(project.on_offer)
    return len(ties) == 1 and {project.row_of[name] for name in found.choice} <= set(ties[0])


def order_of(found: Recommendation, monitor: Monitor) -> tuple[Standing, ...]:
    """Everything on offer, for an account whose choice is made."""
    envelope, asked, advice = found.solved, found.interview, found.advice
    assert asked is not None
    assert advice is not None
    project, first = envelope.project, found.choice
    places: dict[str, tuple[int, Footing]] = {}
    if found.basis is Basis.SETTLED:
        top = max(_PLACES_TRIED, project.places)
        registry, solver = envelope.registry, envelope.solver()
        deeper = interview(project, top=top, monitor=monitor, registry=registry, solver=solver)
        for tie in deeper.ranked:
            places |= dict.fromkeys(tie, (len(places) + 1, "proved"))
        # A probable slip does not keep the estimate's runner-up from the next place.
        running = set(advice.order if found.doubted else deeper.open) - set(places)
        first = tuple(filter(running.__contains__, advice.order))[:1]
    elif not len(envelope.problem.links):
        places = dict.fromkeys(first, (1, "safest"))
    for name in (*first, *_heeding_answers(found)):
        places.setdefault(name, (len(places) + 1, "likely"))
    running = set(asked.contenders)
    return tuple(
        Standing(
            row=project.row_of[name],
            name=name,
            place=place,
            footing=footing,
            contender=None if found.contradictions else name in running,
            chance=advice.chances[name],
            place_chance=sum(advice.places[name][place - 1 : place]),
        )
        for name, (place, footing) in places.items()
    )


def order_note(order: Sequence[Standing]) -> str:
    """Why a row stands above one with a better chance of being the best; empty if none does."""
    chances = np.array([each.chance for each in order]).round(2)
    passed = np.flatnonzero(chances < np.maximum.accumulate(chances[::-1])[::-1])
    estimated = [order[at] for at in passed.tolist() if order[at].footing != "proved"]
    said = []
    if any(each.footing == "safest" for each in estimated):
        said.append("With no answers yet, the safest comes first, and not the likeliest.")
    if any(each.place > 1 for each in estimated):
        said.append("Later places go by likely value, so a long shot can be below a steadier one.")
    return " ".join(said)


def _heeding_answers(found: Recommendation) -> list[str]:
    """The estimate's order, with none put above one that beat it, unless that answer is doubted."""
    advice, links, names = found.advice, found.solved.problem.links, found.solved.project.names
    assert advice is not None
    clashing = found.contradictions
    if (clashing and clashing.more) or not links.strict.any():
        return list(advice.order)
    # Without the suspects the answers agree, so they go round in no circle.
    doubted = {*advice.doubted, *(each.suspect.pair for each in clashing or ())}
    ends = zip(links.better[links.strict].tolist(), links.worse[links.strict].tolist(), strict=True)
    sorter = TopologicalSorter[str](dict.fromkeys(advice.order, ()))
    for better, worse in {(names[a], names[b]) for a, b in ends} - doubted:
        sorter.add(worse, better)
    sorter.prepare()
    places = {name: place for place, name in enumerate(advice.order)}
    free: list[tuple[int, str]] = []
    order = []
    while sorter.is_active():
        for name in sorter.get_ready():  # what is not on offer only passes an order on
            heappush(free, (places.get(name, -1), name))
        order.append(heappop(free)[1])
        sorter.done(order[-1])
    return list(filter(places.__contains__, order))


def _safest(envelope: Envelope, ranges: Ranges | None, running: Ints) -> tuple[Basis, list[int]]:
    least = ranges.least_regret(running) if ranges else []
    rows = np.array(least, dtype=np.intp) if least else running
    if np.isfinite(envelope.values[rows]).any():
        rows = rows[envelope.ranks[rows] == envelope.ranks[rows].min()]
    if len(rows) == len(running):
        return Basis.UNDECIDED, []
    if not ranges or not least:
        return Basis.BEST_GUARANTEE, rows.tolist()
    early = _is_too_early(ranges, rows[0], running)
    return Basis.TOO_EARLY if early else Basis.LEAST_REGRET, rows.tolist()


def _is_too_early(ranges: Ranges, row: int, running: Ints) -> bool:
    """Whether most still contend, and a row's regret is half the spread of known values or more."""
    offered, regret = ranges.project.on_offer, ranges.regret[row]
    ends = np.append(ranges.guaranteed[offered], ranges.best[offered])
    spread = np.ptp(ends[np.isfinite(ends)]) if np.isfinite(ends).any() else 0.0
    return bool(2 * len(running) > len(offered) and 2 * regret > spread * (1 - NEGLIGIBLE))
