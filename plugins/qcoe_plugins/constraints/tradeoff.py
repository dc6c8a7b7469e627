"""Bounds on what one unit of an attribute is worth in units of another."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from qcoe_desktop.plugin import (
    AttributeName,
    ConstraintType,
    Contribution,
    Directions,
    InputError,
    Number,
    Project,
    Settings,
    SlopeRule,
    Table,
    counted,
    directions_in,
    hookimpl,
    listed,
    number,
    quoted,
)


class Tradeoff(ConstraintType):
    name = "tradeoff"
    title = "Trade-offs"
    summary = (
        "Improving one attribute by a unit is always worth between two amounts of improvement "
        "in another."
    )
    term = "Bounds on the marginal rates of substitution"
    fields = (
        Table(
            "bounds",
            "Trade-offs",
            help="In the attributes' own units. Either end may be left empty.",
            columns=(
                AttributeName("one", "One unit of", required=True),
                Number("at_least", "Is worth at least", minimum=0.0),
                Number("at_most", "And at most", minimum=0.0),
                AttributeName("of", "Units of", required=True),
            ),
        ),
    )

    def contribute(
        self, settings: Settings, project: Project, directions: Directions | None = None
    ) -> Contribution:
        ways = directions or directions_in(project)
        rules = []
        for index, bound in enumerate(settings["bounds"]):
            _check(bound, ways, f"bounds[{index}]")
            one, other = bound["one"], bound["of"]
            # An improvement is a step down where less is better.
            up, across = ways[one], ways[other]
            if bound["at_least"]:
                rules.append(SlopeRule({one: -up, other: bound["at_least"] * across}))
            if bound["at_most"] is not None:
                rules.append(SlopeRule({one: up, other: -bound["at_most"] * across}))
        _check_circles(settings)
        return Contribution(slope_rules=rules)

    def describe(self, settings: Settings, project: Project) -> str:
        count = counted(len(settings["bounds"]), "stated trade-off")
        return f"At every level of the attributes, the value respects {count}."

    def details(
        self, settings: Settings, project: Project, directions: Directions | None = None
    ) -> list[str]:
        ways = directions or directions_in(project)

        def step(amount: str, name: str) -> str:
            unit = project.attributes[project.column_of[name]].unit
            unit = unit or ("unit" if amount.split()[-1] == "1" else "units")
            return f"{amount} {unit} {'more' if ways[name] > 0 else 'less'} {name}"

        return [
            f"{step('1', bound['one'])} is worth {step(_amount(bound), bound['of'])}."
            for bound in settings["bounds"]
        ]


def _amount(bound: Mapping[str, Any]) -> str:
    low, high = bound["at_least"], bound["at_most"]
    if high is None:
        return f"at least {number(low)}"
    if low == high:
        return f"exactly {number(high)}"
    return f"between {number(low)} and {number(high)}" if low else f"at most {number(high)}"


def _check(bound: Mapping[str, Any], ways: Directions, place: str) -> None:
    low, high = bound["at_least"], bound["at_most"]
    if bound["one"] == bound["of"]:
        problem = f"{quoted(bound['one'])} is traded against itself"
        raise InputError(problem, place, "Choose two different attributes.")
    for name in (bound["one"], bound["of"]):
        if not ways[name]:
            problem = f"{quoted(name)} has no direction, so a unit of it may be a gain or a loss"
            raise InputError(problem, place, "Say whether more or less of it is better.")
    if low is None and high is None:
        raise InputError("it has no amount", place, 'Give "at_least", "at_most" or both.')
    if low is not None and high is not None and low > high:
        problem = f"at least {number(low, 15)} is more than at most {number(high, 15)}"
        raise InputError(problem, place, "Exchange the two amounts.")


def _check_circles(settings: Settings) -> None:
    """Refuse trades that go round and gain: they would silently make attributes worthless."""
    bounds = settings["bounds"]
    names = list(dict.fromkeys(bound[key] for bound in bounds for key in ("one", "of")))
    # At [a, b], the logarithm of how many units of b one unit of a is worth at least.
    least = np.full((len(names),) * 2, -np.inf)
    for bound in bounds:
        one, other = names.index(bound["one"]), names.index(bound["of"])
        if bound["at_least"]:
            least[one, other] = max(least[one, other], np.log(bound["at_least"]))
        if bound["at_most"]:
            least[other, one] = max(least[other, one], -np.log(bound["at_most"]))
    for middle in range(len(names)):
        least = np.maximum(least, least[:, middle, None] + least[middle])
        if (gains := least.diagonal() > 1e-12).any():
            circle = [name for at, name in enumerate(names) if gains[at] or at == middle]
            raise InputError(
                f"the trade-offs that involve {listed(map(quoted, circle))} contradict each other",
                "bounds",
                "Widen or remove one of them.",
            )


@hookimpl
def qcoe_constraint_types() -> list[ConstraintType]:
    return [Tradeoff()]
