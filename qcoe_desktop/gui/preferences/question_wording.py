"""The sentences round a question, for the analyst."""

from collections.abc import Sequence

from qcoe_desktop.gui.preferences.interviewer import Question, Turn
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.standard import RELATION_WORDS, Pair
from qcoe_desktop.model.wording import counted


def title(person: str, group: bool) -> str:
    if group:
        return "Which does everyone prefer?"
    return f"Which does {person} prefer?" if person else "Which do you prefer?"


def standing(turn: Turn, group: bool) -> str:
    step = turn.step
    if turn.again:
        more = f" {turn.again - 1:,} more to follow." if turn.again > 1 else ""
        return f"This was asked before, and the new answer is added to the old.{more}"
    if group:  # the step knows nobody's own answers, so its leader is not the group's
        return "This answer will count for everyone. To ask one person, choose them at the top."
    places = [listed(map(quoted, place), most=4) for place in step.ranked]
    sure = "Settled" if step.proved and not step.contradicted else "Likely"
    so_far = f"{sure} so far: {listed(places, 5, 'then')}. " if places else ""
    return so_far + step.status


def recalled(latest: Pair | Question | None, skips: int) -> str:
    if isinstance(latest, Pair):
        return f"Last answer: {_said(latest)}."
    return f"Skipped {counted(skips, 'question')}." if skips else ""


def reversal(earlier: Sequence[Pair]) -> str:
    """Nothing if no earlier answer was reversed."""
    if not earlier:
        return ""
    said = listed(dict.fromkeys(map(_said, earlier)), most=2)
    return (
        f"That reverses {'an earlier answer' if len(earlier) == 1 else 'earlier answers'}: {said}."
    )


def _said(pair: Pair) -> str:
    return f"{quoted(pair.better)} {RELATION_WORDS[pair.relation]} {quoted(pair.worse)}"
