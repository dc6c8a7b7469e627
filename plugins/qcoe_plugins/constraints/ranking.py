"""The decision maker's preferences between pairs of alternatives."""

from collections.abc import Iterator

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
                Text("by", "By"),
                Text("note", "Note"),
                Flag("enabled", "On", default=True),
            ),
            sparse=True,
        ),
    )

    def contribute(self, settings: Settings, project: Project) -> Contribution:
        pairs = settings["pairs"]
        items = self._in_force(settings, project)
        on = pairs if len(items) == len(pairs) else [pairs[item] for item in items]
        better, worse = [pair["better"] for pair in on], [pair["worse"] for pair in on]
        relations = [pair.get("relation") for pair in on]
        if on is pairs and "equal" not in relations:  # the links are the pairs, in their order
            strict = [each == "strict" for each in relations] if "strict" in relations else []
            return Contribution(links=Links(better=better, worse=worse, strict=strict))
        ties = [item for item, each in zip(items, relations, strict=True) if each == "equal"]
        links = Links(
            better=better + [pairs[item]["worse"] for item in ties],
            worse=worse + [pairs[item]["better"] for item in ties],
            strict=[each == "strict" for each in relations] + [False] * len(ties),
            items=items + ties,
        )
        return Contribution(links=links)

    def describe(self, settings: Settings, project: Project) -> str:
        count = counted(len(self._in_force(settings, project)), "stated preference")
        people = set(self._givers(project))
        if len(people) < 2:
            return f"The values respect {count}."
        if project.viewer:
            return f"The values respect {count}: those of {project.viewer}, and those of nobody."
        return (
            f"The values respect {count} of nobody in particular. "
            f"The answers of {len(people):,} people are kept apart, and not used here."
        )

    def _in_force(self, settings: Settings, project: Project) -> list[int]:
        """One person's answers never meet another's: of several, only the viewer's count."""
        pairs = settings["pairs"]
        if not any("by" in pair or "enabled" in pair for pair in pairs):
            return list(range(len(pairs)))
        given = iter([project.viewer]) if project.viewer else self._givers(project)
        first = next(given, "")
        heard = {"", first} if all(each == first for each in given) else {""}
        return [
            item
            for item, pair in enumerate(pairs)
            if pair.get("enabled", True) and pair.get("by", "") in heard
        ]

    def _givers(self, project: Project) -> Iterator[str]:
        """Whose each answer is that is on, in this ranking or another that may be at fault."""
        rankings = (each for each in project.constraints if each.type == self.name and each.enabled)
        lists = (each.settings.get("pairs") for each in rankings)
        return (
            str(pair["by"])
            for pairs in lists
            if isinstance(pairs, list | tuple)
            for pair in pairs
            if isinstance(pair, dict) and pair.get("by") and pair.get("enabled") is not False
        )

    def without(self, settings: Settings, item: int) -> Settings:
        pairs = list(settings["pairs"])
        pairs[item] = {**pairs[item], "enabled": False}
        return {**settings, "pairs": pairs}


@hookimpl
def qcoe_constraint_types() -> list[ConstraintType]:
    return [Ranking()]
