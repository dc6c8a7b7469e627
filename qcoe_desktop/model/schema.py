"""Checking the plain data of a project's file."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from qcoe_desktop.model import checks, limits
from qcoe_desktop.model.elements import REFERENCE_ROLES, SHAPES, Attribute, Bound, Cell, Constraint
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.migrations import migrate
from qcoe_desktop.model.plan import PlanRequest

TEXTS = ("title", "description", "value_name")


def read(source: object) -> dict[str, Any]:
    """The fields of a `Project`, from a file's contents of this version or an earlier one."""
    data = checks.record(
        migrate(checks.mapping(source, "top level")),
        "top level",
        ("format", "version", "attributes", "alternatives"),
        (*TEXTS, "shape", "constraints", "unfinished", "plan"),
    )
    attributes = _attributes(data["attributes"])
    columns = [attribute.name for attribute in attributes]
    unfinished = _unfinished(data.get("unfinished", []), columns)
    shape = checks.choice(data.get("shape", SHAPES[0]), SHAPES, "shape", "a shape")
    texts: dict[str, Any] = {key: checks.text(data.get(key, ""), key) for key in TEXTS}
    constraints = _constraints(data.get("constraints", []))
    rows = _alternatives(data["alternatives"], columns, unfinished)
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
    }


def _attributes(source: object) -> tuple[Attribute, ...]:
    entries = checks.sequence(source, "attributes")
    limits.check_count(len(entries), limits.ATTRIBUTES, "attributes")
    attributes = []
    for index, item in enumerate(entries):
        entry = checks.record(item, f"attributes[{index}]", ("name",), ("scale", "unit"))
        name = checks.name(entry["name"], f"attributes[{index}].name")
        place = f"attribute {quoted(name)}"
        scale = checks.number(entry.get("scale", 1.0), f"{place}, scale")
        attributes.append(
            Attribute(name, scale, checks.text(entry.get("unit", ""), f"{place}, unit"))
        )
    return tuple(attributes)


def _alternatives(
    source: object, columns: list[str], unfinished: Mapping[Cell, str]
) -> dict[str, Any]:
    entries = checks.sequence(source, "alternatives")
    limits.check_count(len(entries), limits.ALTERNATIVES, "alternatives")
    limits.check_count(len(entries) * len(columns), limits.CELLS, "cells")
    names, points = [], []
    bounds = {"lower": np.full(len(entries), -np.inf), "upper": np.full(len(entries), np.inf)}
    references: dict[str, str] = {}
    for row, item in enumerate(entries):
        try:
            entry = checks.record(item, "", ("name", "at"), ("lower", "upper", "reference"))
            name = checks.name(entry["name"], "name")
            names.append(name)
            points.append(_point(entry["at"], name, columns, unfinished))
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
    return {"names": tuple(names), "points": np.array(points), "references": references, **bounds}


def _point(
    source: object, name: str, columns: list[str], unfinished: Mapping[Cell, str]
) -> list[float]:
    cells = checks.sequence(source, "at")
    if len(cells) != len(columns):
        raise InputError(
            f"it has {len(cells)} numbers for {len(columns)} attributes",
            "at",
            "Give one number for each attribute, in their order.",
        )
    return [
        math.nan if cell is None and (name, column) in unfinished else checks.number(cell, column)
        for cell, column in zip(cells, columns, strict=True)
    ]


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
