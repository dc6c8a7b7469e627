"""Columns of notes."""

from collections.abc import Mapping
from dataclasses import replace

from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project


def with_notes(project: Project, heading: str, texts: Mapping[str, str]) -> Project:
    """Set some rows' notes under a heading, which is added if it is new. No text clears one."""
    merged = {**project.notes.get(heading, {}), **texts}
    kept = {name: text for name, text in merged.items() if text}
    return replace(project, notes={**project.notes, heading: kept})


def with_headings(project: Project, moves: Mapping[str, str | None]) -> Project:
    """Rename columns of notes, or for None delete them."""
    notes: dict[str, Mapping[str, str]] = {}
    for old, texts in project.notes.items():
        if (new := moves.get(old, old)) is None:
            continue
        if not new.strip():
            raise InputError("A column needs a name", cure=f"{quoted(old)} keeps its own.")
        if new in notes or (new != old and new in project.column_of):
            raise InputError(f"Another column is called {quoted(new)}", cure="Use another name.")
        notes[new] = texts
    return replace(project, notes=notes)
