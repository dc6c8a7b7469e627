"""The decision maker's preferences between pairs of alternatives."""

from qcoe_desktop.plugin import (
    AlternativeName,
    Choice,
    ConstraintType,
    Contribution,
    Flag,
    Links,
    Project,
    Settings,
    Table,
    Text,
    counted,
    hookimpl,
)

_RELATIONS = {
    "weak": "is at least as good as",
    "strict": "is better than",
    "equal": "is as good as",
}


class Ranking(ConstraintType):
    name = "ranking"
    title = "Preferences"
    summary = "An alternative that the decision maker prefers is at least as good as the other."
    term = "Ranking constraints, the set R"
    only_links = True
    fields = (
        Table(
            "pairs",
            "Pairs",
            columns=(
                AlternativeName("better", "Better", required=True),
                Choice("relation", "Relation", choices=_RELATIONS, default="weak"),
                AlternativeName("worse", "Worse", required=True),
                Text("note", "Note"),
                Flag("enabled", "On", default=True),
            ),
        ),
    )

    def contribute(self, settings: Settings, project: Project) -> Contribution:
        pairs = settings["pairs"]
        items = [item for item, pair in enumerate(pairs) if pair["enabled"]]
        on = [pairs[item] for item in items]
        ties = [item for item in items if pairs[item]["relation"] == "equal"]
        links = Links(
            better=[pair["better"] for pair in on] + [pairs[item]["worse"] for item in ties],
            worse=[pair["worse"] for pair in on] + [pairs[item]["better"] for item in ties],
            strict=[pair["relation"] == "strict" for pair in on] + [False] * len(ties),
            items=items + ties,
        )
        return Contribution(links=links)

    def describe(self, settings: Settings, project: Project) -> str:
        count = sum(pair["enabled"] for pair in settings["pairs"])
        return f"The values respect {counted(count, 'stated preference')}."

    def without(self, settings: Settings, item: int) -> Settings:
        pairs = list(settings["pairs"])
        pairs[item] = {**pairs[item], "enabled": False}
        return {**settings, "pairs": pairs}


@hookimpl
def qcoe_constraint_types() -> list[ConstraintType]:
    return [Ranking()]
