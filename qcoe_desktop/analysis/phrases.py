"""Words that the reasons share, so that values, costs and names are spoken of in one way."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.problem import LinkTable
from qcoe_desktop.model.errors import LONGEST_QUOTED, listed, quoted
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number

#: In a list, such a name would read as two; and a number would read as an amount.
_MISREAD = re.compile(r".*(, | and | or ).*|[-+−]?[\d.,]+%?", re.DOTALL)
_ROW_NUMBER = re.compile(r"\d{1,3}")


@dataclass(frozen=True)
class Words:
    """The words that turn round when values are costs."""

    guaranteed: str
    checked: str
    at_least: str
    at_most: str
    best: str
    worst: str
    less: str
    lose: str
    a_bound: str

    @classmethod
    def of(cls, project: Project) -> "Words":
        return _VALUES if project.sign > 0 else _COSTS


_VALUES = Words(
    guaranteed="is worth at least",
    checked="is worth at most",
    at_least="at least",
    at_most="at most",
    best="highest",
    worst="weakest",
    less="−",
    lose="take away",
    a_bound="a lower bound",
)
_COSTS = Words(
    guaranteed="costs at most",
    checked="costs at least",
    at_least="at most",
    at_most="at least",
    best="best",
    worst="dearest",
    less="+",
    lose="add",
    a_bound="an upper bound",
)


def caveats(envelope: Envelope) -> tuple[str, ...]:
    """What to know before trusting any number that comes from this envelope."""
    if not envelope.consistent:
        return ("The statements clash, so these numbers guarantee nothing until that is mended.",)
    if envelope.problem.slopes.automatic:
        constant = number(envelope.problem.slopes.steepness)
        return (f"The steepest change of {constant} is a default, not something that was stated.",)
    return ()


def link_phrase(links: LinkTable, link: int) -> str:
    """How a link's statement relates its two alternatives: "better than"."""
    mirrored = (links.better == links.worse[link]) & (links.worse == links.better[link])
    mirrored &= (links.items == links.items[link]) & (links.constraints == links.constraints[link])
    if links.strict[link]:
        return "better than"
    return "as good as" if mirrored.any() else "at least as good as"


def unquoting(project: Project) -> Callable[[str], str]:
    """What takes the quotation marks off the project's own names in a sentence.

    The analyses quote every name, as a terminal needs. In an answer in the window or a report,
    the marks stay only where a name would be misread without them. A row that is merely numbered
    becomes "no. 37".
    """
    known = (project.row_of, project.column_of, set(people_of(project)))

    def is_numbered(name: str) -> bool:
        return name in project.row_of and bool(_ROW_NUMBER.fullmatch(name))

    def can_be_bare(name: str) -> bool:
        cut = len(name) == LONGEST_QUOTED and name.endswith("…")
        is_name = cut or any(name in each for each in known)
        return is_numbered(name) or (is_name and not _MISREAD.fullmatch(name))

    def bare(text: str) -> str:
        if any(text in each for each in known):
            return text
        done, at = "", 0
        while (start := text.find('"', at)) >= 0:
            # A name may have such a mark of its own, so every closing one is tried.
            near = text[start + 1 : start + LONGEST_QUOTED + 2]
            spans = (near[: mark.start()] for mark in re.finditer('"', near))
            name = max(filter(can_be_bare, spans), default="")
            done += text[at:start]
            if is_numbered(name):
                done += "No. " if not done or done.endswith(". ") else "no. "
            done, at = done + (name or '"'), start + (len(name) + 2 if name else 1)
        return done + text[at:]

    return bare


def unconfirmed_directions(project: Project, defaults: Sequence[str]) -> list[str]:
    """The warning that every job gives if some directions are only defaults."""
    which = listed(map(quoted, defaults), 4)
    which = "any attribute" if len(defaults) == len(project.attributes) > 1 else which
    warning = f"Nobody has said whether more or less is better for {which}: a default is in use."
    return [warning] if defaults else []
