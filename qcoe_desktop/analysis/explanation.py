"""Why a value is what it is: a chain of steps that leads back to stated facts."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from qcoe_desktop.analysis.level_sets.exchanged import blend_behind
from qcoe_desktop.analysis.phrases import Words, caveats, link_phrase
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.solution import Source
from qcoe_desktop.engine.tolerance import (
    AGREEMENT,
    NEGLIGIBLE,
    NOISE,
)
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, listed, quoted, suggestion
from qcoe_desktop.model.project import Attribute
from qcoe_desktop.model.wording import amount, ceiling, guarantee, number

Kind = Literal["bound", "preference", "mixture", "nothing"]
_ACTIVITY = "Following the reasons"


@dataclass(frozen=True, eq=False)
class Ground:
    """An alternative that a step rests on, with its share and its own guaranteed value."""

    row: int
    weight: float
    value: float

    def share(self, digits: int = 3) -> str:
        """The weight in per cent. A member of a mixture is never rounded up to the whole."""
        text = number(100 * self.weight, digits)
        return f"{number(100 * self.weight, 12) if text == '100' else text}%"


@dataclass(frozen=True, eq=False)
class Step:
    """One value and what holds it up, in the user's units.

    For a mixture, `value` is Σ weight · value over `grounds`, less `penalty` (plus it, for
    costs), but never better than the worst of the grounds.

    Attributes
    ----------
    row
        The alternative, or None for a point.
    mixed
        (N,) the mixture's levels. Under a symmetry, its members' groups may be exchanged.
    penalty
        The most that the point can lose by the way it differs from the mixture.
    arithmetic
        The sum that gives the value, written out; empty where there is nothing to add up.
    """

    row: int | None
    point: Floats
    value: float
    kind: Kind
    sentence: str
    grounds: tuple[Ground, ...] = ()
    mixed: Floats | None = None
    penalty: float = 0.0
    arithmetic: str = ""

    @property
    def text(self) -> str:
        return f"{self.sentence} {self.arithmetic}".rstrip()


@dataclass(frozen=True, eq=False)
class Explanation:
    """The first step is the one asked about. Every ground of a step has a step of its own."""

    steps: tuple[Step, ...]
    caveats: tuple[str, ...]

    @property
    def sentences(self) -> tuple[str, ...]:
        return (*self.caveats, *(step.text for step in self.steps))


def explain(
    envelope: Envelope, name: str | None = None, monitor: Monitor | None = None
) -> Explanation:
    """Why an alternative has its guaranteed value; by default the best guarantee on offer."""
    project = envelope.project
    if name is None:
        # A preference lifts its winner into a tie with the loser, and it is the winner who matters.
        links, leads = envelope.problem.links, envelope.ranks == 1
        beaten = np.isin(np.arange(len(leads)), links.worse[leads[links.better]])
        name = project.names[np.lexsort((beaten, ~leads))[0]]
    if name not in project.row_of:
        raise InputError(
            f"there is no alternative {quoted(name)}", cure=suggestion(name, project.names)
        )
    steps = _Steps(envelope, monitor or Monitor())
    return steps.chain(steps.of_row(project.row_of[name]))


def explain_point(
    envelope: Envelope, point: ArrayLike, monitor: Monitor | None = None, label: str = "This point"
) -> Explanation:
    """Why an (N,) point, in the attributes' own units, has its guaranteed value."""
    steps = _Steps(envelope, monitor or Monitor())
    return steps.chain(steps.of_point(envelope.scaled(point)[0], label))


class _Steps:
    def __init__(self, envelope: Envelope, monitor: Monitor) -> None:
        self.envelope, self.monitor = envelope, monitor
        self.project, self.problem = envelope.project, envelope.problem
        self.words = Words.of(self.project)
        #: Where each row vouches for others, in the user's units.
        self.tops = np.where(self.problem.slopes.signs < 0, *self.project.corners)
        self.noise = allowance(self.problem) / 10
        self.digits = _digits(envelope)

    def chain(self, first: Step) -> Explanation:
        steps, seen = [first], {first.row}
        for done, step in enumerate(steps):  # grows as it is read
            self.monitor.report(done / len(steps), _ACTIVITY)
            fresh = [ground.row for ground in step.grounds if ground.row not in seen]
            seen.update(fresh)
            steps += map(self.of_row, fresh)
        return Explanation(tuple(steps), caveats(self.envelope))

    def of_row(self, row: int) -> Step:
        project, trace = self.project, self.envelope.trace
        label, scaled = quoted(project.names[row]), self._lowest_corner(row)
        point = np.where(
            np.isnan(project.points[row]), scaled * project.scales, project.points[row]
        )
        value = float(self.envelope.values[row])
        claim = f"{label} {self.words.guaranteed} {self._sure(value)}"
        if trace.sources[row] == Source.BOUND:
            why = f"that is its stated {project.driving_bound.value} bound"
            if project.names[row] in project.references.values():
                why = "it is a reference row, which fixes the scale"
            return Step(row, point, value, "bound", f"{claim}: {why}.")
        if trace.sources[row] == Source.LINK:
            link = int(trace.links[row])
            other = int(self.problem.links.worse[link])
            ground = Ground(other, 1.0, float(self.envelope.values[other]))
            stated = link_phrase(self.problem.links, link)
            sentence = f"{claim}: it was stated to be {stated} {quoted(project.names[other])}."
            return Step(row, point, value, "preference", sentence, (ground,))
        label += self._taken_at(row, point, "even with")
        if trace.sources[row] == Source.NOTHING:
            return self._nothing(row, point, label)
        used = trace.weights[row] > 0
        mixture = trace.partners[row][used], trace.weights[row][used], trace.predictions[row]
        return self._mixture(row, scaled, label, value, *mixture)

    def _lowest_corner(self, row: int) -> Floats:
        corners = self.problem.lowest_corners(row)
        if len(corners) == 1:
            return np.asarray(corners[0])
        values = self.envelope(corners * self.project.scales, insist=False)
        return np.asarray(corners[(self.project.sign * values).argmin()])

    def _taken_at(self, row: int, point: Floats, start: str) -> str:
        """For a row with unknown cells, a bracket with the levels at which it is taken."""
        project = self.project
        levels = [
            f"{project.attribute_names[column]} at {self._level(column, point[column])}"
            for column in np.flatnonzero(np.isnan(project.points[row])).tolist()
        ]
        return f" ({start} {listed(levels, 3)})" if levels else ""

    def _sure(self, value: float) -> str:
        return guarantee(value, self.digits, costs=self.project.sign < 0)

    def _level(self, column: int, level: float) -> str:
        """A level as people see it, though scaling may have changed its last digit."""
        words = self.project.attributes[column].levels
        return next((w for w, at in words.items() if np.isclose(at, level)), number(level))

    def of_point(self, scaled: Floats, label: str) -> Step:
        worth, proof = self.envelope.interpolator(self.monitor).evaluate(scaled)
        if proof is None:
            return self._nothing(None, scaled * self.project.scales, label)
        rows = self.envelope.solution.support[proof.positions]
        value = self.project.sign * worth + 0.0
        return self._mixture(None, scaled, label, value, rows, proof.weights, proof.worth)

    def _nothing(self, row: int | None, point: Floats, label: str) -> Step:
        sentence = (
            f"{label} has no guarantee: it falls short of every mixture of the alternatives that "
            "have one, and with no steepest change even a small gap could lose any amount. "
            f"State a steepest change, a preference or {self.words.a_bound}."
        )
        return Step(row, point, -self.project.sign * np.inf, "nothing", sentence)

    def _mixture(
        self,
        row: int | None,
        scaled: Floats,
        label: str,
        value: float,
        rows: Ints,
        weights: Floats,
        prediction: float,
    ) -> Step:
        project, words = self.project, self.words
        mixed = weights @ self.tops[rows]
        exchanged = False
        if self.problem.symmetries:
            blend = blend_behind(self.envelope, scaled, rows, weights, self.monitor)
            rows, weights, prediction = blend.positions, blend.weights, blend.worth
            mixed = blend.mixed * project.scales
            blur = NEGLIGIBLE * np.abs(self.tops[rows]).max(axis=0)
            exchanged = bool((np.abs(mixed - weights @ self.tops[rows]) > blur).any())
        values = self.envelope.values
        # Equal shares go by value, so that neither rounding nor the backend decides their order.
        order = np.lexsort((rows, -project.sign * values[rows], -weights.round(9)))
        grounds = tuple(
            Ground(int(rows[each]), float(weights[each]), float(values[rows[each]]))
            for each in order
        )
        average = sum(each.weight * each.value for each in grounds)
        penalty = float(project.sign * average - prediction)
        if penalty <= self.noise + NOISE * abs(average) or self.problem.slopes.is_cone:
            penalty = 0.0
        point = scaled * project.scales
        # The shares stand once: in the sum where there is one, and else beside the names.
        name = self._name(grounds, exchanged, shares=not penalty)
        comparison, loss = self._comparison(name, mixed - point, penalty)
        sentence = f"{label} {words.guaranteed} {self._sure(value)}: {comparison}."

        sums, reached = [], average - project.sign * penalty
        if penalty:
            sums.append(f"In full: {self._sum(grounds, loss, reached)} = {self._sure(reached)}.")
        worst = min(grounds, key=lambda each: project.sign * each.value)
        if project.sign * (reached - worst.value) > self.noise:
            sums.append(
                f"A mixture is only as sure as its {words.worst} member, "
                f"{quoted(project.names[worst.row])} at {self._sure(worst.value)}."
            )
        arithmetic = " ".join(sums)
        return Step(row, point, value, "mixture", sentence, grounds, mixed, penalty, arithmetic)

    def _sum(self, grounds: tuple[Ground, ...], loss: tuple[float, ...], result: float) -> str:
        """With the fewest digits that still give the result. `loss` is a, a × b or a × b / c."""
        slack = 0.5 * 10.0 ** (Decimal(result).adjusted() + 1 - self.digits)
        for digits in range(self.digits, self.digits + 4):
            shares, values, factors = (
                [float(number(each, digits)) for each in numbers]
                for numbers in ([e.weight for e in grounds], [e.value for e in grounds], loss)
            )
            lost = math.prod(factors[:2]) / math.prod(factors[2:])
            if abs(np.dot(shares, values) - self.project.sign * lost - result) <= slack:
                break
        terms = [amount(each.value, digits) for each in grounds]
        if len(grounds) > 1:
            pairs = zip(grounds, terms, strict=True)
            terms = [f"{each.share(digits)} × {_bracketed(term)}" for each, term in pairs]
        signs = (self.words.less, "×", "/")
        rest = (f" {sign} {amount(each, digits)}" for sign, each in zip(signs, loss, strict=False))
        return " + ".join(terms) + "".join(rest)

    def _name(self, grounds: tuple[Ground, ...], exchanged: bool, shares: bool) -> str:
        rows = (each.row for each in grounds)
        names = [
            quoted(self.project.names[row]) + self._taken_at(row, self.tops[row], "with")
            for row in rows
        ]
        if len(grounds) == 1:
            return names[0] + " (with its groups exchanged and mixed)" * exchanged
        if shares:
            names = [f"{each.share()} {name}" for each, name in zip(grounds, names, strict=True)]
        listing = listed(names, most=len(names))
        return f"a mixture of {listing}" + " (with their groups exchanged)" * exchanged

    def _comparison(
        self, mixture: str, gaps: Floats, penalty: float
    ) -> tuple[str, tuple[float, ...]]:
        """How the point compares with the mixture, and the penalty's factors."""
        project, slopes = self.project, self.problem.slopes
        scaled = gaps / project.scales
        short = np.where(slopes.signs == 0, np.abs(scaled), slopes.signs * scaled)
        distance = float(short.max())
        if not penalty:
            if (short <= NEGLIGIBLE * np.abs(self.problem.points).max(axis=0)).all():
                return f"it matches or beats {mixture} in every attribute", ()
            return f"under the assumptions, it is no worse than {mixture}", ()
        # Only the widest gap counts, unless slope rules give each attribute a price of its own.
        share = NEGLIGIBLE if len(slopes.limits) else 1 - AGREEMENT
        columns = np.flatnonzero(short >= share * distance)
        named = [(project.attributes[k], abs(float(gaps[k]))) for k in columns.tolist()]
        lacks = listed((f"{each.name} (by {_amount(each, gap)})" for each, gap in named), 4)
        verb = "trails" if slopes.signs[columns].all() else "differs from"
        if len(slopes.limits):
            loss = ceiling(penalty, self.digits)
            cost = f"Under the assumptions, that can {self.words.lose} at most {loss}"
            return f"it {verb} {mixture} in {lacks}. {cost}", (penalty,)
        (first, gap), steepness = named[0], amount(slopes.steepness)
        per = f"each {_amount(first, first.scale)} of {first.name}"
        if first.levels:
            per = f"{_amount(first, first.scale)} in {first.name}"
        cost = f"Only the widest gap counts, at {steepness} for {per} (the steepest change)"
        factors = (slopes.steepness, gap, first.scale)[: 2 + (first.scale != 1)]
        return f"it {verb} {mixture} most in {lacks}. {cost}", factors


def _amount(attribute: Attribute, size: float) -> str:
    if attribute.levels:
        first, *_, last = [*attribute.levels, *attribute.levels][: max(len(attribute.levels), 2)]
        whole = attribute.levels[last] - attribute.levels[first] or 1.0
        share = "all" if np.isclose(size, whole) else f"{size / whole:.0%} of"
        return f"{share} the way from {first} to {last}"
    return f"{amount(size)} {attribute.unit}".rstrip()


def _bracketed(value: str) -> str:
    return f"({value})" if value.startswith("-") else value


def _digits(envelope: Envelope) -> int:
    """Four, as in the tables; more where the values are close, or a conflict hangs on them."""
    known = envelope.values[np.isfinite(envelope.values)]
    spread = float(np.ptp(known)) if len(known) else 0.0
    shared = int(np.log10(np.abs(known).max() / spread).clip(0, 8)) if spread else 0
    return (4 if envelope.consistent else 6) + shared
