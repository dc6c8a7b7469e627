"""A limit on how fast the value can change."""

from qcoe_desktop.plugin import (
    ConstraintType,
    Contribution,
    Flag,
    Number,
    Project,
    Settings,
    ceiling,
    hookimpl,
    number,
)


class Lipschitz(ConstraintType):
    name = "lipschitz"
    title = "Steepest change"
    summary = "Small changes in the attributes make only small changes in the value."
    term = "Lipschitz constant L, in the maximum norm of the scaled attributes"
    fields = (
        Number(
            "constant",
            "Steepest change",
            help="The most that the value moves when every attribute moves by up to its scale. "
            "A larger number assumes less, and so guarantees less.",
            required=True,
            minimum=0.0,
        ),
        Flag(
            "automatic",
            "Raise it as needed to fit the answers",
            help="The number is then only a starting point, and rules no alternative out.",
        ),
    )

    def contribute(self, settings: Settings, project: Project) -> Contribution:
        return Contribution(
            steepness=settings["constant"], steepness_is_automatic=settings["automatic"]
        )

    def with_steepness(self, settings: Settings, steepness: float) -> Settings:
        return {"constant": steepness}

    def describe(self, settings: Settings, project: Project) -> str:
        constant = number(settings["constant"])
        if settings["automatic"]:
            return (
                "The value is assumed to change no faster than the answers require: the smallest "
                f"steepest change from {constant} up that fits them. This is a default, not "
                "something that was stated."
            )
        return f"Moving every attribute by up to its scale changes the value by at most {constant}."

    def details(self, settings: Settings, project: Project) -> list[str]:
        value = project.value_name or "the value"
        return [
            f"One more unit of {each.name}{f' ({each.unit})' if each.unit else ''} "
            f"changes {value} by at most "
            f"{ceiling(settings['constant'] / each.scale)}."
            for each in project.attributes
        ]


@hookimpl
def qcoe_constraint_types() -> list[ConstraintType]:
    return [Lipschitz()]
