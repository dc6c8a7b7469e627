"""What keeps a row off offer: must-haves such as "rent<=4000", and rows excluded by name."""

import re
from collections.abc import Iterator
from dataclasses import replace

from qcoe_desktop.model.annotations import RELATIONS, MustHave
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import InputError, listed, quoted, suggestion
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.entries import read_entry
from qcoe_desktop.tables.cells.words import folded, text_of
from qcoe_desktop.tables.layout.column_lookup import headed
from qcoe_desktop.tables.options import ColumnNames, TableOptions
from qcoe_desktop.tables.projects.column_options import clauses
from qcoe_desktop.tables.projects.names import Names
from qcoe_desktop.tables.table import Column, Table

_SIGNS = {
    **{sign: sign for sign in RELATIONS},
    **{words: sign for sign, words in RELATIONS.items()},
    "≤": "<=",
    "=<": "<=",
    "≥": ">=",
    "=>": ">=",
    "==": "=",
    "is": "=",
}
_SIGN = re.compile(
    rf"[<>=]=|=[<>]|[<>=≤≥]|(?: is)? (?:{'|'.join(RELATIONS.values())})(?= )| is(?= )", re.I
)
_MOST_NAMED = 25


def read_must_have(text: str, project: Project, decimal: str | None = None) -> MustHave:
    """A must-have from "rent<=4000", "comfort at least good" or "parking=yes"."""
    signs = list(_SIGN.finditer(text))
    if not signs:
        cure = 'Write it as in "rent<=4000" or "parking=yes", in quotation marks.'
        raise InputError(f"{quoted(text)} is not a must-have", cure=cure)
    # The heading may hold a sign of its own, as "Share <5 km" does.
    sign = signs[-1]
    column = _attribute(text[: sign.start()].strip(), project)
    attribute, written = project.attributes[column], text[sign.end() :].strip()
    level = read_entry(written, attribute.levels, decimal, attribute.unit)
    if isinstance(level, Interval):
        cure = f"Give one level of {quoted(attribute.name)}."
        raise InputError(f"{quoted(text)} names no level", cure=cure)
    relation = _SIGNS[sign[0].strip().lower().removeprefix("is ")]
    return MustHave(attribute=attribute.name, relation=relation, level=level)


def _attribute(text: str, project: Project) -> int:
    names = project.attribute_names
    table = Table([Column(name, at, (), (name,)) for at, name in enumerate(names)], ())
    found = headed(table, text) or [
        at for at, name in enumerate(names) if f" {folded(text)} " in f" {folded(name)} "
    ]
    if len(found) > 1:
        either = listed((quoted(names[at]) for at in found), joint="or")
        raise InputError(f"{quoted(text)} could be {either}", cure="Give its whole heading.")
    if not found:
        raise InputError(f"there is no attribute {quoted(text)}", cure=suggestion(text, names))
    return found[0]


def with_offers(project: Project, options: TableOptions, notes: list[str]) -> Project:
    """Add the must-haves and exclusions of the options, and say which rows they touch."""
    if not (options.require or options.exclude):
        return project
    try:
        texts = clauses(options.require, _SIGN)
        added = [read_must_have(text, project, options.decimal) for text in texts]
    except InputError as error:
        error.place = "--require"
        raise
    excluded = _rows_named(options.exclude, project)
    must_haves = tuple(dict.fromkeys([*project.must_haves, *added]))
    project = replace(project, must_haves=must_haves, excluded=project.excluded | set(excluded))
    for each in added:
        notes += _effects(each, project)
    if excluded:
        notes.append(f"Excluded, so not on offer: {listed(map(quoted, excluded), _MOST_NAMED)}.")
    if not len(project.on_offer):
        notes.append("Warning: no alternative is left on offer.")
    return project


def _rows_named(wanted: ColumnNames, project: Project) -> list[str]:
    """In text, a comma divides the names unless it is part of one."""
    names = Names(project)
    if not isinstance(wanted, str):
        return [names.require(text_of(each), "--exclude") for each in wanted]
    parts, found = wanted.split(","), []
    while parts:
        spans = range(min(len(parts), 10), 1, -1)
        span = next((n for n in spans if names.find(",".join(parts[:n]))), 1)
        if text := ",".join(parts[:span]).strip():
            found.append(names.require(text, "--exclude"))
        del parts[:span]
    return found


def _effects(must_have: MustHave, project: Project) -> Iterator[str]:
    column, rows = project.column_of[must_have.attribute], project.real_rows
    low, high = (end[rows, column] for end in project.corners)
    may, sure = must_have.may_hold(low, high), must_have.surely_holds(low, high)
    failing, open_ = (
        listed((quoted(project.names[row]) for row in rows[which]), _MOST_NAMED)
        for which in (~may, may & ~sure)
    )
    level = project.level_text(column, must_have.level)
    rule = f"Must have {quoted(must_have.attribute)} {RELATIONS[must_have.relation]} {level}"
    yield f"{rule}. Not on offer: {failing}." if failing else f"{rule}. No alternative fails it."
    if open_:
        yield f"Still on offer, though not known to meet that: {open_}."
