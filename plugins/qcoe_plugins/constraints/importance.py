"""Attributes in order of importance."""

from itertools import pairwise

from qcoe_desktop.plugin import (
    AttributeOrder,
    Choice,
    ConstraintType,
    Contribution,
    Directions,
    ImprovementRule,
    Project,
    Settings,
    directions_in,
    extent,
    hookimpl,
    number,
)


class Importance(ConstraintType):
    name = "importance"
    title = "Order of importance"
    summary = (
        "Improving a more important attribute is worth at least as much as a like improvement "
        "in a less important one."
    )
    term = "Ranked swing weights, as bounds on the slope at every point"
    fields = (
        AttributeOrder(
            "attributes",
            "Most important first",
            help="Tick those to compare, and drag them into order. Nothing is assumed of the rest.",
            required=True,
        ),
        Choice(
            "across",
            "Compare across",
            choices={"range": "Range, from worst to best on offer", "scale": "Scale"},
            default="range",
        ),
    )

    def contribute(self, settings: Settings, project: Project) -> Contribution:
        rules = [
            ImprovementRule(greater={first: 1}, lesser={second: 1}, per=settings["across"])
            for first, second in pairwise(settings["attributes"])
        ]
        return Contribution(slope_rules=rules)

    def describe(self, settings: Settings, project: Project) -> str:
        names = settings["attributes"]
        if len(names) < 2:
            return "Nothing is assumed until two attributes are in order."
        return (
            f"At every level, and for equal shares of their {settings['across']}s, improving "
            f"{names[0]} is worth at least as much as improving {', then '.join(names[1:])}."
        )

    def details(
        self, settings: Settings, project: Project, directions: Directions | None = None
    ) -> list[str]:
        ways = directions or directions_in(project)

        def step(name: str) -> str:
            attribute = project.attributes[project.column_of[name]]
            low, high = extent(project, name)
            size = high - low if settings["across"] == "range" else attribute.scale
            words = (number(size), attribute.unit, "more" if ways[name] > 0 else "less", name)
            return " ".join(filter(None, words))

        return [
            f"{step(first)} is worth at least as much as {step(second)}."
            for first, second in pairwise(settings["attributes"])
        ]


@hookimpl
def qcoe_constraint_types() -> list[ConstraintType]:
    return [Importance()]
