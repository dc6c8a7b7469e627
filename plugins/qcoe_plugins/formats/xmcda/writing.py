"""A project as one XMCDA 4 file."""

import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from qcoe_desktop.plugin import InputError, Project, directions_in, listed, quoted
from qcoe_desktop.tables import Pair, Role, stated_pairs

#: XMCDA leaves the meaning of a list to its `mcdaConcept`. These are read back exactly.
BOUNDS = {"lowerBounds": Role.LOWER, "upperBounds": Role.UPPER}
NON_MONOTONE = "nonMonotone"
SHAPE = "shape"

_NAMESPACE = "http://www.decision-deck.org/2021/XMCDA-4.0.0"
_RELATIONS = {"weak": "weakPreferences", "strict": "strictPreferences", "equal": "indifferences"}
_CARRIED = ("monotone", "non_monotone", "ranking")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_set(project: Project) -> tuple[bytes, list[str]]:
    """The file, and sentences on what it leaves out. The schema fixes the order of the parts."""
    rows = project.on_offer.tolist()
    if not rows or not project.attributes or project.unfinished:
        raise InputError("the table is not finished", cure="Fill in every cell first.")
    ids = {project.names[row]: f"a{n + 1}" for n, row in enumerate(rows)}
    criteria = {name: f"c{n + 1}" for n, name in enumerate(project.attribute_names)}
    root = Element("xmcda", xmlns=_NAMESPACE)
    for plural, tag, keys in (
        ("alternatives", "alternative", ids),
        ("criteria", "criterion", criteria),
    ):
        parent = SubElement(root, plural)
        for name, key in keys.items():
            SubElement(parent, tag, id=key, name=name)
    table = SubElement(root, "performanceTable", name=project.title)
    for key, point in zip(ids.values(), project.points[rows].tolist(), strict=True):
        entry = _about(table, "alternativePerformances", "alternativeID", key)
        for criterion, level in zip(criteria.values(), point, strict=True):
            _value(_about(entry, "performance", "criterionID", criterion), "real", repr(level))
    _write_pairs(root, project, ids)
    for concept, bounds in zip(BOUNDS, (project.lower[rows], project.upper[rows]), strict=True):
        if np.isfinite(bounds).any():
            block = SubElement(root, "alternativesValues", mcdaConcept=concept)
            for key, bound in zip(ids.values(), bounds.tolist(), strict=True):
                if np.isfinite(bound):
                    entry = _about(block, "alternativeValues", "alternativeID", key)
                    _value(entry, "real", repr(bound))
    _write_directions(root, project, criteria)
    parameter = SubElement(SubElement(root, "programParameters"), "programParameter", id=SHAPE)
    _value(parameter, "label", project.shape)
    indent(root)
    text = _NOT_IN_XML.sub(" ", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode(), list(_losses(project, ids))


def _about(parent: Element, tag: str, id_tag: str, key: str) -> Element:
    element = SubElement(parent, tag)
    SubElement(element, id_tag).text = key
    return element


def _value(parent: Element, kind: str, text: str) -> None:
    SubElement(SubElement(SubElement(parent, "values"), "value"), kind).text = text


def _write_pairs(root: Element, project: Project, ids: Mapping[str, str]) -> None:
    pairs = [pair for pair in stated_pairs(project) if _is_carried(pair, ids)]
    for relation, concept in _RELATIONS.items():
        beaten: dict[str, dict[str, None]] = {}
        for pair in pairs:
            if pair.relation == relation:
                beaten.setdefault(ids[pair.better], {})[ids[pair.worse]] = None
        if beaten:
            matrix = SubElement(root, "alternativesMatrix", mcdaConcept=concept)
            for better, others in beaten.items():
                row = _about(matrix, "row", "alternativeID", better)
                for worse in others:
                    _value(_about(row, "column", "alternativeID", worse), "integer", "1")


def _is_carried(pair: Pair, ids: Mapping[str, str]) -> bool:
    return pair.enabled and pair.better in ids and pair.worse in ids


def _write_directions(root: Element, project: Project, criteria: Mapping[str, str]) -> None:
    block = SubElement(root, "criteriaScales")
    for name, way in directions_in(project).items():
        entry = _about(block, "criterionScales", "criterionID", criteria[name])
        scale = SubElement(SubElement(entry, "scales"), "scale")
        quantitative = SubElement(scale, "quantitative")
        if not way:
            scale.set("mcdaConcept", NON_MONOTONE)
        else:
            word = "max" if way > 0 else "min"
            SubElement(quantitative, "preferenceDirection").text = word


def _losses(project: Project, ids: Mapping[str, str]) -> Iterator[str]:
    lost = ["scales", "units"]
    kinds = dict.fromkeys(each.type for each in project.constraints if each.type not in _CARRIED)
    lost += (f"the assumption {quoted(kind)}" for kind in kinds)
    if project.references:
        lost.append("the reference rows")
    pairs = stated_pairs(project)
    if any(pair.note for pair in pairs):
        lost.append("the notes on pairs")
    if not all(_is_carried(pair, ids) for pair in pairs):
        lost.append("pairs that are switched off or name a reference row")
    yield f"XMCDA has no place for {listed(lost, 20)}. Keep the project file too."
