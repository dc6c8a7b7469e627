"""What the dialog asks, and how the answers become options."""

from collections.abc import Mapping
from typing import Any

from qcoe_desktop.model.errors import listed
from qcoe_desktop.tables.drafts import Draft
from qcoe_desktop.tables.table import Doubt, Role

_MOST_NAMED = 5
_OPPOSITES = {"keep_rows": "drop_rows", "drop_rows": "keep_rows"}


def doubt_question(doubt: Doubt) -> str:
    """The other kinds of question give their evidence themselves."""
    cause = f" {doubt.cause[:1].upper()}{doubt.cause[1:]}." if doubt.kind == "orientation" else ""
    return doubt.question + cause


def direction_question(draft: Draft) -> str:
    """About the attributes whose direction is a guess; "" if there are none."""
    guesses = [
        f"{word} for {listed(names, _MOST_NAMED)}"
        for role, word in ((Role.LESS, "less"), (Role.MORE, "more"))
        if (
            names := [
                draft.names[c] for c in draft.roles.having(role) if c in draft.roles.unsettled
            ]
        )
    ]
    if not guesses:
        return ""
    return (
        f"Is more or less better? The table does not say. The guess is {'; '.join(guesses)}. "
        "Correct any in the lists marked “?”."
    )


def with_answer(answers: Mapping[str, Any], answer: Mapping[str, object]) -> dict[str, Any]:
    """Fields of `TableOptions` after one more answer. To keep a row undoes dropping it."""
    merged = dict(answers)
    for key, value in answer.items():
        if isinstance(value, tuple):
            if other := _OPPOSITES.get(key):
                merged[other] = tuple(each for each in merged.get(other, ()) if each not in value)
            value = (*merged.get(key, ()), *value)
        merged[key] = value
    return merged
