"""What reading a table cannot know, put as a question whose answers are options."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from qcoe_desktop.model.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Answer:
    """One way to settle a doubt: its words, and the fields of `TableOptions` that it sets.

    A tuple is added to what its field holds already.
    """

    label: str
    options: Mapping[str, object]


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """A likely misreading. It is no longer raised once the options hold one of its answers.

    Attributes
    ----------
    subject
        The row or column that it is about, or "" for the whole table.
    cause, cure
        For a message: the evidence, as a clause, and a sentence that names the flags.
    question, answers
        For a form. The first answer is how the table has been read meanwhile.
    stops
        Whether a result would be unsafe without an answer. Otherwise a note is enough.
    """

    kind: Literal["orientation", "direction", "value", "row", "column"]
    subject: str = ""
    cause: str
    cure: str
    question: str
    answers: tuple[Answer, ...]
    stops: bool = True

    def error(self) -> InputError:
        return InputError(self.cause, cure=self.cure)

    @property
    def note(self) -> str:
        return f"Check: {self.cause}. {self.cure}"
