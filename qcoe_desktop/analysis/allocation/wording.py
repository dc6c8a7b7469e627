"""A mix in words."""

import numpy as np

from qcoe_desktop.analysis.allocation.scenarios import amount_text, has_scenarios, sure_amounts
from qcoe_desktop.analysis.allocation.search import Blend
from qcoe_desktop.analysis.allocation.shares import Shares, share_text
from qcoe_desktop.analysis.phrases import Words, caveats, unconfirmed_directions
from qcoe_desktop.engine.assumptions import default_directions
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.tolerance import AGREEMENT
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import amount, counted, guarantee

#: A headline names a mix of so many rows, or fewer.
_NAMED = 3


def value_text(project: Project, value: float, digits: int = 3) -> str:
    """A guarantee, rounded to the safe side; on a scale of sure amounts, with their unit."""
    stated = project.bounds(project.driving_bound)
    size = float(np.median(np.abs(stated[np.isfinite(stated)])))
    text = guarantee(value, digits, costs=project.sign < 0, size=size)
    return amount_text(project, text) if np.isfinite(value) and sure_amounts(project) else text


class MixWords:
    def __init__(self, envelope: Envelope, shares: Shares) -> None:
        self._envelope, self._project, self._shares = envelope, envelope.project, shares
        self._words, self._sure = Words.of(envelope.project), sure_amounts(envelope.project)
        self._blur = AGREEMENT * float(np.ptp([0.0, *self._sure.values()]))
        self._scenarios = has_scenarios(envelope.project, envelope.registry)

    def headline(self, best: Blend | None) -> str:
        if best is None:
            return "No mix within the limits is guaranteed anything"
        held = np.argsort(-best.shares, kind="stable")[: np.count_nonzero(best.shares)]
        names = [quoted(self._project.names[row]) for row in self._shares.rows[held]]
        some = "all" if len(held) == len(best.shares) else f"{len(held):,} of the"
        what = f"Mix {some} {len(best.shares):,}"
        if len(held) == 1:
            what = f"Put everything in {names[0]}"
        elif len(held) <= _NAMED:
            parts = zip(best.shares[held], names, strict=True)
            what = "Mix " + listed(f"{share_text(share)} {name}" for share, name in parts)
        sure = "a sure " if self._sure else ""
        worth = self._words.guaranteed.removeprefix("is ")
        return f"{what}: {worth} {sure}{self._worth(best.worth)}"

    def comparison(self, best: Blend | None, equal: float, name: str, single: float) -> str:
        equal_text, single_text = (
            value_text(self._project, value) if np.isfinite(value) else "nothing"
            for value in (equal, single)
        )
        start = "Widen the limits on the shares. " if best is None else ""
        return (
            f"{start}Equal shares guarantee {equal_text}, and the best single one, {quoted(name)}, "
            f"guarantees {single_text}."
        )

    def reason(self, best: Blend | None) -> str:
        """What holds the guarantee up."""
        project, envelope = self._project, self._envelope
        if best is None:
            return "No allowed mix matches any blend of the rows that have a value."
        if not best.grounds:
            return "That is its own guarantee, which no mix can be shown to reach."
        names = [project.names[row] for row in best.grounds]
        if self._sure and self._is_worst_outcome(best):
            return (
                "The guarantee is its worst outcome, and no allowed mix has a better one. Answers "
                "about sure amounts can raise it, by showing what risk is acceptable."
            )
        worths, slopes = envelope.solution.worths[list(best.grounds)], envelope.problem.slopes
        plain = slopes.steepness == 1 and (project.scales == 1).all() and not len(slopes.limits)
        if self._sure and self._scenarios and plain:
            return self._against_sure_amounts(best, dict(zip(names, worths.tolist(), strict=True)))
        if names == [project.references.get("ideal")] and not len(slopes.limits):
            return (
                "With nothing more known, a mix is only as good as its weakest attribute. No "
                "allowed mix comes nearer to the ideal in its weakest one."
            )
        mixed = float(worths @ list(best.grounds.values()))
        parts = [
            f"{quoted(name)} ({self._words.guaranteed.removeprefix('is ')} {self._worth(worth)})"
            for name, worth in zip(names, worths.tolist(), strict=True)
        ]
        what = parts[0] if len(parts) == 1 else f"a blend of {listed(parts)}"
        if best.worth < min(mixed, worths.min()) - AGREEMENT * max(abs(mixed), abs(best.worth)):
            return (
                f"It comes nearest to {what}. At the steepest change allowed, what it lacks takes "
                f"{self._worth(mixed)} to {self._worth(best.worth)}."
            )
        if best.worth < mixed - AGREEMENT * abs(mixed):
            return f"It is close enough to {what} to be as good as the {self._words.worst} of them."
        if self._scenarios:
            return f"In its worst scenarios, however many are counted, it does as well as {what}."
        return f"Under the assumptions, it matches or beats {what}."

    def notes(self, best: Blend | None) -> tuple[str, ...]:
        project, shares, said = self._project, self._shares, list(caveats(self._envelope))
        if best is None:
            return tuple(said)
        if self._sure and not self._is_worst_outcome(best):
            worst = self._worth(float((project.sign * best.point).min()))
            said.append(
                "The mix is worth that sure amount if every answer is right. It is no promise of "
                f"a result: its worst outcome is {worst}."
            )
        guessed = default_directions(project, in_force(project, self._envelope.registry))
        said += unconfirmed_directions(project, guessed)
        if best.worth >= self._envelope.problem.floors.max() and not self._sure:
            said.append("No guarantee can pass the best value that was stated, so mixes may tie.")
        full = (best.shares >= shares.high) & (shares.high > 0) & (shares.high < 1)
        if full.any():
            said.append(f"At the highest share allowed: {self._names(shares.rows[full])}.")
        unknown = np.isnan(project.points[shares.rows]).any(axis=1) & (best.shares > 0)
        if unknown.any():
            names = self._names(shares.rows[unknown])
            said.append(f"The unknown cells of {names} are taken at their unfavourable ends.")
        if worded := [each.name for each in project.attributes if each.levels]:
            said.append(f"The words of {listed(worded)} are averaged by their assumed spacing.")
        if self._envelope.lipschitz is None and np.count_nonzero(best.shares) > 1:
            said.append("With no steepest change, rounding the shares can lose a whole step.")
        if self._scenarios:
            count = counted(len(project.attributes), "scenario")
            said.append(f"Only these {count} count, as equally likely. Others could be worse.")
        return tuple(said)

    def _is_worst_outcome(self, best: Blend) -> bool:
        worst = float((self._project.sign * best.point).min())
        return abs(worst - best.worth) <= self._blur

    def _against_sure_amounts(self, best: Blend, worths: dict[str, float]) -> str:
        """At a steepest change of 1, a row may be moved in every scenario by its spare value."""
        parts, way = [], "less" if self._project.sign > 0 else "plus"
        for name, worth in worths.items():
            spare = amount_text(self._project, amount(worth - best.worth, 3))
            moved = worth - best.worth > self._blur
            if name not in self._sure:
                asked = " from the questions" if name in self._project.yardsticks else ""
                parts.append(quoted(name) + asked + moved * f" {way} {spare} in every scenario")
        if not self._sure.keys().isdisjoint(worths):
            parts.append(f"a sure {self._worth(best.worth)}")
        what = f"{parts[0]}, which" if len(parts) == 1 else f"a blend of {listed(parts)}. Each"
        return (
            "However many of its worst scenarios are averaged, it does at least as well as "
            f"{what} {self._words.guaranteed} {self._worth(best.worth)}."
        )

    def _names(self, rows: Ints) -> str:
        return listed((quoted(self._project.names[row]) for row in rows), 4)

    def _worth(self, worth: float) -> str:
        return value_text(self._project, self._project.sign * worth)
