"""Editing the shipped constraints, whose keys the file format fixes.

Importers and editors use these to state a direction, a pair or a steepest change. They only
move data about, and expect settings that have passed the plugins' checks; but pairs that cannot be
read at all are an `InputError`. To learn what a project assumes, ask
`engine.constraints.in_force`, which hears every plugin.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from itertools import chain
from operator import itemgetter
from typing import Any, Literal, TypeAlias

from qcoe_desktop.model import checks, schema
from qcoe_desktop.model.project import Constraint, Project
from qcoe_desktop.model.project import Direction as Direction
from qcoe_desktop.model.runs import in_runs

MONOTONE = "monotone"
NON_MONOTONE = "non_monotone"
LIPSCHITZ = "lipschitz"
RANKING = "ranking"
PERMUTATION = "permutation"
#: The types that `with_directions` rewrites.
DIRECTIONS = (MONOTONE, NON_MONOTONE)

Relation: TypeAlias = Literal["weak", "strict", "equal"]
RELATION_WORDS: dict[Relation, str] = {
    "weak": "is at least as good as",
    "strict": "is better than",
    "equal": "is as good as",
}


@dataclass(frozen=True)
class Pair:
    """One stated preference."""

    better: str
    worse: str
    relation: Relation = "weak"
    note: str = ""
    enabled: bool = True
    #: Whose answer it is; "" for nobody's.
    by: str = field(default="", kw_only=True)

    def reverses(self, other: "Pair") -> bool:
        """Whether the two are about the same alternatives, and cannot both be true."""
        if {self.better, self.worse} != {other.better, other.worse}:
            return False
        relations = {self.relation, other.relation}
        return "strict" in relations and (self.better != other.better or "equal" in relations)

    def to_dict(self) -> dict[str, Any]:
        entry: dict[str, Any] = {"better": self.better, "worse": self.worse}
        if self.relation != "weak":
            entry["relation"] = self.relation
        if self.by:
            entry["by"] = self.by
        if self.note:
            entry["note"] = self.note
        if not self.enabled:
            entry["enabled"] = False
        return entry


def answer(question: tuple[str, str], lead: int, by: str = "") -> Pair:
    """`lead` is +1 if the first name is the better, −1 if the second is, and 0 for equal."""
    better, worse = question[:: lead or 1]
    return Pair(better, worse, "strict" if lead else "equal", by=by)


def with_constraint(project: Project, kind: str, new: Constraint | None) -> Project:
    """Put `new` in the place of every constraint of a type, or remove them all."""
    kinds = [each.type for each in project.constraints]
    kept = [each for each in project.constraints if each.type != kind]
    if new is not None:
        kept.insert(kinds.index(kind) if kind in kinds else len(kept), new)
    return replace(project, constraints=tuple(kept))


def with_directions(project: Project, changes: Mapping[str, Direction]) -> Project:
    """Set some attributes' directions, and leave the others as the two shipped types state them."""
    names = project.attribute_names
    stated = [each for each in project.constraints if each.enabled]
    wanted = dict.fromkeys(names, Direction.FREE)
    for settings in (each.settings for each in stated if each.type == MONOTONE):
        lower = settings.get("less_is_better") or ()
        wanted = {name: Direction.LESS if name in lower else Direction.MORE for name in names}
    for settings in (each.settings for each in stated if each.type == NON_MONOTONE):
        loose = settings.get("attributes")
        wanted |= dict.fromkeys(names if loose is None else loose, Direction.FREE)
    wanted |= changes
    less = [name for name, way in wanted.items() if way is Direction.LESS]
    free = [name for name, way in wanted.items() if way is Direction.FREE]
    monotone = Constraint(MONOTONE, {"less_is_better": less} if less else {})
    released = Constraint(NON_MONOTONE, {"attributes": free}) if free else None
    return with_constraint(with_constraint(project, MONOTONE, monotone), NON_MONOTONE, released)


def with_first_directions(project: Project) -> Project:
    """Make more better, unless the project has a constraint that might say otherwise."""
    if any(each.type not in (LIPSCHITZ, RANKING) for each in project.constraints):
        return project
    return replace(project, constraints=(Constraint(MONOTONE), *project.constraints))


def _entries(project: Project, index: int) -> Sequence[Mapping[str, Any]]:
    """A ranking's pairs as stored. A project opens unchecked, and one that is off stays so."""
    entries, place = project.constraints[index].settings.get("pairs"), f"constraints[{index}].pairs"
    entries = checks.sequence(entries or (), place)
    keys = [each.name for each in fields(Pair)]
    with suppress(TypeError, KeyError):  # the quick test, as there may be very many
        if all(_look_sound(run, keys) for run in in_runs(entries)):
            return entries
    for item, entry in enumerate(entries):
        for key, value in checks.record(entry, f"{place}[{item}]", keys[:2], keys[2:]).items():
            if value is not None or key in keys[:2]:
                (checks.flag if key == "enabled" else checks.text)(value, f"{place}[{item}].{key}")
    return entries


def _look_sound(entries: Sequence[Any], keys: list[str]) -> bool:
    kinds = set(map(type, chain.from_iterable(map(dict.values, entries))))
    named = None not in chain.from_iterable(map(itemgetter("better", "worse"), entries))
    return named and kinds <= {str, bool, type(None)} and set().union(*entries) <= set(keys)


def pair_counts(project: Project) -> dict[int, int]:
    """How many of `pairs` each ranking holds, by its position in the project."""
    return {
        index: len(_entries(project, index))
        for index, each in enumerate(project.constraints)
        if each.type == RANKING
    }


def pairs(project: Project) -> list[Pair]:
    """Every stated pair, as one list. Those of a ranking that is switched off are off."""
    found: list[Pair] = []
    for index, constraint in enumerate(project.constraints):
        if constraint.type == RANKING:
            stated = (
                Pair(**entry)
                if None not in entry.values()
                else Pair(**{key: value for key, value in entry.items() if value is not None})
                for entry in _entries(project, index)
            )
            found += stated if constraint.enabled else (replace(p, enabled=False) for p in stated)
    return found


def has_answers(project: Project) -> bool:
    """Whether any pair is switched on. The settings need not have been checked."""
    on = (each for each in project.constraints if each.enabled)
    return any(pair.get("enabled") is not False for pair in schema.unchecked_pairs(on))


def with_pairs(project: Project, new: Iterable[Pair]) -> Project:
    """Replace the list of pairs."""
    entries = [pair.to_dict() for pair in new]
    ranking = Constraint(RANKING, {"pairs": entries}) if entries else None
    return with_constraint(project, RANKING, ranking)


def with_more_pairs(project: Project, new: Iterable[Pair]) -> Project:
    """Add to the list of pairs, which must be readable, without going through it."""
    rankings = [each for each in project.constraints if each.type == RANKING]
    if len(rankings) != 1 or not rankings[0].enabled:
        return with_pairs(project, [*pairs(project), *new])
    old, added = rankings[0], Constraint(RANKING, {"pairs": [pair.to_dict() for pair in new]})
    entries = [*(old.settings.get("pairs") or ()), *added.settings["pairs"]]
    ranking, tally = Constraint(RANKING, {"pairs": entries}), dict(old._tally)
    for by, (given, on) in added._tally.items():
        before = tally.get(by, (0, 0))
        tally[by] = before[0] + given, before[1] + on
    vars(ranking)["_tally"] = tally
    return with_constraint(project, RANKING, ranking if entries else None)


def answer_counts(project: Project, off_too: bool = False) -> Counter[str]:
    """How many answers each person has that are switched on. They need not have been checked."""
    counts: Counter[str] = Counter()
    for tally in (each._tally for each in project.constraints):
        counts.update({by: count for by, both in tally.items() if (count := both[not off_too])})
    return counts


def with_answerers(project: Project, moves: Mapping[str, str | None]) -> Project:
    """Give some people's pairs to others ("" is nobody), or for None remove them."""

    def moved(index: int, ranking: Constraint) -> Constraint:
        kept = []
        for entry in _entries(project, index):
            if (by := entry.get("by") or "") not in moves:
                kept.append(entry)
            elif (new := moves[by]) is not None:
                bare = {key: value for key, value in entry.items() if key != "by"}
                kept.append(bare | {"by": new} if new else bare)
        return replace(ranking, settings={**ranking.settings, "pairs": kept})

    constraints = (
        moved(index, each) if each.type == RANKING else each
        for index, each in enumerate(project.constraints)
    )
    return replace(project, constraints=tuple(constraints))


def with_lipschitz(project: Project, constant: float | None, automatic: bool = False) -> Project:
    """Set or remove the steepest change. An `automatic` one rises by itself until it fits."""
    settings = {"constant": constant} | ({"automatic": True} if automatic else {})
    new = None if constant is None else Constraint(LIPSCHITZ, settings)
    return with_constraint(project, LIPSCHITZ, new)


def without_automatic_lipschitz(project: Project) -> Project:
    """Take away the steepest change that came with the reference rows."""
    kept = (
        each
        for each in project.constraints
        if each.type != LIPSCHITZ or each.settings.get("automatic") is not True
    )
    return replace(project, constraints=tuple(kept))
