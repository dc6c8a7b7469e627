"""People's names in a report, which are left out on request."""

import re
from dataclasses import replace

from qcoe_desktop.model import standard
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.project import Constraint, Project


def without_people(project: Project) -> Project:
    """The project with its people numbered, wherever it records them or its prose names them.

    Alternatives and attributes keep their names: see `people_still_named`.
    """
    new = {name: f"Person {place}" for place, name in enumerate(people_of(project), 1)}
    if not new:
        return project
    folded, pattern = {name.casefold(): each for name, each in new.items()}, _mentions(project)

    def scrubbed(text: str) -> str:
        return pattern.sub(
            lambda name: new.get(name[0]) or folded.get(name[0].casefold(), "…"), text
        )

    def with_scrubbed_notes(ranking: Constraint) -> Constraint:
        pairs = [
            {**pair, "note": scrubbed(pair["note"])} if pair.get("note") else pair
            for pair in ranking.settings.get("pairs") or ()
        ]
        return replace(ranking, settings={**ranking.settings, "pairs": pairs})

    return replace(
        project,
        constraints=tuple(
            with_scrubbed_notes(each) if each.type == standard.RANKING else each
            for each in standard.with_answerers(project, new).constraints
        ),
        people=tuple(new.values()),
        viewer=new.get(project.viewer, ""),
        skipped=tuple(replace(each, by=new.get(each.by, each.by)) for each in project.skipped),
        title=scrubbed(project.title),
        description=scrubbed(project.description),
        value_name=scrubbed(project.value_name),
        notes={
            scrubbed(heading): {row: scrubbed(text) for row, text in column.items()}
            for heading, column in project.notes.items()
        },
        left_out=tuple(
            replace(each, name=scrubbed(each.name), reason=scrubbed(each.reason))
            for each in project.left_out
        ),
    )


def people_still_named(project: Project) -> list[str]:
    """The alternatives and attributes that have a person's name in theirs."""
    if not people_of(project):
        return []
    return list(filter(_mentions(project).search, (*project.names, *project.attribute_names)))


def _mentions(project: Project) -> re.Pattern[str]:
    """Any person's name as whole words. A short one keeps its case, so that "A" spares "a"."""
    names = sorted(people_of(project), key=len, reverse=True)
    each = (f"(?{'i' * (len(name) > 3)}:{re.escape(name)})" for name in names)
    return re.compile(rf"(?<!\w)(?:{'|'.join(each)})(?!\w)")
