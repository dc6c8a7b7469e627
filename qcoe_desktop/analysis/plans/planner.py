"""The search for a plan.

With no starting alternative a plan costs Σ price · level. With one it costs Σ |price| · |change|,
so that a change is paid for in either direction and nothing is sold back. An attribute with no
price is free, and one with no limits keeps within the range of the table. An attribute with
words takes only those.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from qcoe_desktop.analysis.column_sizes import usual_spreads
from qcoe_desktop.analysis.explanation import explain_point
from qcoe_desktop.analysis.level_sets.programmes import Blend, Region
from qcoe_desktop.analysis.phrases import Words, caveats
from qcoe_desktop.analysis.plans.branching import NarrowingBlender, best_in_words
from qcoe_desktop.analysis.plans.limits import level_limits
from qcoe_desktop.analysis.plans.plan import Goal, Plan
from qcoe_desktop.analysis.slices import favourable_points, nearest_words
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.lp.general import SOLVER
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.reference_rows import range_scales
from qcoe_desktop.engine.tolerance import (
    AGREEMENT,
    CONFIRMATION,
    NEGLIGIBLE,
    NOISE,
    REACH,
    TIE,
)
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError, SolveError, listed, quoted
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.wording import amount, ceiling, floor, guarantee, number

_ACTIVITY = "Planning"
_TOO_MANY = "the words have too many combinations to search them all"
_NARROW = "Narrow the limits of some attributes with words."


def plans(
    envelope: Envelope, request: PlanRequest | None = None, monitor: Monitor | None = None
) -> tuple[Plan, ...]:
    """A plan for the request's budget and one for its target, for each that it has.

    The request is by default the project's own.
    """
    request, monitor = request or envelope.project.plan or PlanRequest(), monitor or Monitor()
    if request.budget is None and request.target is None:
        return ()
    planner = _Planner(envelope, request, monitor)
    found = [] if request.budget is None else [planner.within(request.budget)]
    return tuple(found if request.target is None else [*found, planner.reaching(request.target)])


def _placeholder_prices(envelope: Envelope) -> dict[str, float]:
    """Prices that nobody stated, which a saved project may hold: 100 for each range."""
    project = envelope.project
    scales = range_scales(project, in_force(project, envelope.registry))
    spans = zip(project.attribute_names, scales.tolist(), strict=True)
    return {name: float(f"{100 / span:.2g}") for name, span in spans}


class _Planner:
    def __init__(self, envelope: Envelope, request: PlanRequest, monitor: Monitor) -> None:
        self.envelope, self.request, self.monitor = envelope, request, monitor
        self.project = project = envelope.project
        self.words = Words.of(project)
        # Catches unknown names and unusable numbers in a request that no file has checked.
        PlanRequest.from_dict(request.to_dict(), project.column_of, project.row_of)
        self.prices = np.array([request.prices.get(name, 0.0) for name in project.attribute_names])
        if not self.prices.any():
            raise InputError("no attribute has a price", "plan", "Give at least one a price.")
        self.limits = low, high = level_limits(project, request, envelope.registry)
        scales, prices = project.scales, self.prices * project.scales
        if request.start is None:
            self.start = None
            self.region = Region(low / scales, high / scales, 0 * scales, prices, -prices)
        else:
            self.start = project.points[project.row_of[request.start]]
            for column in np.flatnonzero(np.isnan(self.start)).tolist():
                raise InputError(
                    "it is not known exactly, so neither is the cost of changing it",
                    project.place_of(
                        project.row_of[request.start], project.attribute_names[column]
                    ),
                    "Type its level, or start from another alternative.",
                )
            origin = self.start / scales
            self.region = Region(low / scales, high / scales, origin, abs(prices), abs(prices))
        self.support = support = envelope.solution.support
        self.worths = envelope.solution.worths[support]
        points = envelope.problem.points[support]
        self.blender = NarrowingBlender(envelope.problem, points, self.worths, self.region, monitor)
        self.worded = {
            column: np.array(list(each.levels.values())) / each.scale
            for column, each in enumerate(project.attributes)
            if each.levels
        }
        #: Whether every search for the plan in hand ran to its end.
        self.whole = True
        envelope.solver().ran_elsewhere("The search for a plan", SOLVER, "no backend takes it")
        # A step envelope takes only stated values, which need no allowance for rounding.
        self.stepped = envelope.problem.slopes.is_cone
        self.size = float(np.ptp(self.worths)) + AGREEMENT * float(np.abs(self.worths).max())

    def within(self, budget: float) -> Plan:
        least, stated = self.region.cost(self.region.cheapest()), amount(budget, 6)
        if least - budget > TIE * abs(least):
            headline = (
                f"No plan fits a budget of {stated}: the cheapest within the limits "
                f"costs {floor(least, 6)}."
            )
            return self._plan("budget", headline)
        best = self._highest(max(budget, least))
        if best is None:
            headline = f"No plan within a budget of {stated} has any guarantee."
            return self._plan("budget", headline)
        # Many plans may share the best guarantee, and the analyst wants the cheapest of them.
        plan = self._confirmed("budget", self._cheapest(best.worth, best) or best, best.worth)
        headline = (
            f"Within a budget of {stated}, the {self.words.best} guarantee{self._found} is "
            f"{self._guarantee(plan.value)}, at a cost of {ceiling(plan.cost, 6)}."
        )
        if not self.whole:
            headline += self._cut_short
        elif budget - plan.cost > AGREEMENT * max(abs(budget), budget - least):
            headline += " Spending the rest would not improve it."
        return replace(plan, headline=headline)

    def reaching(self, target: float) -> Plan:
        level, self.whole = self.project.sign * target, True
        goal = f"{self.words.at_least} {number(target)}"
        blend = self._cheapest(level)
        if blend is None:
            best = self._highest(np.inf)
            reach = "none of them has any guarantee"
            if best is not None:
                value = self.project.sign * best.worth
                digits = 6 if number(value) != number(target) else 15
                figure = self._guarantee(value, digits)
                reach = f"the {self.words.best} guarantee{self._found} is {figure}"
            return self._plan("target", f"No plan within the limits guarantees {goal}: {reach}.")
        plan = self._confirmed("target", blend, level)
        what = "plan" if self.start is None else f"change to {quoted(self.request.start)}"
        headline = (
            f"The cheapest {what}{self._found} that guarantees {goal} costs "
            f"{ceiling(plan.cost, 6)}.{self._cut_short}"
        )
        if self.start is not None and np.array_equal(self.start, np.asarray(plan.point)):
            headline = f"{quoted(self.request.start)} already guarantees {goal}: no change needed."
        return replace(plan, headline=headline)

    @property
    def _found(self) -> str:
        return "" if self.whole else " found"

    @property
    def _cut_short(self) -> str:
        return "" if self.whole else f" A better plan may exist: {_TOO_MANY}. {_NARROW}"

    def _guarantee(self, value: float, digits: int = 6) -> str:
        return guarantee(value, digits, costs=self.project.sign < 0, size=self.size)

    def _search(
        self,
        solve: Callable[[float, float], Blend | None],
        loss: Callable[[Blend], float],
        size: float,
        known: Blend | None = None,
    ) -> Blend | None:
        """What `solve` finds, among the points that can be had. Losses are about this `size`."""

        def within(part: Region, bound: float, least: float) -> Blend | None:
            self.blender.narrow(part)
            return solve(bound, least)

        tie = NEGLIGIBLE * size
        best, whole = best_in_words(self.region, self.worded, within, loss, tie, known)
        if best is None and not whole:
            raise InputError(f"none was found, but {_TOO_MANY}", "plan", _NARROW)
        self.whole &= whole
        return best

    def _highest(self, budget: float) -> Blend | None:
        return self._search(partial(self._bisect, budget), lambda blend: -blend.worth, self.size)

    def _bisect(self, budget: float, bound: float, least: float) -> Blend | None:
        """Mixing in more points lifts the sum but lowers its cap, so bisection finds the best.

        It is known to be worth at most −`bound`, and is of use only if worth more than −`least`.
        """
        best, worths = None, self.worths
        low, high = max(int((worths >= -bound).sum()), 1), int((worths > -least).sum())
        while low <= high:
            done = 1 - np.log(high - low + 1) / np.log(len(worths) + 1)
            self.monitor.report(0.5 if self.worded else done, _ACTIVITY)
            count = (low + high) // 2
            blend = self.blender.highest(count, budget)
            if blend is not None:
                cap = float(worths[blend.positions].min())
                blend = replace(blend, worth=cap if self.stepped else min(blend.worth, cap))
                if best is None or blend.worth > best.worth:
                    best = blend
                # Only points that are worth more can do better.
                high = min(high, int((worths > best.worth).sum()))
            if blend is None or blend.worth < worths[count - 1]:
                low = count + 1
        return best

    def _cheapest(self, level: float, known: Blend | None = None) -> Blend | None:
        # Values that tie but for rounding count alike.
        count = int((self.worths >= level - (0.0 if self.stepped else TIE * self.size)).sum())
        if not count:
            return None
        region, problem = self.region, self.envelope.problem
        spreads = usual_spreads(problem.points, problem.symmetries)
        blend = self._search(
            lambda *_: self.blender.cheapest(count, level),
            lambda each: region.cost(each.point),
            float(np.abs(region.rising) @ spreads),
            known if self.worded else None,
        )
        if blend is None or self.start is None or self.prices.all():
            return blend
        # A free attribute could end up anywhere, and should move no further than it must.
        cost = region.cost(blend.point)
        nearest = self._search(
            lambda *_: self.blender.nearest(count, level, cost),
            lambda each: float((np.abs(each.point - region.origin) / spreads).sum()),
            1.0,
            blend if self.worded else None,
        )
        return nearest or blend

    def _confirmed(self, goal: Goal, blend: Blend, level: float) -> Plan:
        """The plan at a blend's point, with the guarantee that the engine gives it."""
        slack = (
            0.0 if self.stepped else CONFIRMATION * max(self.size, float(self.worths[0]) - level)
        )
        for point in self._tidied(blend):
            reasons = explain_point(self.envelope, point, self.monitor.part(1, 1), "The plan")
            value = reasons.steps[0].value
            if self.project.sign * value >= level - slack:
                cost = self.region.cost(point / self.project.scales)
                return replace(
                    self._plan(goal, ""), point=point, value=value, cost=cost, reasons=reasons
                )
        raise SolveError(
            "The plan lies too close to a step in the value to be confirmed. "
            "Change the budget or the target slightly, or state a steepest change."
        )

    def _tidied(self, blend: Blend) -> list[Floats]:
        """The point with the solver's rounding taken out, the neatest version first.

        On a step envelope, a point that misses its mixture by rounding alone loses the step.
        """
        project, problem, (low, high) = self.project, self.envelope.problem, self.limits
        table = favourable_points(self.envelope)
        members = table[self.support[blend.positions]]
        point = blend.point * project.scales
        # Summed afresh where that can be done, the mixture's small levels keep their digits.
        mixed = blend.mixed * project.scales if problem.symmetries else blend.weights @ members
        marks = [members, 0 * low, low, high, low if self.start is None else self.start]
        for groups in problem.symmetries:
            for shift in range(1, len(groups)):
                marks.insert(0, members.copy())
                marks[0][:, groups] = members[:, np.roll(groups, shift, axis=0)]
        noise = REACH * usual_spreads(table, problem.symmetries) + NOISE * np.abs(point)
        exact = neat = np.where(np.abs(point - mixed) <= 100 * noise, mixed, point)
        for mark in np.vstack(marks):
            neat = np.where(np.abs(neat - mark) <= noise, mark, neat)
        generous = exact + noise * problem.slopes.signs
        return [
            nearest_words(project, np.clip(each, low, high)) for each in (neat, exact, generous)
        ]

    def _plan(self, goal: Goal, headline: str) -> Plan:
        request, names = self.request, self.project.attribute_names
        notes = list(caveats(self.envelope))
        if request.prices == _placeholder_prices(self.envelope):
            notes.insert(0, "The prices are placeholders: about 100 for each attribute's range.")
        notes.append(
            "A plan costs the sum of each level times its price."
            if self.start is None
            else "Each unit of change is paid for at its price, whether up or down."
        )
        if free := [name for name, price in zip(names, self.prices, strict=True) if not price]:
            notes.append(f"With no price, {listed(free)} can be had for nothing.")
        limited = all(name in request.lowest and name in request.highest for name in names)
        where = "its limits" if limited else "its limits, or else the range of the table,"
        notes.append(f"Any level of each attribute within {where} is taken to be possible.")
        if self.worded:
            worded = listed(names[column] for column in self.worded)
            notes.append(f"The plan keeps to the words of {worded}, priced by their numbers.")
        if self.project.must_haves:
            notes.append("Must-haves count as limits, unless others are given.")
        if self.envelope.lipschitz is None:
            notes.append("With no steepest change, just missing a level can lose a whole step.")
        return Plan(goal, headline, tuple(notes), self.prices, self.start)
