"""The best guarantee within a budget, and the cheapest way to guarantee a target.

With no starting alternative a plan costs Σ price · level. With one it costs Σ |price| · |change|,
so that a change is paid for in either direction and nothing is sold back. An attribute with no
price is free, and one with no limits keeps within the range of the table.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from qcoe_desktop.analysis.column_sizes import usual_spreads
from qcoe_desktop.analysis.explanation import Explanation, explain_point
from qcoe_desktop.analysis.level_sets.programmes import Blend, Blender, Region
from qcoe_desktop.analysis.phrases import Words, caveats
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.lp.general import SOLVER
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.reference_rows import extremes, range_scales
from qcoe_desktop.engine.tolerance import (
    AGREEMENT,
    CONFIRMATION,
    NOISE,
    REACH,
    TIE,
)
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError, SolveError, listed, quoted
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number

Goal = Literal["budget", "target"]
_ACTIVITY = "Planning"


@dataclass(frozen=True, eq=False)
class Plan:
    """The answer to one goal, in the user's units.

    Attributes
    ----------
    point
        (N,) the level of each attribute; None if the goal cannot be met, as `headline` explains.
    value, cost
        The envelope at `point`, and what it costs; NaN if there is no point.
    start
        (N,) the levels of the starting alternative, if there is one.
    prices
        (N,) for one unit of each attribute.
    notes
        What is assumed, and what to beware of.
    reasons
        Why the plan has its guarantee.
    """

    goal: Goal
    headline: str
    notes: tuple[str, ...]
    prices: Floats
    start: Floats | None
    point: Floats | None = None
    value: float = np.nan
    cost: float = np.nan
    reasons: Explanation | None = None

    @property
    def sentences(self) -> tuple[str, ...]:
        return (self.headline, *self.notes)

    def table(self, project: Project) -> tuple[list[str], list[tuple[str, list[float]]]]:
        """The headings, and each attribute's name with its numbers. No rows if there is no plan."""
        headings = ["Attribute", "Plan", "Cost"]
        if self.point is None:
            return headings, []
        columns = [self.point, self.prices * self.point]
        if self.start is not None:
            headings = ["Attribute", "Now", "Plan", "Change", "Cost"]
            change = self.point - self.start
            columns = [self.start, self.point, change, np.abs(self.prices * change)]
        rows = (np.column_stack(columns) + 0.0).tolist()
        return headings, list(zip(project.attribute_names, rows, strict=True))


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


def level_limits(
    project: Project, request: PlanRequest, registry: Registry | None = None
) -> tuple[Floats, Floats]:
    """The (N,) lowest and highest levels allowed: as requested, or else the table's range."""
    low, high = extremes(project, in_force(project, registry))
    if request.start is not None:
        start = project.points[project.row_of[request.start]]
        low, high = np.minimum(low, start), np.maximum(high, start)
    for column, name in enumerate(project.attribute_names):
        lowest, highest = request.lowest.get(name), request.highest.get(name)
        if lowest is not None:
            low[column], high[column] = lowest, max(high[column], lowest)
        if highest is not None:
            if lowest is not None and lowest > highest:
                raise InputError(
                    f"its lowest level {number(lowest)} is above its highest {number(highest)}",
                    f"plan, attribute {quoted(name)}",
                    "Correct one of them.",
                )
            low[column], high[column] = min(low[column], highest), highest
    return low, high


def suggested_request(envelope: Envelope) -> PlanRequest:
    """Inputs to start from: improve a middling alternative, at 100 for each attribute's range."""
    project, ranked = envelope.project, envelope.order[envelope.ranks[envelope.order] > 0]
    start = project.names[ranked[len(ranked) // 2]] if len(ranked) else None
    return PlanRequest(_placeholder_prices(envelope), budget=25.0, start=start)


def _placeholder_prices(envelope: Envelope) -> dict[str, float]:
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
            origin = self.start / scales
            self.region = Region(low / scales, high / scales, origin, abs(prices), abs(prices))
        self.support = support = envelope.solution.support
        self.worths = envelope.solution.worths[support]
        points = envelope.problem.points[support]
        self.blender = Blender(envelope.problem, points, self.worths, self.region, monitor)
        envelope.solver().ran_elsewhere("The search for a plan", SOLVER, "no backend takes it")
        # A step envelope takes only stated values, which need no allowance for rounding.
        self.stepped = envelope.problem.slopes.is_cone
        self.size = float(np.ptp(self.worths)) + AGREEMENT * float(np.abs(self.worths).max())

    def within(self, budget: float) -> Plan:
        least = self.region.cost(self.region.cheapest())
        if least - budget > TIE * abs(least):
            headline = (
                f"No plan fits a budget of {number(budget)}: the cheapest within the limits "
                f"costs {number(least)}."
            )
            return self._plan("budget", headline)
        best = self._highest(max(budget, least))
        if best is None:
            headline = f"No plan within a budget of {number(budget)} has any guarantee."
            return self._plan("budget", headline)
        # Many plans may share the best guarantee, and the analyst wants the cheapest of them.
        plan = self._confirmed("budget", self._cheapest(best.worth) or best, best.worth)
        headline = (
            f"Within a budget of {number(budget)}, the {self.words.best} guarantee is "
            f"{number(plan.value)}, at a cost of {number(plan.cost)}."
        )
        if budget - plan.cost > AGREEMENT * max(abs(budget), budget - least):
            headline += " Spending the rest would not improve it."
        return replace(plan, headline=headline)

    def reaching(self, target: float) -> Plan:
        level = self.project.sign * target
        goal = f"{self.words.at_least} {number(target)}"
        blend = self._cheapest(level)
        if blend is None:
            best = self._highest(np.inf)
            reach = "none of them has any guarantee"
            if best is not None:
                value = self.project.sign * best.worth
                digits = 6 if number(value) != number(target) else 15
                reach = f"the {self.words.best} guarantee is {number(value, digits)}"
            return self._plan("target", f"No plan within the limits guarantees {goal}: {reach}.")
        plan = self._confirmed("target", blend, level)
        what = "plan" if self.start is None else f"change to {quoted(self.request.start)}"
        headline = f"The cheapest {what} that guarantees {goal} costs {number(plan.cost)}."
        if self.start is not None and np.array_equal(self.start, np.asarray(plan.point)):
            headline = f"{quoted(self.request.start)} already guarantees {goal}: no change needed."
        return replace(plan, headline=headline)

    def _highest(self, budget: float) -> Blend | None:
        """Mixing in more points lifts the sum but lowers its cap, so bisection finds the best."""
        best, low, high = None, 1, len(self.worths)
        while low <= high:
            self.monitor.report(
                1 - np.log(high - low + 1) / np.log(len(self.worths) + 1), _ACTIVITY
            )
            count = (low + high) // 2
            blend = self.blender.highest(count, budget)
            if blend is not None:
                cap = float(self.worths[blend.positions].min())
                blend = replace(blend, worth=cap if self.stepped else min(blend.worth, cap))
                if best is None or blend.worth > best.worth:
                    best = blend
            if blend is not None and blend.worth >= self.worths[count - 1]:
                high = count - 1
            else:
                low = count + 1
        return best

    def _cheapest(self, level: float) -> Blend | None:
        # Values that tie but for rounding count alike.
        count = int((self.worths >= level - (0.0 if self.stepped else TIE * self.size)).sum())
        blend = self.blender.cheapest(count, level) if count else None
        if blend is None or self.start is None or self.prices.all():
            return blend
        # A free attribute could end up anywhere, and should move no further than it must.
        return self.blender.nearest(count, level, self.region.cost(blend.point)) or blend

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
        members = project.points[self.support[blend.positions]]
        point = blend.point * project.scales
        # Summed afresh where that can be done, the mixture's small levels keep their digits.
        mixed = blend.mixed * project.scales if problem.symmetries else blend.weights @ members
        marks = [members, 0 * low, low, high, low if self.start is None else self.start]
        for groups in problem.symmetries:
            for shift in range(1, len(groups)):
                marks.insert(0, members.copy())
                marks[0][:, groups] = members[:, np.roll(groups, shift, axis=0)]
        noise = REACH * usual_spreads(project.points, problem.symmetries) + NOISE * np.abs(point)
        exact = neat = np.where(np.abs(point - mixed) <= 100 * noise, mixed, point)
        for mark in np.vstack(marks):
            neat = np.where(np.abs(neat - mark) <= noise, mark, neat)
        generous = exact + noise * problem.slopes.signs
        return [np.clip(each, low, high) for each in (neat, exact, generous)]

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
        if self.envelope.lipschitz is None:
            notes.append("With no steepest change, just missing a level can lose a whole step.")
        return Plan(goal, headline, tuple(notes), self.prices, self.start)
