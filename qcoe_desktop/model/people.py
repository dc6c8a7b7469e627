"""Several decision makers in one project. An answer with no `by` is nobody's, and holds for all."""

from collections.abc import Iterable
from dataclasses import replace

from qcoe_desktop.model import checks, limits, standard
from qcoe_desktop.model.annotations import Skip
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project

#: The contours of a group's guarantee are traced unasked through so many people's envelopes.
MOST_MAPPED = 500


def people_of(project: Project) -> tuple[str, ...]:
    """Those listed, then anyone else who gave an answer."""
    return project._everyone


def as_seen_by(project: Project, person: str) -> Project:
    """The project with one person's answers, and those of nobody."""
    people = _including(project, person)
    own = standard.with_answerers(project, {each: None for each in people if each != person})
    skipped = tuple(each for each in project.skipped if each.by in ("", person))
    return replace(own, people=(person,), skipped=skipped, viewer="")


def viewed_by(project: Project, person: str) -> Project:
    """The whole project, with only this person's answers and those of nobody in force."""
    _including(project, person)
    return replace(project, viewer=person)


def answerer_of(project: Project) -> str:
    """Whose a new answer is: the viewer's, or the only person's. "" is nobody."""
    if project.viewer:
        return project.viewer
    people = people_of(project)
    return people[0] if len(people) == 1 else ""


def voices_in_force(project: Project) -> set[str]:
    """The `by` of the answers that count: nobody's, with the viewer's or the only answerer's."""
    if project.viewer:
        return {"", project.viewer}
    given = standard.answer_counts(project)
    return {"", *given} if len(given) == 1 else {""}


def skips_of(project: Project) -> list[Skip]:
    """The pairs that whoever answers now is not to be asked about."""
    voices = ("", answerer_of(project))
    return [each for each in project.skipped if each.by in voices]


def with_person(project: Project, name: str) -> Project:
    """Add somebody who has given no answers yet."""
    if len(people := people_of(project)) >= limits.PEOPLE:
        raise InputError(f"A project holds at most {limits.PEOPLE:,} people", cure="Remove one.")
    return replace(project, people=(*people, _unused(name, people)))


def with_person_renamed(project: Project, person: str, name: str) -> Project:
    people = _including(project, person)
    name = _unused(name, (each for each in people if each != person))
    return replace(
        _handed_over(project, person, name),
        people=_listed(name if each == person else each for each in people),
    )


def without_person(project: Project, person: str) -> Project:
    """Remove somebody, with their answers and skips."""
    return replace(
        standard.with_answerers(project, {person: None}),
        people=_listed(each for each in _including(project, person) if each != person),
        skipped=tuple(each for each in project.skipped if each.by != person),
        viewer="" if project.viewer == person else project.viewer,
    )


def with_loose_answers_given_to(project: Project, person: str) -> Project:
    """Make the answers and skips of nobody this person's, so that they bind no one else."""
    return replace(_handed_over(project, "", person), people=_listed(_including(project, person)))


def _listed(people: Iterable[str]) -> tuple[str, ...]:
    """A file can name more in its pairs than may be listed. Those are known by their answers."""
    return tuple(people)[: limits.PEOPLE]


def _handed_over(project: Project, old: str, new: str) -> Project:
    return replace(
        standard.with_answerers(project, {old: new}),
        skipped=tuple(replace(e, by=new) if e.by == old else e for e in project.skipped),
        viewer=new if old and project.viewer == old else project.viewer,
    )


def _including(project: Project, person: str) -> tuple[str, ...]:
    if not (people := people_of(project)):
        raise InputError("the project has no people", quoted(person), 'Give answers a "by".')
    checks.choice(person, people, "person", "a person")
    return people


def _unused(name: str, people: Iterable[str]) -> str:
    if not (name := " ".join(name.split())):
        raise InputError("A person needs a name", cure='A role will do, such as "finance".')
    if name in people:
        raise InputError(f"Somebody is called {quoted(name)} already", cure="Use another name.")
    return checks.name(name, "person")
