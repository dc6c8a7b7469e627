"""Names in a report: bare in its sentences, and for people left out on request."""

import re
from collections.abc import Callable
from dataclasses import replace

from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.project import Constraint, Project

#: In a list, such a name would read as two; and a number would read as an amount.
_MISREAD = re.compile(r".*(, | and | or ).*|[-+−]?[\d.,]+%?", re.DOTALL)
_ROW_NUMBER = re.compile(r"\d{1,3}")


def unquoting(project: Project) -> Callable[[str], str]:
    """What takes the quotation marks off the project's own names in a sentence.

    The analyses quote every name, as a terminal needs. Here the marks stay only where a name
    would be misread without them. A row that is merely numbered becomes "no. 37".
    """
    names = {*project.names, *project.attribute_names, *people_of(project)}
    known = {quoted(name) for name in names if not _MISREAD.fullmatch(name)}
    numbered = {quoted(name) for name in project.names if _ROW_NUMBER.fullmatch(name)}
    longest = max(map(len, known | numbered), default=0)

    def bare(text: str) -> str:
        if text in names:
            return text
        done, at = "", 0
        while (start := text.find('"', at)) >= 0:
            # A name may have such a mark of its own, so every closing one is tried.
            near = text[start : start + longest]
            spans = (near[: mark.end()] for mark in re.finditer('"', near))
            found = max((each for each in spans if each in known or each in numbered), default='"')
            done += text[at:start]
            if found in numbered:
                done += "No. " if not done or done.endswith(". ") else "no. "
            done, at = done + (found[1:-1] or found), start + len(found)
        return done + text[at:]

    return bare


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
