"""Drawing people in proportion to how well they explain the answers (sequential Monte Carlo).

Weighting the first draws by the answers would leave only a handful after twenty answers. So the
answers' force is raised in stages. After each, the draws are thinned by their weights and then
moved at random, in a way that keeps their distribution. All randomness has a fixed seed.

An alternative's value is its formula's, plus a small *quirk* and, rarely, a large *surprise*. A
surprise is what lets repeated answers overrule every formula.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from qcoe_desktop.analysis.advice.bounds import Bounds
from qcoe_desktop.analysis.advice.evidence import Answers, log_chances
from qcoe_desktop.analysis.advice.formulas import Draws, Formulas, Traits, traits_of
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.arrays import Bools, Floats, Ints

#: The chance that an alternative that was asked about is a surprise, and a surprise's deviation.
SURPRISE = (0.01, 0.45)
#: How often a move tries a surprise.
_TRIED = 0.25
#: A stage ends when the weights are worth this share of the draws.
_KEPT = 0.4
_MOVES, _LAST_MOVES, _MOST_STAGES = 3, 4, 40
_ACTIVITY = "Weighing the answers"


@dataclass(frozen=True, eq=False)
class Sample:
    """S equally likely people: their draws, and their (R, S) values at the `rows` asked about."""

    draws: Draws
    rows: Ints
    values: Draws


def sample(
    formulas: Formulas,
    answers: Answers,
    bounds: Bounds | None,
    count: int,
    monitor: Monitor,
    seed: int = 0,
) -> Sample:
    # The first stage needs no moves, so it can afford more draws.
    chain = _Chain(formulas, answers, bounds, 3 * count if len(answers) or bounds else count, seed)
    force = 0.0 if len(answers) or bounds else 1.0
    stage = 0
    while force < 1:
        monitor.report(force**0.25, _ACTIVITY)
        stage += 1
        scores = chain.scores().astype(float)
        step = _step(scores, 1 - force, _KEPT * count) if stage < _MOST_STAGES else 1 - force
        force = 1.0 if step == 1 - force else force + step
        chain.thin(np.exp(step * (scores - scores.max())), count)
        for _ in range(_LAST_MOVES if force == 1 else _MOVES):
            chain.move_formulas(force)
        for _ in range(2 if force == 1 else 1):
            chain.move_rows(force)
    return Sample(chain.draws, chain.rows, chain.values(traits_of(chain.draws)))


def _step(scores: Floats, most: float, wanted: float) -> float:
    """The largest rise in force after which the weights are worth `wanted` draws."""

    def enough(step: float) -> bool:
        weights = np.exp(step * (scores - scores.max()))
        return bool(weights.sum() ** 2 >= wanted * (weights @ weights))

    if enough(most):
        return most
    low, high = most * 1e-6, most
    for _ in range(10):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if enough(middle) else (low, middle)
    return low


class _Chain:
    def __init__(
        self, formulas: Formulas, answers: Answers, bounds: Bounds | None, count: int, seed: int
    ) -> None:
        self._formulas, self._bounds, self._kinds = formulas, bounds, answers.kinds
        self._random = np.random.default_rng(seed)
        self.rows, places = np.unique([answers.better, answers.worse], return_inverse=True)
        self._better, self._worse = places.reshape(2, -1)
        taught = bounds.teachers if bounds else self.rows[:0]
        self._terms = formulas.terms(np.concatenate([self.rows, taught]))
        self._teams = _teams(self._better, self._worse, len(self.rows))
        self._stride = 0.6
        self.draws = self._normal(formulas.size, count)
        self._quirks = self._normal(len(self.rows), count)
        self._surprises = self._surprised(len(self.rows), count, SURPRISE[0])
        self._plain, self._fit = self._evaluate(self.draws)

    def values(self, traits: Traits, plain: Draws | None = None) -> Draws:
        plain = self._plain if plain is None else plain
        values = plain + self._formulas.scatter(self.rows, traits) * self._quirks + self._surprises
        return self._bounds.held(values, self.rows, traits) if self._bounds else values

    def scores(self) -> Draws:
        """(S,) the logarithm of the chance of all that was said."""
        return np.asarray(self._fit + self._logs(traits_of(self.draws), self._plain).sum(axis=0))

    def thin(self, weights: Floats, count: int) -> None:
        marks = (np.arange(count) + self._random.random()) / count
        kept = np.searchsorted(np.cumsum(weights) / weights.sum(), marks).clip(max=len(weights) - 1)
        self.draws, self._quirks, self._surprises, self._plain, self._fit = (
            each.take(kept, axis=-1)
            for each in (self.draws, self._quirks, self._surprises, self._plain, self._fit)
        )
        self._scores = self.scores()
        # Moves keep a normal distribution fitted to the draws, so most of them are accepted.
        # Directions in which the draws spread as at first, within sampling error, are left so.
        self._centre = self.draws.mean(axis=1, keepdims=True)
        if len(self.draws) < count:
            variances, axes = np.linalg.eigh(np.cov(self.draws))
        else:  # so few draws would seem to pin down every direction that they do not span
            variances, axes = np.empty(0), np.empty((len(self.draws), 0))
        told = variances < 0.9 * (1 - min(0.7, (len(variances) / (_KEPT * count)) ** 0.5)) ** 2
        self._axes = axes[:, told].astype(np.float32)
        self._widths = np.sqrt(np.maximum(1.3 * variances[told, None], 1e-6)).astype(np.float32)

    def move_formulas(self, force: float) -> None:
        """One Metropolis step for every draw (preconditioned Crank–Nicolson)."""
        noise = self._normal(*self.draws.shape)
        noise += self._axes @ ((self._widths - 1) * (self._axes.T @ noise))
        strides = self._stride * np.exp(0.5 * self._normal(self.draws.shape[1]))
        strides = np.minimum(strides, 1)
        draws = self._centre + np.sqrt(1 - strides**2) * (self.draws - self._centre)
        draws += strides * noise
        plain, fit = self._evaluate(draws)
        scores = fit + self._logs(traits_of(draws), plain).sum(axis=0)
        taken = self._takes(
            force * (scores - self._scores) + self._pull(draws) - self._pull(self.draws)
        )
        for old, new in (
            (self.draws, draws),
            (self._plain, plain),
            (self._fit, fit),
            (self._scores, scores),
        ):
            np.copyto(old, new, where=taken)
        self._stride = min(1.0, self._stride * float(np.exp(taken.mean() - 0.35)))

    def move_rows(self, force: float) -> None:
        """One Metropolis step for every row's quirk and surprise, a team of rows at a time."""
        traits, count = traits_of(self.draws), self.draws.shape[1]
        values = self.values(traits)
        logs = self._logs(traits, self._plain)
        odds = float(np.log(SURPRISE[0] / _TRIED * (1 - _TRIED) / (1 - SURPRISE[0])))
        for rows, answers, starts in self._teams:
            quirks = 0.6 * self._quirks[rows] + 0.8 * self._normal(len(rows), count)
            surprises = self._surprised(len(rows), count, _TRIED)
            new = (
                self._plain[rows]
                + self._formulas.scatter(self.rows[rows], traits) * quirks
                + surprises
            )
            old, own = values[rows], np.repeat(np.arange(len(rows)), np.diff(starts))
            values[rows] = self._bounds.held(new, self.rows[rows], traits) if self._bounds else new
            leads = values[self._better[answers]] - values[self._worse[answers]]
            tried = log_chances(leads, self._kinds[answers], traits.blur, traits.slip)
            gains = force * _sums(tried - logs[answers], starts)
            gains += odds * ((surprises != 0).astype(np.float32) - (self._surprises[rows] != 0))
            taken = self._takes(gains)
            values[rows] = np.where(taken, values[rows], old)
            logs[answers] = np.where(taken[own], tried, logs[answers])
            self._quirks[rows] = np.where(taken, quirks, self._quirks[rows])
            self._surprises[rows] = np.where(taken, surprises, self._surprises[rows])

    def _evaluate(self, draws: Draws) -> tuple[Draws, Draws]:
        values, asked = self._formulas.values(draws, self._terms), len(self.rows)
        if self._bounds is None:
            return values, np.zeros(draws.shape[1], dtype=np.float32)
        return values[:asked], self._bounds.log_fit(values[asked:], traits_of(draws))

    def _logs(self, traits: Traits, plain: Draws) -> Draws:
        values = self.values(traits, plain)
        leads = values[self._better] - values[self._worse]
        return log_chances(leads, self._kinds, traits.blur, traits.slip)

    def _pull(self, draws: Draws) -> Draws:
        """(S,) the logarithm of the first distribution's density over the fitted one's."""
        along = self._axes.T @ (draws - self._centre)
        narrowed = ((self._widths**-2 - 1) * along**2).sum(axis=0)
        return np.asarray(narrowed / 2 - self._centre[:, 0] @ draws)

    def _takes(self, gains: Draws) -> Bools:
        return self._random.random(gains.shape, dtype=np.float32) < np.exp(np.minimum(gains, 0))

    def _normal(self, *shape: int) -> Draws:
        return self._random.standard_normal(shape, dtype=np.float32)

    def _surprised(self, rows: int, count: int, chance: float) -> Draws:
        surprises = np.zeros(rows * count, dtype=np.float32)
        hit = np.flatnonzero(self._random.random(rows * count, dtype=np.float32) < chance)
        surprises[hit] = SURPRISE[1] * self._normal(len(hit))
        return surprises.reshape(rows, count)


def _sums(terms: Draws, starts: Ints) -> Draws:
    """The sums of the rows of `terms` from each start to the next."""
    return np.stack([terms[a:b].sum(axis=0) for a, b in pairwise(starts)])


def _teams(better: Ints, worse: Ints, rows: int) -> list[tuple[Ints, Ints, Ints]]:
    """Sets of rows that share no answer, and so can move at once.

    Each comes with its rows' answers, one row's after another's, and where each row's start.
    """
    touching: list[list[int]] = [[] for _ in range(rows)]
    pairs = list(zip(better.tolist(), worse.tolist(), strict=True))
    for answer, pair in enumerate(pairs):
        for row in pair:
            touching[row].append(answer)
    team_of: dict[int, int] = {}
    teams: dict[int, list[int]] = {}
    for row in range(rows):
        taken = {team_of.get(sum(pairs[answer]) - row) for answer in touching[row]}
        team_of[row] = next(team for team in range(rows) if team not in taken)
        teams.setdefault(team_of[row], []).append(row)
    return [
        (
            np.array(team),
            np.concatenate([touching[row] for row in team]),
            np.cumsum([0, *(len(touching[row]) for row in team)]),
        )
        for team in teams.values()
    ]
