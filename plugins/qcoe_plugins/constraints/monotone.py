"""More of each attribute is never worse, or less of those named."""

from qcoe_desktop.plugin import (
    AttributeNames,
    ConstraintType,
    Contribution,
    Directions,
    Project,
    Settings,
    directions_in,
    hookimpl,
    listed,
)


class Monotone(ConstraintType):
    name = "monotone"
    title = "More is better"
    summary = "More of an attribute never makes an alternative worse, unless less of it is better."
    term = "Monotonicity"
    fields = (
        AttributeNames(
            "less_is_better",
            "Less is better for",
            help="Costs, delays, risks and the like.",
            default=(),
        ),
    )

    def contribute(self, settings: Settings, project: Project) -> Contribution:
        less = set(settings["less_is_better"])
        signs = {name: -1 if name in less else 1 for name in project.attribute_names}
        return Contribution(directions=signs)

    def describe(
        self, settings: Settings, project: Project, directions: Directions | None = None
    ) -> str:
        # Another constraint may release an attribute, and the sentence must not contradict it.
        stated = any(each.type == self.name and each.enabled for each in project.constraints)
        ways = (directions or directions_in(project)) if stated else {}
        bound = [name for name in project.attribute_names if ways.get(name, 1)]
        less = [name for name in bound if name in settings["less_is_better"]]
        more = [name for name in bound if name not in less]
        sentences = [
            f"{word} of {listed(names, joint='or')} is never worse."
            for word, names in (("More", more), ("Less", less))
            if names
        ]
        return " ".join(sentences) or "No attribute has a direction."


@hookimpl
def qcoe_constraint_types() -> list[ConstraintType]:
    return [Monotone()]
