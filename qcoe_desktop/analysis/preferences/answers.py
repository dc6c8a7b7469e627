"""Answers by name, and switching them off."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from qcoe_desktop.analysis.preferences.clashes import Claim
from qcoe_desktop.engine.constraints.parts import read_parts
from qcoe_desktop.engine.editing.assumptions import with_changed
from qcoe_desktop.engine.plugins.registry import Registry, blaming, default_registry
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.project import Project

#: How a name is written in a sentence: `quoted`, or `str` for no marks.
Naming: TypeAlias = Callable[[str], str]
_JOINTS = {"strict": "over", "weak": "at least as good as", "equal": "equal to"}


@dataclass(frozen=True, kw_only=True)
class Said:
    """One answer, however often it was given.

    Attributes
    ----------
    relation
        "strict", "weak" or "equal".
    places
        Each time that it was given: the constraint's position in the project, and its item.
    doubt
        The estimated chance that it is untrue; None where that was not estimated.
    """

    better: str
    worse: str
    relation: str
    places: tuple[tuple[int, int], ...]
    doubt: float | None = None

    @classmethod
    def of(cls, project: Project, claim: Claim, places: Sequence[tuple[int, int]]) -> "Said":
        better, worse = project.names[claim[0]], project.names[claim[1]]
        return cls(better=better, worse=worse, relation=claim[2], places=tuple(places))

    @property
    def pair(self) -> tuple[str, str]:
        return self.better, self.worse

    @property
    def times(self) -> str:
        count = len(self.places)
        return {1: "once", 2: "twice"}.get(count, f"{count:,} times")

    def phrase(self, name: Naming = quoted) -> str:
        """Such as "A over B"."""
        return f"{name(self.better)} {_JOINTS[self.relation]} {name(self.worse)}"


def set_aside(
    project: Project, answers: Iterable[Said], registry: Registry | None = None
) -> Project:
    """The project with these answers switched off, or their constraint if it has no switches."""
    kinds = {part.index: part.kind for part in read_parts(project, registry or default_registry())}
    # From the last, since a plugin may take an item out of its list.
    for index, item in sorted({place for each in answers for place in each.places}, reverse=True):
        with blaming(kinds[index].name):
            settings = kinds[index].without(project.constraints[index].settings, item)
        change = {"enabled": False} if settings is None else {"settings": settings}
        project = with_changed(project, index, **change)
    return project
