"""Checks on what a constraint plugin declares and returns. Each failure says how to mend it."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any

import numpy as np

from qcoe_desktop.engine.constraints import fields
from qcoe_desktop.engine.constraints.definition import (
    Contribution,
    ImprovementRule,
    Links,
    SlopeRule,
)
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import PluginError, quoted, suggestion
from qcoe_desktop.model.project import Project


class Mistake(Exception):
    """What a plugin got wrong, before `made_by` has put its name to it."""

    def __init__(self, what: str, value: object, cure: str) -> None:
        super().__init__(f"{what} is {quoted(value)}. {cure}")


@contextmanager
def made_by(plugin: str) -> Iterator[None]:
    try:
        yield
    except Mistake as mistake:
        raise _blamed(plugin, str(mistake)) from None


def unsettled(plugin: str) -> PluginError:
    return _blamed(
        plugin,
        "it takes the directions in force, and these keep changing. "
        "Give directions that do not depend on the argument `directions`.",
    )


def _blamed(plugin: str, text: str) -> PluginError:
    return PluginError(
        f"The plugin {quoted(plugin)} failed: {text} Your project is unchanged. "
        "Switch the constraint off, or tell the plugin's author."
    )


def check_fields(declared: Any, what: str = "fields") -> None:
    """Refuse declarations from which no form can be built, or no file read."""
    if not isinstance(declared, list | tuple):
        raise Mistake(what, declared, 'Give a tuple, such as (Number("most", "At most"),).')
    taken = {"type", "enabled"} if what == "fields" else set()
    for index, each in enumerate(declared):
        here = f"{what}[{index}]"
        if not isinstance(each, fields.Field) or type(each).read is fields.Field.read:
            raise Mistake(here, each, 'Give a kind of field, such as Number("most", "At most").')
        for key in ("key", "label", "help"):
            if not isinstance(getattr(each, key), str):
                raise Mistake(f"{here}.{key}", getattr(each, key), "Give a string.")
        if each.key in taken:
            raise Mistake(f"{here}.key", each.key, "That key is taken: use another.")
        taken.add(each.key)
        if isinstance(each, fields.Table):
            check_fields(each.columns, f"{here}.columns")
        elif isinstance(each, fields.Choice) and not isinstance(each.choices, Mapping):
            raise Mistake(f"{here}.choices", each.choices, "Give a dict from word to label.")
        elif isinstance(each, fields.Number):
            low = -math.inf if each.minimum is None else each.minimum
            low = _number(low, f"{here}.minimum", finite=False)
            if each.maximum is not None:
                _number(each.maximum, f"{here}.maximum", low, finite=False)


@dataclass(frozen=True, kw_only=True)
class CheckedLinks(Links):
    """With the (2, K) `rows` of both ends, as finding thousands by name takes a while."""

    rows: Ints = field(compare=False, repr=False)


_UNSTATED = Contribution().links
_NO_LINKS = CheckedLinks(rows=np.empty((2, 0), dtype=np.intp))


def checked(given: object, project: Project, only_links: bool) -> Contribution:
    """A contribution that is sound, with plain lists and numbers in it."""
    if not isinstance(given, Contribution):
        raise Mistake("what contribute() returned", given, "It must return a Contribution.")
    columns, steepness = project.column_of, given.steepness
    directions = _amounts(
        {} if given.directions is None else given.directions, "directions", columns
    )
    for name in (name for name, sign in directions.items() if sign not in (1, -1)):
        cure = "A direction must be +1 or -1. To take one away, name the attribute in `released`."
        raise Mistake(f"directions[{quoted(name)}]", given.directions[name], cure)
    if given.steepness_is_automatic not in (True, False):
        raise Mistake("steepness_is_automatic", given.steepness_is_automatic, "Give True or False.")
    rules = enumerate(_list(given.slope_rules, "slope_rules", "rules"))
    groups = enumerate(_list(given.symmetry, "symmetry", "lists of names"))
    sound = Contribution(
        directions={name: int(sign) for name, sign in directions.items()},
        released=_names(given.released, "released", columns),
        steepness=None if steepness is None else _number(steepness, "steepness", 0, finite=False),
        steepness_is_automatic=bool(given.steepness_is_automatic),
        slope_rules=[_rule(rule, f"slope_rules[{at}]", columns) for at, rule in rules],
        links=_links(given.links, project.row_of),
        symmetry=[_names(group, f"symmetry[{at}]", columns) for at, group in groups],
    )
    others = (sound.directions, sound.released, sound.slope_rules, sound.symmetry)
    if only_links and (any(others) or steepness is not None):
        raise Mistake("only_links", True, "It gives more than links, so set this to False.")
    return sound


def checked_sentence(said: object) -> str:
    if not isinstance(said, str):
        raise Mistake("what describe() returned", said, "Return a sentence, as a string.")
    return said


def checked_lines(said: object) -> tuple[str, ...]:
    return tuple(map(str, _list(said, "what details() returned", "strings")))


def _rule(rule: object, what: str, columns: Mapping[str, int]) -> SlopeRule | ImprovementRule:
    if not isinstance(rule, SlopeRule | ImprovementRule):
        raise Mistake(what, rule, "Give an ImprovementRule or a SlopeRule.")
    limit = _number(rule.limit, f"{what}.limit", 0)
    if isinstance(rule, SlopeRule):
        return SlopeRule(_amounts(rule.coefficients, f"{what}.coefficients", columns), limit)
    if rule.per not in ("unit", "scale", "range"):
        raise Mistake(f"{what}.per", rule.per, 'Use "unit", "scale" or "range".')
    lesser = _amounts(rule.lesser, f"{what}.lesser", columns, 0)
    greater = _amounts(rule.greater, f"{what}.greater", columns, 0)
    return replace(rule, lesser=lesser, greater=greater, limit=limit)


def _links(links: object, rows: Mapping[str, int]) -> Links:
    if not isinstance(links, Links):
        raise Mistake("links", links, 'Give Links(better=["A"], worse=["B"]).')
    if links is _UNSTATED:
        return _NO_LINKS
    better, better_rows = _rows(links.better, "links.better", rows)
    worse, worse_rows = _rows(links.worse, "links.worse", rows)
    strict = _list(links.strict, "links.strict", "True and False")
    items = _list(links.items, "links.items", "whole numbers")
    lengths = [len(better), len(worse), len(strict), len(items)]
    if {len(worse), len(strict) or len(better), len(items) or len(better)} != {len(better)}:
        cure = (
            "The lists differ in length: give one entry for each link. The last two may be empty."
        )
        raise Mistake("the length of links.better, worse, strict and items", lengths, cure)
    for what, values, cure in (("strict", strict, "True or False"), ("items", items, "an int")):
        for kind in set(map(type, values)):
            if not issubclass(kind, int | np.integer | np.bool_):
                at = list(map(type, values)).index(kind)
                raise Mistake(f"links.{what}[{at}]", values[at], f"Give {cure}.")
    if items and not -(2**31) <= min(items) <= max(items) < 2**31:
        raise Mistake("one of links.items", max(items, key=abs), "Number the statements from 0.")
    ends = np.array([better_rows, worse_rows])
    return CheckedLinks(better=better, worse=worse, strict=strict, items=items, rows=ends)


def _rows(value: object, what: str, rows: Mapping[str, int]) -> tuple[list[str], Ints]:
    names = _list(value, what, "names")
    try:
        # Looked up in one call, many names wait for memory together.
        found = itemgetter(*names)(rows) if len(names) > 1 else [rows[name] for name in names]
        return names, np.fromiter(found, np.intp, len(names))
    except (KeyError, TypeError):
        _names(names, what, rows, "alternative")  # which says what is wrong
        raise


def _list(value: object, what: str, of: str) -> list[Any]:
    if type(value) is tuple:
        return [*value]
    if value is None or isinstance(value, list):
        return value or []
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise Mistake(what, value, f"Give a list of {of}, even for one.")
    return list(value)


def _names(value: object, what: str, known: Mapping[str, int], of: str = "attribute") -> list[str]:
    names = _list(value, what, "names")
    for name in names:
        if not isinstance(name, str) or name not in known:
            cure = f"No {of} has that name. {suggestion(str(name), known)}"
            raise Mistake(f"a name in {what}", name, cure)
    return names


def _amounts(
    value: object, what: str, columns: Mapping[str, int], least: float = -math.inf
) -> dict[str, float]:
    if not isinstance(value, Mapping):
        raise Mistake(what, value, "Give a dict from attribute name to number.")
    names = _names(value, what, columns)
    if least == -math.inf and all(type(each) is int and -1 <= each <= 1 for each in value.values()):
        return {name: float(value[name]) for name in names}  # directions, perhaps a thousand
    return {name: _number(value[name], f"{what}[{quoted(name)}]", least) for name in names}


def _number(value: Any, what: str, least: float = -math.inf, finite: bool = True) -> float:
    with suppress(TypeError, ValueError, OverflowError):
        if value >= least and (math.isfinite(value) or not finite):
            return float(value)
    bound = f" of {least:g} or more" if least > -math.inf else ""
    raise Mistake(what, value, f"Give a {'finite ' * finite}number{bound}.")
