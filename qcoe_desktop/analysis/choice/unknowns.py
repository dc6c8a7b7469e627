"""Which unknown cells are worth finding out."""

from collections.abc import Collection
from dataclasses import dataclass

from qcoe_desktop.analysis.advice.advising import believe
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.editing.table_edits import with_cells
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project

#: So many cells are tried at each end, with so many draws.
_MOST_TRIED, _DRAWS = 6, 600


@dataclass(frozen=True, kw_only=True)
class Unknown:
    """A cell of an alternative that can still be the best.

    Attributes
    ----------
    may_fail
        Some of its levels fail a must-have.
    outcomes
        Levels as people see them, each with the likely best if the cell has it. Empty if that is
        the same at every level tried, or if the cell was not tried.
    """

    name: str
    attribute: str
    may_fail: bool = False
    outcomes: tuple[tuple[str, str], ...] = ()

    @property
    def sentence(self) -> str:
        start = f"Finding out {self.attribute} for {quoted(self.name)} could change the choice"
        if self.outcomes:
            cases = (f"{quoted(best)} at {level}" for level, best in self.outcomes)
            return f"{start}: the likely best is {listed(cases)}."
        return f"{start}: it may fail a must-have." if self.may_fail else f"{start}."


def unknowns(
    project: Project, contenders: Collection[str], registry: Registry, monitor: Monitor
) -> list[Unknown]:
    """The cells that could change the choice, those that likely would first.

    Give the proved `contenders` with the likeliest first. What is proved holds whatever the cells
    are, so those of a single contender matter only to its must-haves.
    """
    places = {name: place for place, name in enumerate(contenders)}
    cells = sorted(
        (each for each in project.intervals if each[0] in places), key=lambda each: places[each[0]]
    )
    found = []
    for tried, (name, attribute) in enumerate(cells):
        column = project.column_of[attribute]
        low, high = (end[[project.row_of[name]], column] for end in project.corners)
        own = (each for each in project.must_haves if each.attribute == attribute)
        may_fail = not all(each.surely_holds(low, high)[0] for each in own)
        if low[0] == high[0] or (len(places) == 1 and not may_fail):
            continue
        outcomes = []
        for level in (float(low[0]), float(high[0])) if tried < _MOST_TRIED else ():
            known = with_cells(project, {(name, attribute): level})
            if len(known.on_offer):
                problem = build_problem(known, registry)
                belief = believe(known, problem, registry, monitor.part(0, 0), _DRAWS)
                best = known.names[belief.rows[belief.order[0]]]
                outcomes.append((project.level_text(column, level), best))
        differ = len({best for _, best in outcomes}) > 1
        found.append(
            Unknown(
                name=name, attribute=attribute, may_fail=may_fail, outcomes=tuple(outcomes) * differ
            )
        )
    return sorted(found, key=lambda each: (not each.outcomes, not each.may_fail))
