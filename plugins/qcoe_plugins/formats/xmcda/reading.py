"""The one table that a set of XMCDA files makes up."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal
from xml.etree.ElementTree import Element

from qcoe_desktop.plugin import InputError, counted, listed, quoted
from qcoe_desktop.tables import (
    Cell,
    Column,
    InputFile,
    LeftOut,
    Role,
    Table,
    cleaned,
    distinct,
    in_file,
    limits,
)
from qcoe_plugins.formats.xmcda import comparisons
from qcoe_plugins.formats.xmcda.documents import label, parse, text_at, value_in
from qcoe_plugins.formats.xmcda.writing import BOUNDS, NON_MONOTONE, SHAPE

_DIRECTIONS = {"max": Role.MORE, "min": Role.LESS}
_RANKS = re.compile("rank|(?<![a-z])position")
_READ = {
    "alternatives", "criteria", "criteriaScales", "performanceTable", "alternativesValues",
    "projectReference", "programParameters", *comparisons.TAGS,
}  # fmt: skip


class _Set:
    """The top-level elements of all the files, each with its file's name."""

    def __init__(self, files: Sequence[InputFile], encoding: str | None) -> None:
        self.blocks: list[tuple[Element, str]] = []
        self.notes: list[str] = []
        self.left_out: list[LeftOut] = []
        for file in files:
            with in_file(file.name):
                root, notes = parse(file.content, encoding)
            self.blocks += ((block, file.name) for block in root)
            self.notes += notes

    def of(self, *tags: str) -> list[tuple[Element, str]]:
        return [(block, file) for block, file in self.blocks if block.tag in tags]

    def items(self, tag: str, path: str) -> Iterator[tuple[Element, Element]]:
        return ((block, item) for block, _ in self.of(tag) for item in block.iterfind(path))

    def declared(self, plural: str, singular: str) -> tuple[dict[str, str], set[str]]:
        """Names by identifier, and the identifiers of those that take no part."""
        names, idle = dict[str, str](), set[str]()
        for block, item in self.items(plural, singular):
            key = cleaned(item.get("id", ""))
            names[key] = cleaned(item.get("name", "")) or names.get(key, key)
            kinds = (text_at(item, "type"), block.get("mcdaConcept", "").lower())
            if text_at(item, "active") in ("false", "0") or "fictive" in kinds:
                idle.add(key)
        return names, idle


def read_set(files: Sequence[InputFile], encoding: str | None) -> Table:
    """Without a performance table, the result holds names, values and comparisons only."""
    found = _Set(files, encoding)
    names, idle = found.declared("alternatives", "alternative")
    idle |= {
        text_at(item, ".") for _, item in found.items("categoriesProfiles", ".//alternativeID")
    }
    idle |= {
        text_at(item, ".")
        for block, item in found.items("performanceTable", "*/alternativeID")
        if block.get("mcdaConcept", "").lower() == "fictive"
    }
    cells = _performances(found)
    mentioned = [
        text_at(item, ".")
        for block, _ in found.of("alternativesValues", *comparisons.TAGS)
        for item in block.iter("alternativeID")
    ]
    known = dict.fromkeys([*cells, *names] if cells else mentioned)
    found.left_out += _inactive("row", (names.get(key, key) for key in known if key in idle))
    if left := [quoted(names.get(key, key)) for key in known if key in idle]:
        count = counted(len(left), "inactive or fictive alternative")
        found.notes.append(f"Left out {count}: {listed(left, 25)}.")
    if strangers := [quoted(key) for key in dict.fromkeys(mentioned) if key not in known]:
        problem = f"values or pairs name {listed(strangers)}, which the performance table lacks"
        raise InputError(problem, cure="Check that these files belong together.")
    keys = [key for key in known if key not in idle]
    if not keys:
        raise _no_table()
    criteria = _criteria(found, [cells.get(key, {}) for key in keys])
    # A criterion keeps its name, even if that is "name".
    heading = distinct([*(column.name for column in criteria), "name"])[-1]
    columns = [Column(heading, 0, [names.get(key, key) for key in keys], role=Role.NAME), *criteria]
    columns += _values(found, keys)
    if columns[0].cells != keys:
        columns.append(Column("id", 0, keys, role=Role.IGNORE))
    if unused := sorted({block.tag for block, _ in found.blocks} - _READ):
        found.notes.append(f"Ignored what has no part in this method: {listed(unused)}.")
    row_of = {key: row for row, key in enumerate(keys)}
    headings = distinct([column.name for column in columns])
    return Table(
        [
            replace(column, name=name, position=position, headings=(name,))
            for position, (name, column) in enumerate(zip(headings, columns, strict=True))
        ],
        range(1, len(keys) + 1),
        tuple(found.notes),
        left_out=found.left_out,
        title=next((text_at(block, "title") for block, _ in found.of("projectReference")), "")
        or next((block.get("name", "") for block, _ in found.of("performanceTable")), ""),
        comparisons=[
            comparisons.read_comparisons(block, label(block) or Path(file).name, row_of)
            for block, file in found.of(*comparisons.TAGS)
        ],
        quasiconvex=any(
            item.get("id") == SHAPE and value_in(item) == "quasiconvex"
            for _, item in found.items("programParameters", "programParameter")
        ),
    )


def _no_table() -> InputError:
    cure = "Give the folder, or all the files of the set."
    return InputError("there is no performance table with an active alternative", cure=cure)


def _performances(found: _Set) -> dict[str, dict[str, Cell]]:
    """Cells by alternative and criterion. Several tables are joined, if they agree."""
    cells: dict[str, dict[str, Cell]] = {}
    for block, file in found.of("performanceTable"):
        for row in block.iterfind("alternativePerformances"):
            key = text_at(row, "alternativeID")
            for performance in row.iterfind("performance"):
                criterion, value = text_at(performance, "criterionID"), value_in(performance)
                place = f"alternative {quoted(key)}, criterion {quoted(criterion)}"
                if not key or not criterion:
                    raise InputError("an identifier is missing", place, "Add it.", file)
                cell = "" if value is None else value
                if cells.setdefault(key, {}).setdefault(criterion, cell) != cell:
                    cure = "Keep one, or choose the files of one set only."
                    raise InputError("there are two different performances", place, cure, file)
    return cells


def _inactive(kind: Literal["row", "column"], names: Iterable[str]) -> list[LeftOut]:
    return [LeftOut(kind=kind, name=name, reason="inactive or fictive") for name in names]


def _criteria(found: _Set, rows: list[dict[str, Cell]]) -> list[Column]:
    names, idle = found.declared("criteria", "criterion")
    keys = list(dict.fromkeys(key for row in rows for key in row))
    limits.check_count(len(keys), limits.ATTRIBUTES, "criteria")
    limits.check_count(len(keys) * len(rows), limits.CELLS, "cells")
    found.left_out += _inactive("column", (names.get(key, key) for key in keys if key in idle))
    if left := [quoted(names.get(key, key)) for key in keys if key in idle]:
        found.notes.append(f"Left out as inactive: {listed(left, 25)}.")
    scales = [(cleaned(item.get("id", "")), item) for _, item in found.items("criteria", "*")]
    scales += (
        (text_at(item, "criterionID"), item) for _, item in found.items("criteriaScales", "*")
    )
    ways: dict[str, Role] = {}
    for key, item in scales:
        free = item.find(f".//scale[@mcdaConcept='{NON_MONOTONE}']") is not None
        way = (
            Role.FREE if free else _DIRECTIONS.get(text_at(item, ".//preferenceDirection").lower())
        )
        if way is not None and ways.setdefault(key, way) is not way:
            cure = "Keep one, or choose the files of one set only."
            raise InputError("it has two directions", f"criterion {quoted(key)}", cure)
    keys = [key for key in keys if key not in idle]
    if unknown := [quoted(names.get(key, key)) for key in keys if key not in ways]:
        found.notes.append(
            f"The files that were read give no direction for {listed(unknown, 25)}. "
            "If another file of the set does, give the folder or all the files."
        )
    columns = []
    for key in keys:
        cells = [row.get(key, "") for row in rows]
        numeric = any(isinstance(cell, float) for cell in cells)
        role = ways.get(key, Role.MORE) if numeric else Role.IGNORE
        columns.append(Column(names.get(key, key), 0, cells, role=role))
    return columns


def _values(found: _Set, keys: list[str]) -> Iterator[Column]:
    """A column for each list of values. Ranks must never pass for scores."""
    blocks = found.of("alternativesValues")
    limits.check_count(len(blocks), limits.ATTRIBUTES, "lists of values")
    for block, file in blocks:
        values: dict[str, Cell | None] = {}
        for item in block:
            key, value = text_at(item, "alternativeID"), value_in(item)
            if key and values.setdefault(key, value) != value:
                place = f"alternative {quoted(key)}"
                raise InputError("one list gives it two values", place, "Keep one.", file)
        cells = ["" if (value := values.get(key)) is None else value for key in keys]
        numbers = [cell for cell in cells if isinstance(cell, float)]
        whole = all(number % 1 == 0 and 0 <= number <= len(keys) for number in numbers)
        said = " ".join([*block.attrib.values(), Path(file).stem]).lower()
        own = label(block).lower()
        name, role = label(block) or "values", Role.LOWER
        if block.get("mcdaConcept") in BOUNDS:
            role = BOUNDS[block.get("mcdaConcept", "")]
        elif _RANKS.search(said) and (whole or _RANKS.search(own)):
            halves = all(2 * number % 1 == 0 for number in numbers)  # ties may share a mean rank
            name, role = label(block) or "rank", Role.RANK if halves else Role.IGNORE
        elif whole and not any(word in said for word in ("score", "util", "flow", "overall")):
            role = Role.RANK
            found.notes.append(
                f"{quoted(name)} holds small whole numbers, which are taken for ranks. "
                "If they are scores, name the column with --value."
            )
        yield Column(name, 0, cells, role=role)
