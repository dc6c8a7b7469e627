"""From text, typed or pasted, to the table's cells."""

from collections.abc import Mapping
from functools import cache, partial

import numpy as np

from qcoe_desktop.engine.editing import table_edits
from qcoe_desktop.engine.editing.levels import with_levels
from qcoe_desktop.engine.editing.notes import with_notes
from qcoe_desktop.gui.data.cells import Column, Note, entry
from qcoe_desktop.model import limits
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Bound, Cell, Project
from qcoe_desktop.tables.cells.entries import read_entry
from qcoe_desktop.tables.cells.levels import distinct_words, evenly_spaced, recognise


def with_texts(
    project: Project, texts: Mapping[Column, Mapping[str, str]], decimal: str
) -> Project:
    """Enter texts, given by column and then by alternative. What cannot be read is kept as typed.

    Words of a usual scale become the column's levels, and blanks become unknown.
    """
    entries: dict[Cell, float | str | Interval] = {}
    for column, by_name in texts.items():
        if isinstance(column, Note):
            project = with_notes(project, column.heading, by_name)
        elif isinstance(column, Bound):
            entries |= {(name, column): entry(text, decimal) for name, text in by_name.items()}
        elif isinstance(column, str):
            attribute = project.attributes[project.column_of[column]]
            read = cache(partial(_level, attribute.levels, decimal, unit=attribute.unit))
            entries |= {(name, column): read(text) for name, text in by_name.items()}
    project = table_edits.with_cells(project, entries)
    unread = (cell[1] for cell, each in entries.items() if each and isinstance(each, str))
    for column in dict.fromkeys(unread):
        if isinstance(column, str) and (levels := _usual_levels(project, column)):
            project = with_words(project, column, levels, decimal)
    return table_edits.with_blanks_unknown(project)


def with_words(project: Project, name: str, levels: Mapping[str, float], decimal: str) -> Project:
    """Give an attribute these levels, and read again what was typed in its column."""
    read = cache(partial(_level, levels, decimal))
    typed = {cell: read(text) for cell, text in project.unfinished.items() if cell[1] == name}
    return table_edits.with_blanks_unknown(
        table_edits.with_cells(with_levels(project, name, levels), typed)
    )


def new_words(project: Project, name: str) -> list[str]:
    """What was typed in a column that could join its words. None where it holds numbers."""
    levels, rows = _levels(project, name), project.real_rows
    if not levels and np.isfinite(project.corners[0][rows, project.column_of[name]]).any():
        return []
    texts = (text for cell, text in project.unfinished.items() if cell[1] == name)
    return [text for text in distinct_words(texts) if isinstance(entry(text, "."), str)]


def levels_to_order(project: Project, name: str) -> dict[str, float]:
    """An attribute's levels, with any new words after them."""
    levels, words = dict(_levels(project, name)), new_words(project, name)
    limits.check_count(len(levels) + len(words), limits.LEVELS, "different words", name)
    if levels == evenly_spaced(list(levels)):
        return evenly_spaced([*levels, *words])
    top = max(levels.values())
    return levels | {word: top + step for step, word in enumerate(words, 1)}


def _levels(project: Project, name: str) -> Mapping[str, float]:
    return project.attributes[project.column_of[name]].levels


def _level(
    levels: Mapping[str, float], decimal: str, text: str, unit: str = ""
) -> float | str | Interval:
    if not text.strip():
        return ""
    try:
        return read_entry(text, levels, decimal, unit)
    except InputError:
        return text.strip()


def _usual_levels(project: Project, name: str) -> Mapping[str, float] | None:
    """The usual scale that holds a column's words, unless the user has ordered or spaced them."""
    levels, words = _levels(project, name), new_words(project, name)
    scale = recognise([*levels, *words]) if words else None
    if scale is None or levels != evenly_spaced([word for word in scale.levels if word in levels]):
        return None
    return scale.levels
