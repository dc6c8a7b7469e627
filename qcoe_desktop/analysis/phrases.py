"""Words that the reasons share, so that values and costs are each spoken of in one way."""

from dataclasses import dataclass

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.problem import LinkTable
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number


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
