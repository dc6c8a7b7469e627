"""Attributes whose best level may lie in the middle."""

from collections.abc import Sequence

from qcoe_desktop.plugin import (
    AttributeNames,
    ConstraintType,
    Contribution,
    Project,
    Settings,
    hookimpl,
    listed,
)


class NonMonotone(ConstraintType):
    name = "non_monotone"
    title = "Best in the middle"
    summary = "For some attributes, too much can be as bad as too little."
    term = "Non-monotone attributes"
    fields = (
        AttributeNames(
            "attributes",
            "May be best in the middle",
            help="These lose their direction. If the list is left out, all do.",
        ),
    )

    def contribute(self, settings: Settings, project: Project) -> Contribution:
        return Contribution(released=_released(settings, project))

    def describe(self, settings: Settings, project: Project) -> str:
        names = _released(settings, project)
        if not names:
            return "No attribute is released from its direction."
        return f"The best level of {listed(names)} may lie in the middle."


def _released(settings: Settings, project: Project) -> Sequence[str]:
    names: Sequence[str] | None = settings["attributes"]
    return project.attribute_names if names is None else names


@hookimpl
def qcoe_constraint_types() -> list[ConstraintType]:
    return [NonMonotone()]
