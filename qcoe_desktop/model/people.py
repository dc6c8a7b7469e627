"""Several decision makers in one project. An answer with no `by` is nobody's, and holds for all."""

from dataclasses import replace

from qcoe_desktop.model import checks, standard
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project


def people_of(project: Project) -> tuple[str, ...]:
    """Those listed, then anyone else who gave an answer."""
    return tuple(dict.fromkeys([*project.people, *standard.answerers(project)]))


def as_seen_by(project: Project, person: str) -> Project:
    """The project with one person's answers, and those of nobody."""
    if not (people := people_of(project)):
        raise InputError("the project has no people", quoted(person), 'Give answers a "by".')
    checks.choice(person, people, "person", "a person")
    own = standard.with_answerers(project, {each: None for each in people if each != person})
    skipped = tuple(each for each in project.skipped if each.by in ("", person))
    return replace(own, people=(person,), skipped=skipped, viewer="")
