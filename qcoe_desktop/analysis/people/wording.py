"""The group's answer in sentences, the same in the window, the terminal and the report."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.advice.wording import percent
from qcoe_desktop.analysis.people.differences import Disagreement
from qcoe_desktop.analysis.people.grouping import LEADING, Group
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.wording import counted, guarantee

_MOST_AGREED, _MOST_SPLITS = 5, 3


@dataclass(frozen=True, kw_only=True)
class GroupWords:
    """`proved` holds if the answers are right. The rest is likely, and any part may be empty."""

    headline: str
    verdict: str
    fairest: str
    proved: tuple[str, ...]
    differences: tuple[str, ...]
    cautions: tuple[str, ...]
    next_step: str


def group_words(found: Group) -> GroupWords:
    own = found.favourites.count(found.best)
    verdict = (
        f"It has the highest mean value, with a chance of {percent(found.chance)} that it is the "
        "best or nearly."
    )
    if found.unsampled:
        verdict += (
            f" It is the likely favourite of {own:,} in a random sample of {len(found.heard):,} of "
            f"the {len(found.heard) + len(found.unsampled):,} people. All that is likely rests on "
            "that sample; what is proved holds for everyone."
        )
    elif len(found.heard) > 1 and not own:
        verdict += " It is a compromise, and likely nobody's own favourite."
    elif len(found.heard) > 1:
        verdict += f" It is the likely favourite of {own:,} of the {len(found.heard):,} people."
    step = ""
    if found.question:
        person, left, right = found.question
        whom = f"ask {person}" if person else "ask"
        step = f"It would help most to {whom}: which is better, {quoted(left)} or {quoted(right)}?"
    splits = _leanings(found.disagreements[:_MOST_SPLITS])
    calm = (f"{_nobody(found).capitalize()} would likely lose much by another's favourite.",)
    return GroupWords(
        headline=f"Likely best for the group: {quoted(found.best)}",
        verdict=verdict,
        fairest=_fairest(found),
        proved=(*_guaranteed(found), *_agreed(found)),
        differences=splits or calm * (len(found.heard) > 1),
        cautions=tuple(_cautions(found)),
        next_step=step,
    )


def _nobody(found: Group) -> str:
    return "nobody in the sample" if found.unsampled else "nobody"


def _fairest(found: Group) -> str:
    if found.fairest == found.best:
        return ""
    fair, usual = (found.shortfalls(name).max() for name in (found.fairest, found.best))
    loser = found.heard[found.shortfalls(found.best).argmax()]
    return (
        f"The fairest choice is likely {quoted(found.fairest)}: {_nobody(found)} is more than "
        f"about {fair:.0%} short of their own best, while {quoted(found.best)} leaves {loser} "
        f"about {usual:.0%} short."
    )


def _guaranteed(found: Group) -> list[str]:
    project = found.project
    value = found.values[project.row_of[found.best]]
    if found.conflicted or found.contradicted or not np.isfinite(value):
        return []
    figure = guarantee(value, 3, costs=project.sign < 0)
    claim = f"is worth at least {figure} to" if project.sign > 0 else f"costs at most {figure} for"
    default = project.references and found.envelope and found.envelope.problem.slopes.automatic
    scale = ", on a scale of 0 to 100 with a default steepest change" if default else ""
    return [f"{quoted(found.best)} {claim} everyone{scale}."]


def _agreed(found: Group) -> list[str]:
    below: dict[str, list[str]] = {}
    for better, worse in found.agreed:
        below.setdefault(better, []).append(quoted(worse))
    lines = [
        f"For everyone, {quoted(name)} is at least as good as {listed(rest, 4)}."
        for name, rest in below.items()
    ]
    if len(lines) > _MOST_AGREED:
        more = counted(len(lines) - _MOST_AGREED + 1, "other alternative")
        lines[_MOST_AGREED - 1 :] = [f"The like holds for {more}."]
    among = (
        f" of the {LEADING} leading alternatives" if len(found.order) > LEADING else " alternatives"
    )
    return lines or [f"No two{among} are yet in an order that holds for everyone."]


def _leanings(splits: Sequence[Disagreement]) -> tuple[str, ...]:
    """A sentence for each person, however many others they differ from."""
    weighed: dict[tuple[str, str], list[str]] = {}
    for split in splits:
        sides = zip(split.people, split.alternatives, split.attributes, strict=True)
        for person, name, attribute in sides:
            own = weighed.setdefault((person, name), [])
            if len(set(split.attributes)) > 1 and attribute not in own:
                own.append(attribute)
    return tuple(
        f"{person} leans to {quoted(name)}"
        + (f" and gives more weight to {listed(attributes)}." if attributes else ".")
        for (person, name), attributes in weighed.items()
    )


def _cautions(found: Group) -> list[str]:
    lines = []
    if found.contradicted:
        names = listed((name or "nobody in particular" for name in found.contradicted), 4)
        names += ", at least," * bool(found.unsampled)
        lines.append(
            f"Some answers of {names} contradict others of their own. The estimate allows for "
            "slips, but the guarantee reads them as ties, and may be too high."
        )
    if found.conflicted:
        lines.append(
            f"The answers of {listed(found.conflicted, 4)} break a stated bound, so nothing is "
            "guaranteed for everyone."
        )
    if found.erratic:
        lines.append(
            f"The answers of {listed(found.erratic, 4)} look random, or go against the "
            "assumptions. They are still counted."
        )
    if silent := found._silent:
        lines.append(f"No answers yet from {listed(silent, 4)}, so the estimate leaves them out.")
    return lines
