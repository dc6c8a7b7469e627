"""Laying a block of text from the clipboard over the table."""

from collections.abc import Sequence
from dataclasses import dataclass

from qcoe_desktop.engine.editing import table_edits
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui.data.cells import Column, Fixed, columns_of, heading
from qcoe_desktop.gui.data.entering import with_texts
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Bound, Project
from qcoe_desktop.model.wording import as_inert_text, counted


@dataclass(frozen=True)
class Target:
    """Where a block goes.

    Attributes
    ----------
    names, columns
        The user's own rows, as shown, from the selection's top down; and the columns from its left.
    height, width
        The size of the selection, which a single cell fills.
    """

    names: Sequence[str]
    columns: Sequence[Column]
    height: int = 1
    width: int = 1


def pasted(
    project: Project, registry: Registry, block: list[list[str]], target: Target, decimal: str
) -> Project:
    """The project with the block in place. Lines beyond the last row become new alternatives."""
    columns = target.columns
    if len(block) > 1 and (named := named_columns(project, block[0])):
        block = block[1:]
        # One column that was copied whole, heading and all, goes where it is put.
        if len(named) > 1 or columns[0] is Fixed.NAME:
            columns = named
    elif len(block) == len(block[0]) == 1:
        block = [block[0] * target.width] * max(1, target.height)
    for line in block:
        if any(map(str.strip, line[len(columns) :])):
            raise InputError(
                f"The block is {counted(len(line), 'column')} wide, and there is room for "
                f"{len([each for each in columns if each is not Fixed.VALUE])}",
                cure="Add attributes first, or paste further to the left.",
            )
    covered = target.names[: len(block)]
    wanted = [""] * len(block)
    if Fixed.NAME in columns:
        at = columns.index(Fixed.NAME)
        wanted = [_as_typed("".join(line[at : at + 1])) for line in block]
    project, names = _with_rows_for(project, registry, wanted, covered)
    texts: dict[Column, dict[str, str]] = {
        column: {
            name: _as_typed(line[at])
            for name, line in zip(names, block, strict=True)
            if at < len(line)
        }
        for at, column in enumerate(columns)
        if not isinstance(column, Fixed)
    }
    return with_texts(project, texts, decimal)


def named_columns(project: Project, line: list[str]) -> list[Column] | None:
    """The columns that a header line names, in its own order. None if it is not one."""
    known: dict[str, Column] = {"name": Fixed.NAME} | {each.value: each for each in Bound}
    known |= {heading(each).casefold(): each for each in reversed(columns_of(project))}
    found = [known.get(_as_typed(text).casefold()) for text in line]
    if len(found) > 1 and found[0] is None and Fixed.NAME not in found:
        found[0] = Fixed.NAME  # whatever the spreadsheet calls its first column
    columns = [each for each in found if each is not None]
    return columns if found and len(set(columns)) == len(found) else None


def _as_typed(text: str) -> str:
    """Without the apostrophe that copying puts before what a spreadsheet would run."""
    return (text[1:] if text.startswith("'") and as_inert_text(text[1:]) == text else text).strip()


def _with_rows_for(
    project: Project, registry: Registry, wanted: list[str], covered: Sequence[str]
) -> tuple[Project, list[str]]:
    """Find or make a row for each line, and give the rows' names.

    A line with the name of a covered row goes to that row. So a table that was sorted in a
    spreadsheet and pasted back does not hand one alternative's preferences to another.
    """
    if not any(wanted):
        wanted = [*covered, *wanted[len(covered) :]]
    unclaimed = set(covered) & set(wanted)
    spare = iter([name for name in covered if name not in unclaimed])
    taken = set(project.names) | set(wanted)
    blanks = iter(
        table_edits.fresh_names("Alternative", taken, len(wanted), len(project.real_rows) + 1)
    )
    used, copies = set(project.names), dict.fromkeys(wanted, 1)
    names, renames, added = [], {}, []
    for name in wanted:
        if name in unclaimed:
            unclaimed.remove(name)
            names.append(name)
            continue
        old = next(spare, None)
        new = name or old or next(blanks)
        while name and new in used:
            copies[name] += 1
            new = f"{name} ({copies[name]})"
        used.add(new)
        names.append(new)
        if old is None:
            added.append(new)
        elif old != new:
            renames[old] = new
    if renames:
        project = table_edits.with_names(project, registry, renames)
    return table_edits.with_new_alternatives(project, added), names
