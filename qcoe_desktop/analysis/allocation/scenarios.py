"""Tables of equally likely outcomes, on a scale of sure amounts.

The same amount c in every scenario is worth c. Two such rows, at the ends of the table's range,
and a steepest change of 1 fix that for every amount between them. The envelope is then a
guaranteed certainty equivalent: at first the worst outcome, and more with each answer.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing.table_edits import with_names
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Constraint, Direction, Project
from qcoe_desktop.model.wording import number

VALUE_NAME = "sure amount"


@dataclass(frozen=True, kw_only=True)
class Yardstick:
    """A row that is there only to be compared with. `value` is its exact value, if it has one."""

    name: str
    at: Sequence[float]
    value: float | None = None


def with_yardsticks(project: Project, rows: Iterable[Yardstick]) -> Project:
    """Append those of the rows whose names are new."""
    new = [row for row in rows if row.name not in project.row_of]
    if not new:
        return project
    values = np.array([row.value for row in new], dtype=float)
    return replace(
        project,
        names=(*project.names, *(row.name for row in new)),
        points=np.vstack([project.points, *(row.at for row in new)]),
        lower=np.append(project.lower, np.where(np.isnan(values), -np.inf, values)),
        upper=np.append(project.upper, np.where(np.isnan(values), np.inf, values)),
        yardsticks=project.yardsticks | {row.name for row in new},
    )


def has_scenarios(project: Project, registry: Registry | None = None) -> bool:
    """Whether every attribute can take any other's place, so that a row is a distribution."""
    exchanged = in_force(project, registry).exchanged
    return len(exchanged) == 1 and len(exchanged[0]) == len(project.attributes)


def may_be_scenarios(project: Project, registry: Registry | None = None) -> bool:
    """Whether the columns are alike in unit and direction, but not yet valued in sure amounts."""
    ways = set(in_force(project, registry).directions.values())
    kinds = {(each.unit, bool(each.levels)) for each in project.attributes}
    alike = len(ways) == len(kinds) == 1 and not project.attributes[0].levels
    return alike and len(project.attributes) > 1 and not sure_amounts(project)


def sure_amounts(project: Project) -> dict[str, float]:
    """The yardsticks that give one amount in every scenario, and are worth exactly that."""
    rows = sorted(project.row_of[name] for name in project.yardsticks)
    return {
        project.names[row]: float(project.lower[row])
        for row in rows
        if project.lower[row] == project.upper[row]
        and (project.points[row] == project.lower[row]).all()
    }


def amount_text(project: Project, amount: float | str) -> str:
    """An outcome with its unit: "0.5%", "40 kg"."""
    text = amount if isinstance(amount, str) else number(amount)
    unit = project.attributes[0].unit
    return text + unit if unit in ("", "%") else f"{text} {unit}"


def sure_row(project: Project, amount: float) -> Yardstick:
    """The row for a sure amount: the project's own, or one with a name that is free."""
    name = next((name for name, each in sure_amounts(project).items() if each == amount), None)
    if name is None:
        name = f"A sure {amount_text(project, number(amount, 12))}"
        while name in project.row_of:
            name += "*"
    return Yardstick(name=name, at=(amount,) * len(project.attributes), value=amount)


def as_scenarios(project: Project, registry: Registry | None = None) -> Project:
    """Make every attribute an equally likely outcome, valued in sure amounts, and allocate.

    If less of every attribute is better, the values are sure costs. Reference rows give way.
    Bounds that are stated are kept, and now mean sure amounts. Doing it twice changes nothing,
    except to widen the scale if the outcomes have outgrown it.
    """
    registry = registry or default_registry()
    names = project.attribute_names
    if len(names) < 2:
        raise InputError("there is only one scenario", "attributes", "Give each its own column.")
    if worded := [quoted(each.name) for each in project.attributes if each.levels]:
        problem = f"scenarios need amounts, and there are words in {listed(worded)}"
        raise InputError(problem, "attributes", "Leave such columns out.")
    ways = in_force(project, registry).directions
    less = [name for name in names if ways[name] is Direction.LESS]
    if 0 < len(less) < len(names):
        problem = f"less is better in {listed(map(quoted, less))}, but not in the other scenarios"
        raise InputError(problem, "attributes", "Give all of them the same direction.")
    project = with_names(project, registry, dict.fromkeys(project.references.values()))
    way = Direction.LESS if less else Direction.MORE
    project = standard.with_directions(project, dict.fromkeys(names, way))
    exchange = Constraint(standard.PERMUTATION, {"groups": [[name] for name in names]})
    project = standard.with_constraint(project, standard.PERMUTATION, exchange)
    project = replace(
        standard.with_lipschitz(project, 1.0),
        attributes=tuple(replace(each, scale=1.0, ideal=None) for each in project.attributes),
        shape="quasiconvex" if less else "quasiconcave",
        value_name=project.value_name or ("sure cost" if less else VALUE_NAME),
        job="allocate",
    )
    return with_yardsticks(project, [sure_row(project, each) for each in _missing_ends(project)])


def round_step(size: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is at most a positive `size`."""
    power = math.floor(math.log10(size))
    return max(step for digit in (0.5, 1, 2, 5) if (step := float(f"{digit}e{power}")) <= size)


def on_step(count: int, step: float) -> float:
    """So many round steps, with no dust: 3 × 0.1 is 0.3."""
    return float(f"{count * step:.15g}") + 0.0


def _missing_ends(project: Project) -> list[float]:
    """Round amounts at or beyond the lowest and highest outcomes, where there are none yet."""
    outcomes = np.concatenate([end[project.real_rows].ravel() for end in project.corners])
    outcomes = outcomes[np.isfinite(outcomes)]
    if not len(outcomes):
        raise InputError("there are no outcomes", "alternatives", "Fill in the table first.")
    low, high = float(outcomes.min()), float(outcomes.max())
    step = round_step((high - low or abs(high) or 1.0) / 4)
    sure = sure_amounts(project).values()
    ends = []
    if not any(each <= low for each in sure):
        ends.append(min(on_step(math.floor(low / step), step), low))
    if not any(each >= high for each in sure):
        ends.append(max(on_step(math.ceil(high / step), step), high))
    return list(dict.fromkeys(ends))
