"""What the dialog asks, and how the answers become options."""

from collections.abc import Mapping
from typing import Any

from qcoe_desktop.model.errors import listed
from qcoe_desktop.tables.drafts import Draft
from qcoe_desktop.tables.layout.production import side_of
from qcoe_desktop.tables.table import BOUND_ROLES, Doubt, Role

_MOST_NAMED = 8
_OPPOSITES = {"keep_rows": "drop_rows", "drop_rows": "keep_rows"}


def doubt_question(doubt: Doubt) -> str:
    """The other kinds of question give their evidence themselves."""
    if doubt.kind != "orientation":
        return doubt.question
    return f"{doubt.question} They{doubt.cause.removeprefix('the alternatives')}."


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


def names_its_output(draft: Draft) -> bool:
    """Whether the value's heading calls it an output, and every guess is for an input."""
    roles = draft.roles
    called = any(side_of(draft.names[c]) == "output" for c in roles.having(Role.LOWER))
    return called and all(roles.of[c] is Role.MORE for c in roles.unsettled)


def units_question(draft: Draft, costs: bool) -> str:
    """What a table of units to benchmark has yet to say; "" if nothing."""
    if not draft.roles.having(*BOUND_ROLES):
        if costs:
            return "Which column is the cost? Choose “Cost” in the list above it."
        return (
            "Which columns are outputs? Choose “Main output” in the list above one, and “Other "
            "output” above any more. For a cost and the work done, tick “The values are costs”."
        )
    names = [draft.names[c] for c in sorted(draft.roles.unsettled)]
    guess = f"Taken as {'work done' if costs else 'input'}: {listed(names, _MOST_NAMED)}."
    return f"{guess} Correct any in the lists marked “?”." if names else ""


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
