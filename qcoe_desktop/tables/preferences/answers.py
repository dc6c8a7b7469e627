"""What the readers of preferences share: people, and rankings as pairs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, islice, pairwise

from qcoe_desktop.model import limits
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.standard import Pair, Relation
from qcoe_desktop.tables.cells.words import Cell, folded
from qcoe_desktop.tables.projects.names import Names

#: Headings are looked for in so many rows.
TOP_ROWS = 50
_PERSON = re.compile(
    r"(?:(?:your|full|first|user) )?"
    r"(?:person|people|respondent|response|participant|by|who|voter|judge|expert|rater|reviewer"
    r"|assessor|evaluator|annotator|worker|subject|user|member|panell?ist|stakeholder|interviewee"
    r"|decision maker|dm|(?:answered|rated|given|judged|ranked) by)"
    r"(?: ?(?:id|name|no|nr|number|code))?"
)
_TIES = re.compile(
    r"(?:a )?(?:ties?|tied|draw|drawn|equal|equally good|same|both|either|indifferent|=|~)"
    r"(?: .*)?|no (?:preference|difference)"
)


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One file being read: its alternatives, what was asked of it, and the notes so far."""

    names: Names
    strict: bool | None = None
    notes: list[str] = field(default_factory=list)

    def relation(self, strict_by_default: bool) -> Relation:
        """What a preference means where the file states no relation."""
        return "strict" if (strict_by_default if self.strict is None else self.strict) else "weak"

    def respondents(self, number: int) -> list[str]:
        """Names for people who have none, which nobody in the project has."""
        limits.check_count(number, limits.PEOPLE, "people")
        taken = set(people_of(self.names.project))
        made = (f"Respondent {each}" for each in count(1))
        return list(islice((name for name in made if name not in taken), number))

    def chain(self, places: Mapping[str, float], by: str = "") -> Iterator[Pair]:
        """A ranking as pairs of neighbours. A lower place is better, and the same is equal."""
        for a, b in pairwise(sorted(places, key=places.__getitem__)):
            yield Pair(a, b, "equal" if places[a] == places[b] else self.relation(True), by=by)


def person_column(headings: Sequence[Cell]) -> int | None:
    """The column that is headed as saying whose answer a row is."""
    return next((at for at, cell in enumerate(headings) if _PERSON.fullmatch(words_of(cell))), None)


def words_of(heading: Cell) -> str:
    """A heading's words, those of "ResponseId" too."""
    return folded(
        re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading) if isinstance(heading, str) else heading
    )


def is_tie(cell: Cell) -> bool:
    return _TIES.fullmatch(folded(cell)) is not None
