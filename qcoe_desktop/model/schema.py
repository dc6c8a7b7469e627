"""Between a project and the plain data of its file."""

import copy
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

import numpy as np

from qcoe_desktop.model import checks, limits
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.migrations import FORMAT, VERSION, migrate
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.project import (
    REFERENCE_ROLES,
    SHAPES,
    Attribute,
    Bound,
    Cell,
    Constraint,
    Project,
    Shape,
)

_TEXTS = ("title", "description", "value_name")


def from_dict(source: object) -> Project:
    """Validate a file's contents, of this version or an earlier one."""
    data = checks.record(
        migrate(checks.mapping(source, "top level")),
        "top level",
        ("format", "version", "attributes", "alternatives"),
        (*_TEXTS, "shape", "constraints", "unfinished", "plan"),
    )
    attributes = _attributes(data["attributes"])
    columns = [attribute.name for attribute in attributes]
    unfinished = _unfinished(data.get("unfinished", []), columns)
    shape = checks.choice(data.get("shape", SHAPES[0]), SHAPES, "shape", "a shape")
    texts: dict[str, Any] = {key: checks.text(data.get(key, ""), key) for key in _TEXTS}
    project = Project(
        attributes=attributes,
        constraints=_constraints(data.get("constraints", [])),
        shape=cast(Shape, shape),
        unfinished=unfinished,
        **_alternatives(data["alternatives"], columns, unfinished),
        **texts,
    )
    for name, _ in unfinished:
        checks.choice(name, project.row_of, "unfinished", "an alternative")
    if data.get("plan") is None:
        return project
    return replace(project, plan=PlanRequest.from_dict(data["plan"], columns, project.row_of))


def to_dict(project: Project) -> dict[str, Any]:
    """Plain data from which `from_dict` gives back an equal project."""
    data: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    data |= {key: getattr(project, key) for key in _TEXTS if getattr(project, key)}
    data["shape"] = project.shape
    data["attributes"] = [
        {"name": each.name, "scale": float(each.scale)} | ({"unit": each.unit} if each.unit else {})
        for each in project.attributes
    ]
    rows: list[dict[str, Any]] = [
        {"name": name, "at": at}
        for name, at in zip(project.names, project.points.tolist(), strict=True)
    ]
    for row, column in np.argwhere(np.isnan(project.points)).tolist():
        rows[row]["at"][column] = None
    for which in Bound:
        for entry, bound in zip(rows, project.bounds(which).tolist(), strict=True):
            if math.isfinite(bound):
                entry[which.value] = bound
    for role, name in project.references.items():
        rows[project.row_of[name]]["reference"] = role
    data["alternatives"] = rows
    data["constraints"] = [
        {"type": each.type}
        | ({} if each.enabled else {"enabled": False})
        | copy.deepcopy(dict(each.settings))
        for each in project.constraints
    ]
    if project.plan is not None:
        data["plan"] = project.plan.to_dict()
    if project.unfinished:
        data["unfinished"] = [
            {"alternative": name}
            | ({"bound": column.value} if isinstance(column, Bound) else {"attribute": column})
            | {"text": text}
            for (name, column), text in project.unfinished.items()
        ]
    return data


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
