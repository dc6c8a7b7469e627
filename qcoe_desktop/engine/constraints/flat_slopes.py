"""The attributes that slope rules leave worth nothing, and the constraints behind that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from qcoe_desktop.engine.constraints.assembly import join_parts
from qcoe_desktop.engine.constraints.cone import flat_columns
from qcoe_desktop.engine.constraints.definition import SlopeRule
from qcoe_desktop.engine.constraints.parts import Part, read_parts, takes_directions
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project


class FlatSlopeWarning(UserWarning):
    """Rules that compare attributes can hold only if some of them count for nothing."""


@dataclass(frozen=True, kw_only=True)
class FlatSlopes:
    """Attributes whose slope is zero everywhere, by the rules of the `constraints` at these places.

    It is `meant` if a rule says so outright, as a trade-off of "at most 0" does.
    """

    attributes: tuple[str, ...]
    constraints: tuple[int, ...]
    meant: bool
    message: str


def flat_slopes(project: Project, problem: Problem, registry: Registry) -> tuple[FlatSlopes, ...]:
    """What the rules of a project's problem flatten, with what was not meant first."""
    if not (flat := flat_columns(problem)):
        return ()
    parts = read_parts(project, registry)
    outright = [replace(part, rules=tuple(filter(_names_one, part.rules))) for part in parts]
    meant = flat & flat_columns(join_parts(project, outright))
    return (*_causes(project, parts, flat - meant, False), *_causes(project, outright, meant, True))


def count_for_nothing(names: Sequence[str]) -> str:
    return f"{listed(map(quoted, names), most=4)} count{'s' * (len(names) == 1)} for nothing"


def _names_one(rule: SlopeRule) -> bool:
    return sum(map(bool, rule.coefficients.values())) == 1


def _causes(
    project: Project, parts: list[Part], columns: set[int], meant: bool
) -> Iterator[FlatSlopes]:
    """Each constraint that flattens some columns alone, and then those that do so together."""

    def flattened_by(chosen: list[Part]) -> set[int]:
        kept = {part.index for part in chosen}
        only = [part if part.index in kept else replace(part, rules=()) for part in parts]
        return columns & flat_columns(join_parts(project, only))

    needed, rest = [part for part in parts if part.rules and columns], set(columns)
    for part in needed:
        if alone := flattened_by([part]):
            rest -= alone
            yield _finding([part], alone, meant)
    if rest:
        for part in list(needed):
            others = [each for each in needed if each is not part]
            needed = others if rest <= flattened_by(others) else needed
        yield _finding(needed, rest, meant)


def _finding(parts: list[Part], columns: set[int], meant: bool) -> FlatSlopes:
    names = tuple(parts[0].project.attribute_names[column] for column in sorted(columns))
    titles = listed(quoted(getattr(part.kind, "title", part.kind.name)) for part in parts)
    message = f"As stated under {titles}, {count_for_nothing(names)}."
    if not meant:
        together, which = (
            (" together", "one of these assumptions") if parts[1:] else ("", "this assumption")
        )
        message = (
            f"The rules of {titles} can hold{together} only if {count_for_nothing(names)} "
            f"(a slope of zero), so the results ignore {'them' if names[1:] else 'it'}. "
            f"Correct {which}, or switch it off."
        )
        for part in (part for part in parts if _ignores_signs(part, names)):
            message += (
                f" The plugin {quoted(part.kind.name)} may have overlooked that less is better: "
                "its author can use ImprovementRule."
            )
    constraints = tuple(part.index for part in parts)
    return FlatSlopes(attributes=names, constraints=constraints, meant=meant, message=message)


def _ignores_signs(part: Part, names: Sequence[str]) -> bool:
    raw = (rule for rule in part.contribution.slope_rules if isinstance(rule, SlopeRule))
    falling = {name for name in names if part.directions()[name] < 0}
    touched = any(not falling.isdisjoint(rule.coefficients) for rule in raw)
    return touched and not takes_directions(part.kind.contribute)
