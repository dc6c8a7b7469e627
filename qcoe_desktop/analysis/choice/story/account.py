"""What the account of a choice holds."""

from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from typing import Literal

from qcoe_desktop.analysis.advice.advising import Advice
from qcoe_desktop.analysis.choice.questions import Interview
from qcoe_desktop.analysis.choice.ranges import Ranges
from qcoe_desktop.analysis.preferences.answers import Said
from qcoe_desktop.analysis.preferences.contradictions import Contradictions
from qcoe_desktop.engine.constraints.flat_slopes import FlatSlopes
from qcoe_desktop.engine.envelope import Envelope

Footing = Literal["proved", "likely", "safest"]
_MOST_RIVALS = 3


class Basis(Enum):
    """What a recommendation rests on."""

    SETTLED = "settled"
    LIKELY = "likely"
    LEAST_REGRET = "least regret"
    TOO_EARLY = "too early"
    BEST_GUARANTEE = "best guarantee"
    UNDECIDED = "undecided"
    CONTRADICTION = "contradiction"
    CONFLICT = "conflict"


@dataclass(frozen=True, kw_only=True)
class Standing:
    """One alternative's place in the order, from 1. Those proved to tie share one.

    Attributes
    ----------
    footing
        "proved" if the answers are right, "likely" by the estimate, or "safest" for a cautious
        choice made before any answer.
    contender
        Whether it can still be the best. None under a contradiction, when nothing is proved.
    chance, place_chance
        The estimated chances that it is the best or nearly, and that it has just this place.
    """

    row: int
    name: str
    place: int
    footing: Footing
    contender: bool | None
    chance: float
    place_chance: float

    @property
    def label(self) -> str:
        """Its footing in a word. An estimate that is more often wrong than right is "perhaps"."""
        odds = self.chance if self.place == 1 else self.place_chance
        return "perhaps" if self.footing == "likely" and odds < 0.5 else self.footing


@dataclass(frozen=True, eq=False)
class Recommendation:
    """A choice with its grounds.

    Attributes
    ----------
    choice
        The names recommended: several if nothing parts them, none if there is no ground yet.
    headline, verdict
        What to choose in a few words, and how sure that is.
    reasons, caveats
        Sentences for it, and on what it assumes or leaves open.
    next_step, question
        What would make it surer, and the two names to compare; empty if nothing would.
    interview, ranges
        None under a conflict. `ranges` is also None for a large project, unless asked for. Its
        regrets are against the contenders alone.
    flat_slopes
        The attributes that the rules leave worth nothing. The verdict says so too.
    provisos
        Sentences that belong beside the headline, wherever it is shown.
    risk
        The most that the choice can fall short, in a sentence; empty if that is not known.
    order
        Everything on offer, the choice first.
    advice, doubted
        The estimate, and the answers that it takes for slips, beside those in `contradictions`.
    despite_doubts
        Whether the choice is still proved with all the `doubted` answers left out.
    default_directions
        The attributes whose directions nobody has confirmed.
    """

    basis: Basis
    choice: tuple[str, ...]
    headline: str
    verdict: str
    reasons: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()
    next_step: str = ""
    interview: Interview | None = None
    ranges: Ranges | None = None
    flat_slopes: tuple[FlatSlopes, ...] = ()
    _: KW_ONLY
    envelope: Envelope | None = field(default=None, repr=False)
    contradictions: Contradictions | None = None
    provisos: tuple[str, ...] = ()
    risk: str = ""
    question: tuple[str, str] | None = None
    order: tuple[Standing, ...] = field(default=(), repr=False)
    advice: Advice | None = field(default=None, repr=False)
    doubted: tuple[Said, ...] = ()
    despite_doubts: bool = False
    default_directions: tuple[str, ...] = ()

    @property
    def is_suspect(self) -> bool:
        """Whether it ignores an attribute that nobody meant it to."""
        return not all(each.meant for each in self.flat_slopes)

    @property
    def compared(self) -> tuple[int, ...]:
        """The rows of the first in the order, and of its closest rivals."""
        return tuple(each.row for each in self.order[: 1 + _MOST_RIVALS])

    @property
    def solved(self) -> Envelope:
        """The `envelope`, which every recommendation that `recommend` makes has."""
        assert self.envelope is not None
        return self.envelope
