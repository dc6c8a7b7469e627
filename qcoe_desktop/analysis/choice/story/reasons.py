"""Why the choice is what it is, in plain reasons."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis.choice.story.account import Basis, Recommendation
from qcoe_desktop.analysis.choice.story.rivals import side_by_side
from qcoe_desktop.analysis.choice.story.verdicts import points
from qcoe_desktop.analysis.phrases import Words
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.wording import amount, best_case, guarantee


def reasons(found: Recommendation) -> Iterator[str]:
    """Some of the sentences are empty, where there is no such reason."""
    envelope = found.solved
    if found.basis is Basis.CONFLICT:
        yield envelope.violation(int(envelope.violated_rows[0])).message
    if not found.choice:
        return
    row = found.order[0].row
    yield _preferences(found, row)
    yield _dominated(found, row)
    yield _profile(envelope, row)
    yield _against_runner_up(found)
    if found.basis is Basis.SETTLED and len(found.order) > len(found.choice):
        yield (
            "Each of the others is no better, by an answer, by its attributes, by its bounds or "
            "by what follows from these."
        )
    if not envelope.project.references:  # their scale is a device, and no reason
        yield value_of(found, row)
    if found.basis in (Basis.LEAST_REGRET, Basis.TOO_EARLY):
        yield _next_safest(found, row)


def value_of(found: Recommendation, row: int) -> str:
    """A row's range of values; empty if nothing is guaranteed."""
    envelope = found.solved
    project, value = envelope.project, envelope.values[row]
    if not np.isfinite(value):
        return ""
    best = found.ranges.best[row] if found.ranges else np.inf
    words, costs = Words.of(project), project.sign < 0
    size = f"{words.at_least} {guarantee(value, costs=costs)}"
    if np.isclose(best, value, rtol=NEGLIGIBLE, atol=0):
        size = amount(value)
    elif np.isfinite(best):
        size += f" and {words.at_most} {best_case(best, costs=costs)}"
    scale = ""
    if len(project.references) == 2:
        worst, ideal = (project.row_of[project.references[role]] for role in ("worst", "ideal"))
        scale = (
            f", where the worst level of every attribute scores {amount(envelope.values[worst])}"
            f" and the best {amount(envelope.values[ideal])}"
        )
    what = project.value_name or ("value" if project.sign > 0 else "cost")
    return f"The {what} of {quoted(project.names[row])} is {size}{scale}."


def _preferences(found: Recommendation, row: int) -> str:
    """Whom it beat more often than not; and by a chain, unless answers contradict each other."""
    links, names = found.solved.problem.links, found.solved.project.names
    wins = np.bincount(links.worse[links.better == row], minlength=len(names))
    losses = np.bincount(links.better[links.worse == row], minlength=len(names))
    places = {each.row: each.place for each in found.order}

    def named(rows: list[int]) -> str:
        return listed((quoted(names[each]) for each in rows), most=4)

    reached = below = np.flatnonzero(wins > losses)
    if not len(below):
        return ""
    while not found.contradictions and len(
        fresh := np.setdiff1d(links.worse[np.isin(links.better, reached)], reached)
    ):
        reached = np.concatenate([reached, fresh])
    direct = sorted(below.tolist(), key=lambda each: places.get(each, len(names)))
    further = [each for each in reached[len(below) :].tolist() if each != row and not losses[each]]
    chain = f", and so to {named(further)}" if further else ""
    return f"{quoted(names[row])} was preferred to {named(direct)}{chain}."


def _dominated(found: Recommendation, row: int) -> str:
    others = np.array([each.row for each in found.order[1:]], dtype=np.intp)
    behind = others[found.solved.problem.leads(others, np.full(len(others), row)) == 0]
    if not len(behind):
        return ""
    names = found.solved.project.names
    whom = listed((quoted(names[each]) for each in behind.tolist()), most=4)
    whom = "every other" if len(behind) == len(others) > 1 else whom
    return f"{quoted(names[row])} matches or beats {whom} in everything."


def _against_runner_up(found: Recommendation) -> str:
    if len(found.order) < 2 or found.solved.problem.symmetries:
        return ""
    lines = side_by_side(found, found.compared[:2])
    ahead, behind = ([e.name for e in lines if e.versus[1] == way] for way in ("worse", "better"))
    if not ahead or not behind:
        return ""
    return (
        f"Beside {quoted(found.order[1].name)}, the next in the order, it is better in "
        f"{listed(ahead, 5)}, and worse in {listed(behind, 5)}."
    )


def _next_safest(found: Recommendation, row: int) -> str:
    ranges, project = found.ranges, found.solved.project
    assert ranges is not None
    rest = [each.row for each in found.order[len(found.choice) :] if each.contender]
    second = rest[ranges.regret[rest].argmin()]
    runner_up = quoted(project.names[second])
    if np.isclose(ranges.regret[second], ranges.regret[row], rtol=NEGLIGIBLE, atol=0):
        return f"{runner_up} risks as little, but its guarantee is no better."
    loss = "any amount"
    if np.isfinite(ranges.regret[second]):
        loss = f"up to {points(project, ranges.regret[second])}"
    return f"The next safest contender, {runner_up}, could fall short of the best by {loss}."


def _profile(envelope: Envelope, row: int) -> str:
    """Where a row is surely among the best and the worst quarter of those on offer."""
    project, problem = envelope.project, envelope.problem
    others, signs = np.setdiff1d(project.on_offer, [row]), problem.slopes.signs
    best, worst = problem.points * signs, problem.unfavourable * signs
    may_lead, leads = (best[others] > worst[row]).sum(0), (worst[others] > best[row]).sum(0)
    may_trail, trails = (worst[others] < best[row]).sum(0), (best[others] < worst[row]).sum(0)
    few, alone = len(others) / 4, (trails == len(others)) & (trails > 0)
    groups = (
        ("the best on offer", alone),
        ("among the best", ~alone & (may_lead <= few) & (2 * trails > len(others))),
        ("among the weakest", (may_trail <= few) & (leads > may_trail)),
    )
    names = np.array(project.attribute_names, dtype=object)
    clauses = [f"{what} in {listed(names[at], most=5)}" for what, at in groups if at.any()]
    return f"{quoted(project.names[row])} is {'; '.join(clauses)}." if clauses else ""
