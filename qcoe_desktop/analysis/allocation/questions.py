"""Questions of the form "this, or a sure 0.5%?", chosen to raise the best mix's guarantee.

A yes lifts the guarantee to the sure amount, and no further. So the question to ask offers the
most attractive allowed mix, against the amount with the highest chance of a yes times the rise.
That chance comes from a range of attitudes to risk, weighted by the answers so far. They only
choose the question: the guarantee rests on the answers alone.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.allocation.mixing import best_mix
from qcoe_desktop.analysis.allocation.scenarios import (
    Yardstick,
    has_scenarios,
    on_step,
    round_step,
    sure_amounts,
    sure_row,
)
from qcoe_desktop.analysis.allocation.shares import Shares
from qcoe_desktop.analysis.conflicts.minimal_set import Conflict, find_conflict
from qcoe_desktop.engine.editing.table_edits import fresh_names
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Project

#: Constant absolute risk aversions, in units of one over the outcomes' usual deviation.
_AVERSIONS = np.geomspace(0.03, 10.0, 40)
#: Sure amounts are about this many round steps from the safest outcome to the best average.
_STEPS = 25
#: Asking stops when a question is expected to raise the guarantee by less than this many steps.
_WORTH_ASKING = 0.2
#: A real row is easier to judge than a trial mix, so it is asked about if it is nearly as telling.
_FAVOUR = 1.1
_SLIP, _ROUNDS = 0.02, 300


@dataclass(frozen=True, kw_only=True)
class SureQuestion:
    """A risky row and a sure amount, or None to stop. `new_rows` must be added for it.

    `doubted` are the answers that clash, if that is why it stops.
    """

    question: tuple[str, str] | None
    status: str
    new_rows: tuple[Yardstick, ...] = ()
    notes: tuple[str, ...] = ()
    progress: float | None = None
    doubted: tuple[tuple[str, str], ...] = ()


def takes_sure_questions(project: Project, registry: Registry | None = None) -> bool:
    """Whether the project allocates among scenarios on a scale of sure amounts."""
    on_scale = bool(sure_amounts(project)) and has_scenarios(project, registry)
    return on_scale and project.job in (None, "allocate")


def sure_question(
    project: Project,
    *,
    skipped: Sequence[tuple[str, str]] = (),
    monitor: Monitor | None = None,
    registry: Registry | None = None,
) -> SureQuestion:
    """The question that is expected to raise the guarantee most."""
    monitor = monitor or Monitor()
    envelope = solve(project, monitor=monitor.part(0.0, 0.2), registry=registry)
    if conflict := find_conflict(envelope, monitor.part(0.2, 1.0)):
        return _clash(project, conflict)
    mix = best_mix(envelope, None, monitor.part(0.2, 0.8))
    now, links, names = project.sign * mix.value, envelope.problem.links, project.names
    asked = {frozenset(pair) for pair in skipped}
    asked |= {
        frozenset((names[a], names[b])) for a, b in zip(links.better, links.worse, strict=True)
    }
    for risky, amount, gain in _Offers(envelope).ranked(now) if np.isfinite(now) else ():
        sure = sure_row(project, project.sign * amount + 0.0)
        if frozenset((risky.name, sure.name)) not in asked:
            return SureQuestion(
                question=(risky.name, sure.name),
                status=f"{mix.headline}.",
                new_rows=tuple(row for row in (risky, sure) if row.name not in project.row_of),
                progress=_WORTH_ASKING / gain,
            )
    status = f"{mix.headline}. More questions are unlikely to raise that."
    return SureQuestion(question=None, status=status, progress=1.0)


def _clash(project: Project, conflict: Conflict) -> SureQuestion:
    answers = [each for each in conflict.statements if each.kind == "preference"]
    if not answers:
        return SureQuestion(question=None, status=f"Nothing is guaranteed. {conflict.headline}")
    said = " ".join(each.sentence for each in answers)
    what = "These answers cannot all be" if len(answers) > 1 else "This answer cannot be"
    return SureQuestion(
        question=None,
        status=f"{what} true, so nothing is guaranteed. {said}",
        doubted=tuple((project.names[e.rows[0]], project.names[e.rows[1]]) for e in answers),
    )


class _Offers:
    """All outcomes here are worths: turned so that more is better."""

    def __init__(self, envelope: Envelope) -> None:
        self._project = project = envelope.project
        self._shares, self._links = Shares.of(project, project.mix), envelope.problem.links
        self._outcomes = project.sign * envelope.problem.unfavourable * project.scales
        self._offered = offered = self._outcomes[self._shares.rows]
        deviations = offered.std(axis=1)
        self._deviation = float(np.median(deviations[deviations > 0])) if deviations.any() else 0.0
        self._aversions = _AVERSIONS / (self._deviation or 1.0)

    def ranked(self, now: float) -> Iterator[tuple[Yardstick, float, float]]:
        """Each question worth asking, the best first, with its expected rise in steps."""
        project, whole = self._project, self._shares.whole
        mixes = self._favourites() @ self._offered
        top, bottom = mixes.mean(axis=1).max(), mixes.min(axis=1).max()
        if top - bottom <= 1e-6 * self._deviation or not self._deviation:
            return
        step = round_step(max(top - bottom, top - now) / _STEPS)
        # Rounded down, so that the mix itself is at least as good as what was shown.
        fine = round_step(step / 10)
        shown = np.vectorize(on_step)(np.floor(mixes / fine), fine)
        risky = np.vstack([self._offered[whole], np.unique(shown, axis=0)])
        counts = range(int(np.floor(now / step + 1e-6)) + 1, int(np.ceil(top / step)))
        amounts = np.array([on_step(count, step) for count in counts])
        yes = self._chance(self._equivalents(risky)[..., None] - amounts, step)
        gains = np.tensordot(self._belief(step), yes, 1) * (amounts - now) / step
        gains[amounts >= self._refused(risky)[:, None]] = 0.0
        gains[: len(whole)] *= _FAVOUR
        # Passing over a few skipped questions is fine, but not asking their like for ever.
        for flat in np.argsort(-gains, axis=None, kind="stable")[:20].tolist():
            at, level = divmod(flat, len(amounts))
            if gains[at, level] < _WORTH_ASKING:
                return
            row = self._trial(project.sign * risky[at] + 0.0)
            if at < len(whole):
                row = Yardstick(name=project.names[self._shares.rows[whole[at]]], at=row.at)
            yield row, float(amounts[level]), float(gains[at, level])

    def _trial(self, levels: Floats) -> Yardstick:
        project = self._project
        same = (
            name
            for name in sorted(project.yardsticks)
            if (project.points[project.row_of[name]] == levels).all()
        )
        name = next(same, None) or fresh_names("Trial mix", project.row_of, 1)[0]
        return Yardstick(name=name, at=tuple(levels.tolist()))

    def _favourites(self) -> Floats:
        """(A, R) nearly each attitude's best shares, by the method of Frank and Wolfe."""
        offered = self._offered
        shares = self._shares.greedy(np.tile(offered.mean(axis=1), (len(self._aversions), 1)))
        for done in range(_ROUNDS):
            outcomes = shares @ offered
            above = outcomes - outcomes.min(axis=1, keepdims=True)
            slopes = np.exp(-self._aversions[:, None] * above) @ offered.T
            shares += 2 / (done + 2) * (self._shares.greedy(slopes) - shares)
        return shares

    def _equivalents(self, outcomes: Floats) -> Floats:
        """(A, P) the sure amount that each attitude would take for each of (P, N) rows."""
        worst = outcomes.min(axis=1)
        above = outcomes - worst[:, None]
        return np.array(
            [worst - np.log(np.exp(-each * above).mean(axis=1)) / each for each in self._aversions]
        )

    def _belief(self, step: float) -> Floats:
        links = self._links
        better, worse = (self._equivalents(self._outcomes[r]) for r in (links.better, links.worse))
        fits = np.log(_SLIP + self._chance(better - worse, step)).sum(axis=1)
        weights = np.exp(fits - fits.max())
        return np.asarray(weights / weights.sum())

    def _refused(self, risky: Floats) -> Floats:
        """(P,) an amount that each row cannot be worth more than, so that no yes can clash.

        That is its average, or the least sure amount that was taken over a row at least as good.
        """
        project, links, most = self._project, self._links, risky.mean(axis=1)
        sure = {project.row_of[name]: each for name, each in sure_amounts(project).items()}
        counts = np.arange(1, risky.shape[1] + 1)
        tails = np.sort(risky).cumsum(axis=1) / counts
        for better, worse in zip(links.better.tolist(), links.worse.tolist(), strict=True):
            if better in sure:
                lead = tails - np.sort(self._outcomes[worse]).cumsum() / counts
                most = np.minimum(most, project.sign * sure[better] + lead.max(axis=1).clip(0))
        return np.asarray(most)

    @staticmethod
    def _chance(lead: Floats, step: float) -> Floats:
        """That a row is picked when it leads by so much. People blur about a quarter of a step."""
        return np.asarray(0.5 + 0.5 * np.tanh(2 * lead / step))
