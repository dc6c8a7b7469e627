"""Checking the plain data of a project's file."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from qcoe_desktop.model import checks, limits
from qcoe_desktop.model.annotations import LeftOut, MixLimits, MustHave, Skip, WhatIf
from qcoe_desktop.model.elements import (
    JOBS,
    REFERENCE_ROLES,
    SHAPES,
    Attribute,
    Bound,
    Cell,
    Constraint,
    Interval,
)
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.migrations import migrate
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.runs import in_runs

TEXTS = ("title", "description", "value_name")
#: The keys that hold a list of names or of records.
LISTS = ("must_haves", "left_out", "people", "receipts", "skipped", "what_if")


def read(source: object) -> dict[str, Any]:
    """The fields of a `Project`, from a file's contents of this version or an earlier one."""
    data = checks.record(
        migrate(checks.mapping(source, "top level")),
        "top level",
        ("format", "version", "attributes", "alternatives"),
        (
            *TEXTS,
            "shape",
            "constraints",
            "unfinished",
            "plan",
            "job",
            "notes",
            "places",
            "mix",
            *LISTS,
        ),
    )
    attributes = _attributes(data["attributes"])
    columns = [attribute.name for attribute in attributes]
    unfinished = _unfinished(data.get("unfinished", []), columns)
    shape = checks.choice(data.get("shape", SHAPES[0]), SHAPES, "shape", "a shape")
    texts: dict[str, Any] = {key: checks.text(data.get(key, ""), key) for key in TEXTS}
    constraints = _constraints(data.get("constraints", []))
    headings = [
        checks.name(each, "notes") for each in checks.sequence(data.get("notes", []), "notes")
    ]
    rows = _alternatives(data["alternatives"], attributes, unfinished, headings)
    names, plan = dict.fromkeys(rows["names"]), data.get("plan")
    for name, _ in unfinished:
        checks.choice(name, names, "unfinished", "an alternative")
    return {
        "attributes": attributes,
        "constraints": constraints,
        "shape": shape,
        "unfinished": unfinished,
        "plan": None if plan is None else PlanRequest.from_dict(plan, columns, names),
        **rows,
        **texts,
        **_annotations(data, columns, names),
    }


def unchecked_pairs(constraints: Iterable[Constraint]) -> Iterator[dict[str, Any]]:
    """Whatever looks like a pair, for counting. The settings need not have been checked."""
    for pairs in (each.settings.get("pairs") for each in constraints if each.type == "ranking"):
        for run in in_runs(pairs if isinstance(pairs, list | tuple) else ()):
            yield from [pair for pair in run if isinstance(pair, dict)]


def _annotations(
    data: Mapping[str, Any], columns: list[str], names: Mapping[str, None]
) -> dict[str, Any]:
    readers: dict[str, Any] = {
        "must_haves": lambda item, place: MustHave.from_dict(item, place, columns),
        "left_out": LeftOut.from_dict,
        "people": checks.name,
        "receipts": checks.text,
        "skipped": lambda item, place: Skip.from_dict(item, place, names),
        "what_if": lambda item, place: WhatIf.from_dict(item, place, columns),
    }
    found: dict[str, Any] = {
        key: [
            readers[key](item, f"{key}[{index}]")
            for index, item in enumerate(checks.sequence(data.get(key, []), key))
        ]
        for key in LISTS
    }
    if data.get("job") is not None:
        found["job"] = checks.choice(data["job"], JOBS, "job", "a job")
    places = checks.number(data.get("places", 1), "places")
    if not (places.is_integer() and 1 <= places <= limits.ALTERNATIVES):
        raise InputError(f"{places:g} places cannot be ranked", "places", "Use 1, 2, 3 and so on.")
    return found | {"places": int(places), "mix": MixLimits.from_dict(data.get("mix", {}), names)}


def _attributes(source: object) -> tuple[Attribute, ...]:
    entries = checks.sequence(source, "attributes")
    limits.check_count(len(entries), limits.ATTRIBUTES, "attributes")
    attributes = []
    for index, item in enumerate(entries):
        entry = checks.record(
            item,
            f"attributes[{index}]",
            ("name",),
            ("scale", "unit", "levels", "ideal", "default_direction"),
        )
        name = checks.name(entry["name"], f"attributes[{index}].name")
        place = f"attribute {quoted(name)}"
        scale = checks.number(entry.get("scale", 1.0), f"{place}, scale")
        ideal, default = entry.get("ideal"), entry.get("default_direction", False)
        attribute = Attribute(
            name,
            scale,
            checks.text(entry.get("unit", ""), f"{place}, unit"),
            levels=_levels(entry.get("levels", {}), f"{place}, levels"),
            ideal=None if ideal is None else checks.number(ideal, f"{place}, ideal"),
            default_direction=checks.flag(default, f"{place}, default_direction"),
        )
        attributes.append(attribute)
    return tuple(attributes)


def _levels(source: object, place: str) -> dict[str, float]:
    given = checks.mapping(source, place)
    limits.check_count(len(given), limits.LEVELS, "words", place)
    levels = {checks.name(word, place): checks.number(at, place) for word, at in given.items()}
    if len(set(levels.values())) < len(levels):
        raise InputError("two words have the same number", place, "Give each its own.")
    return dict(sorted(levels.items(), key=lambda item: item[1]))


def _alternatives(
    source: object,
    columns: tuple[Attribute, ...],
    unfinished: Mapping[Cell, str],
    headings: list[str],
) -> dict[str, Any]:
    entries = checks.sequence(source, "alternatives")
    limits.check_count(len(entries), limits.ALTERNATIVES, "alternatives")
    limits.check_count(len(entries) * len(columns), limits.CELLS, "cells")
    names, points = [], []
    bounds = {"lower": np.full(len(entries), -np.inf), "upper": np.full(len(entries), np.inf)}
    references: dict[str, str] = {}
    intervals: dict[tuple[str, str], Interval] = {}
    marked: dict[str, list[str]] = {"excluded": [], "yardstick": []}
    notes: dict[str, dict[str, str]] = {heading: {} for heading in headings}
    for row, item in enumerate(entries):
        try:
            entry = checks.record(
                item, "", ("name", "at"), (*bounds, "reference", *marked, "notes")
            )
            name = checks.name(entry["name"], "name")
            names.append(name)
            points.append(_point(entry["at"], name, columns, unfinished, intervals))
            for key in marked:
                if key in entry and checks.flag(entry[key], key):
                    marked[key].append(name)
            if "notes" in entry:
                for heading, text in checks.mapping(entry["notes"], "notes").items():
                    notes.setdefault(checks.name(heading, "notes"), {})[name] = checks.text(
                        text, "notes"
                    )
            for key, column in bounds.items():
                if entry.get(key) is not None:
                    column[row] = checks.number(entry[key], key)
            if "reference" in entry:
                role = checks.choice(entry["reference"], REFERENCE_ROLES, "reference")
                if references.setdefault(role, name) != name:
                    cure = "Keep one reference row of each kind."
                    raise InputError(f"another row is already the {role}", "reference", cure)
        except InputError as error:
            # The place is worded only on failure, which keeps large files quick to read.
            label = item.get("name") if isinstance(item, Mapping) else None
            known = f" ({quoted(label)})" if isinstance(label, str) else ""
            error.place = ", ".join(filter(None, [f"alternatives[{row}]{known}", error.place]))
            raise
    return {
        "names": tuple(names),
        "points": np.array(points),
        "references": references,
        "intervals": intervals,
        "excluded": marked["excluded"],
        "yardsticks": marked["yardstick"],
        "notes": notes,
        **bounds,
    }


def _point(
    source: object,
    name: str,
    columns: tuple[Attribute, ...],
    unfinished: Mapping[Cell, str],
    intervals: dict[tuple[str, str], Interval],
) -> list[float]:
    """A row's numbers. A cell that is an interval is NaN here, and is added to `intervals`."""
    cells = checks.sequence(source, "at")
    if len(cells) != len(columns):
        raise InputError(
            f"it has {len(cells)} numbers for {len(columns)} attributes",
            "at",
            "Give one number for each attribute, in their order.",
        )
    for at, (cell, column) in enumerate(zip(cells, columns, strict=True)):
        if isinstance(cell, dict):
            cells[at], intervals[name, column.name] = math.nan, _interval(cell, column)
        elif cell is None and (name, column.name) in unfinished:
            cells[at] = math.nan
        else:
            cells[at] = _level(cell, column)
    return cells


def _level(cell: object, column: Attribute) -> float:
    if column.levels and isinstance(cell, str):
        return column.levels[checks.choice(cell, column.levels, column.name, "a level")]
    return checks.number(cell, column.name)


def _interval(cell: object, column: Attribute) -> Interval:
    ends = checks.record(cell, column.name, (), Interval._fields)
    low, high = (None if ends.get(k) is None else _level(ends[k], column) for k in Interval._fields)
    if low is not None and high is not None and low > high:
        raise InputError('"low" is above "high"', column.name, "Exchange them.")
    return Interval(low, high)


def _constraints(source: object) -> tuple[Constraint, ...]:
    constraints = []
    for index, item in enumerate(checks.sequence(source, "constraints")):
        place = f"constraints[{index}]"
        settings = checks.plain(checks.mapping(item, place), place)
        if "type" not in settings:
            raise InputError('"type" is missing', place, 'Add one, such as "type": "monotone".')
        kind = checks.name(settings.pop("type"), f"{place}.type")
        enabled = checks.flag(settings.pop("enabled", True), f"{place}.enabled")
        constraints.append(Constraint(kind, settings, enabled))
    return tuple(constraints)


def _unfinished(source: object, columns: list[str]) -> dict[Cell, str]:
    cells: dict[Cell, str] = {}
    for index, item in enumerate(checks.sequence(source, "unfinished")):
        place = f"unfinished[{index}]"
        key = "bound" if "bound" in checks.mapping(item, place) else "attribute"
        entry = checks.record(item, place, ("alternative", key, "text"))
        column: str | Bound
        if key == "bound":
            column = Bound(checks.choice(entry[key], ("lower", "upper"), place, "a bound"))
        else:
            column = checks.choice(entry[key], columns, place, "an attribute")
        cells[checks.name(entry["alternative"], place), column] = checks.text(entry["text"], place)
    return cells
