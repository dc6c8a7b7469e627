"""Groups of attributes, such as scenarios, whose order does not matter."""

from qcoe_desktop.plugin import (
    AttributeGroups,
    ConstraintType,
    Contribution,
    Project,
    Settings,
    hookimpl,
    listed,
)


class Permutation(ConstraintType):
    name = "permutation"
    title = "Order does not matter"
    summary = "Exchanging whole groups of attributes, such as scenarios, leaves the value the same."
    term = "Permutation invariance"
    fields = (
        AttributeGroups(
            "groups",
            "Groups",
            help="Each group lists the same kinds of attribute in the same order. "
            "Attributes that exchange need the same scale and direction.",
            required=True,
        ),
    )

    def contribute(self, settings: Settings, project: Project) -> Contribution:
        return Contribution(symmetry=settings["groups"])

    def describe(self, settings: Settings, project: Project) -> str:
        groups = settings["groups"]
        if len(groups) < 2:
            return "Nothing is exchanged until there are two groups."
        names = (group[0] if len(group) == 1 else f"({', '.join(group)})" for group in groups)
        return f"Exchanging any of {listed(names)} with each other leaves the value the same."


@hookimpl
def qcoe_constraint_types() -> list[ConstraintType]:
    return [Permutation()]
