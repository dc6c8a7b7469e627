"""A project's fields as the plain data of its file."""

import copy
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from qcoe_desktop.model import schema
from qcoe_desktop.model.annotations import MixLimits
from qcoe_desktop.model.elements import Attribute, Bound
from qcoe_desktop.model.migrations import FORMAT, VERSION

_VERSION_1_KEYS = {"name", "scale", "unit", "at", "lower", "upper", "reference"}


def write(project: Mapping[str, Any]) -> dict[str, Any]:
    """In the lowest version that holds it all, so that an older program opens what it can.

    The constraints' settings are the project's own, and not `copied`.
    """
    data: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    data |= {key: project[key] for key in schema.TEXTS if project[key]}
    data["shape"] = project["shape"]
    data["attributes"] = [_attribute(each) for each in project["attributes"]]
    data["alternatives"] = _alternatives(project)
    data["constraints"] = [
        {"type": each.type} | ({} if each.enabled else {"enabled": False}) | dict(each.settings)
        for each in project["constraints"]
    ]
    if project["plan"] is not None:
        data["plan"] = project["plan"].to_dict()
    if project["unfinished"]:
        data["unfinished"] = [
            {"alternative": name}
            | ({"bound": column.value} if isinstance(column, Bound) else {"attribute": column})
            | {"text": text}
            for (name, column), text in project["unfinished"].items()
        ]
    added = _added(project)
    keys = set().union(*data["attributes"], *data["alternatives"])
    by_someone = any(each._tally for each in project["constraints"])
    if not (added or keys - _VERSION_1_KEYS or project["intervals"] or by_someone):
        data["version"] = 1
    return data | added


def _added(project: Mapping[str, Any]) -> dict[str, Any]:
    data: dict[str, Any] = {"job": project["job"], "notes": list(project["notes"])}
    data["places"] = int(project["places"]) if project["places"] != 1 else None
    data["mix"] = _record(project["mix"]) if project["mix"] != MixLimits() else None
    for key in schema.LISTS:
        data[key] = [each if isinstance(each, str) else _record(each) for each in project[key]]
    return {key: value for key, value in data.items() if value}


def _record(record: Any) -> dict[str, Any]:
    data = asdict(record)
    return {
        key: value for key, value in data.items() if key in ("name", "at") or value not in ("", {})
    }


def _attribute(attribute: Attribute) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": attribute.name, "scale": float(attribute.scale)}
    if attribute.unit:
        entry["unit"] = attribute.unit
    if attribute.levels:
        entry["levels"] = {word: float(at) for word, at in attribute.levels.items()}
    if attribute.ideal is not None:
        entry["ideal"] = float(attribute.ideal)
    if attribute.default_direction:
        entry["default_direction"] = True
    return entry


def _alternatives(project: Mapping[str, Any]) -> list[dict[str, Any]]:
    names, points = project["names"], project["points"]
    rows = [{"name": name, "at": at} for name, at in zip(names, points.tolist(), strict=True)]
    for row, column in np.argwhere(np.isnan(points)).tolist():
        interval = project["intervals"].get((names[row], project["attributes"][column].name))
        ends = zip(("low", "high"), interval or (), strict=False)
        known = {key: float(end) for key, end in ends if end is not None}
        rows[row]["at"][column] = None if interval is None else known
    for which in Bound:
        for entry, bound in zip(rows, project[which.value].tolist(), strict=True):
            if math.isfinite(bound):
                entry[which.value] = bound
    by_name = dict(zip(names, rows, strict=True))
    for role, name in project["references"].items():
        by_name[name]["reference"] = role
    for key, marked in (("excluded", project["excluded"]), ("yardstick", project["yardsticks"])):
        for name in marked:
            by_name[name][key] = True
    for heading, texts in project["notes"].items():
        for name, text in texts.items():
            by_name[name].setdefault("notes", {})[heading] = text
    return rows


def copied(value: Any) -> Any:
    """As `copy.deepcopy`, which is slow on thousands of pairs."""
    if type(value) is dict:
        return {key: each if type(each) is str else copied(each) for key, each in value.items()}
    return list(map(copied, value)) if type(value) is list else copy.deepcopy(value)
