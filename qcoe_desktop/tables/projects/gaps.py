"""Empty cells of attributes: their rows are left out, or they are unknown, or they mean none."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from qcoe_desktop.model.annotations import LeftOut
from qcoe_desktop.model.arrays import Bools
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.levels import evenly_spaced, level_of, recognise
from qcoe_desktop.tables.cells.words import text_of
from qcoe_desktop.tables.options import Missing
from qcoe_desktop.tables.projects.columns import Entries
from qcoe_desktop.tables.projects.wording import headings
from qcoe_desktop.tables.table import Table, rows_listed

_UNKNOWN = re.compile(r"\?+|unknown|tbd|missing|#.*", re.IGNORECASE)
_OTHER_WAYS = "If a gap means none, use --missing zero; if it is not known, --missing unknown."


def filled(
    table: Table, entries: Mapping[int, Entries], missing: Missing | None, notes: list[str]
) -> dict[int, Entries]:
    """The attributes' columns, with their gaps read as unknown or as none if that is asked for."""
    result = dict(entries)
    if missing not in ("unknown", "zero"):
        return result
    taken: dict[str, dict[int, int]] = {"unknown": {}, "none, or zero": {}}
    for column, each in entries.items():
        cells, gaps = table.columns[column].cells, np.flatnonzero(each.gaps).tolist()
        if missing == "unknown" and len(gaps) == len(cells):
            cure = "Fill some of it in, or leave it out with --ignore."
            raise InputError("it is empty", f"column {quoted(table.columns[column].name)}", cure)
        # A question mark never means none.
        none = {r for r in gaps if missing == "zero" and not _UNKNOWN.fullmatch(text_of(cells[r]))}
        unknown = {row: Interval() for row in gaps if row not in none}
        each = _with_none(each, list(none)) if none else each
        result[column] = replace(each, ranges={**each.ranges, **unknown})
        taken["unknown"][column], taken["none, or zero"][column] = len(unknown), len(none)
    for meaning, counts in taken.items():
        if columns := [column for column, count in counts.items() if count]:
            cells_taken = counted(sum(counts.values()), "empty cell")
            notes.append(f"Took {cells_taken} as {meaning}, in {headings(table, columns)}.")
    return result


def _with_none(entries: Entries, rows: list[int]) -> Entries:
    values, levels = entries.values.copy(), entries.levels
    level = level_of("none", levels) if levels else 0.0
    if level is None and _is_yes_or_no(levels):
        level = min(levels.values())
    elif level is None:
        level = min(levels.values()) - 1
        levels = {"none": level, **levels}
    values[rows] = level
    return replace(entries, values=values, levels=levels)


def _is_yes_or_no(levels: Mapping[str, float]) -> bool:
    lowest = next(iter(levels))
    return any(
        (scale := recognise([lowest, yes])) and scale.levels == evenly_spaced([lowest, yes])
        for yes in ("yes", "y")
    )


def complete_rows(
    table: Table,
    entries: Mapping[int, Entries],
    labels: list[str],
    missing: Missing | None,
    notes: list[str],
) -> tuple[Bools, list[LeftOut]]:
    """Which rows have no gap, and the others. To lose most of them must be asked for."""
    columns = np.array(list(entries))
    gaps = np.column_stack([each.gaps for each in entries.values()])
    kept: Bools = ~np.any(gaps, axis=1)
    lost = np.flatnonzero(~kept).tolist()
    holed = headings(table, columns[gaps.any(axis=0)].tolist(), "or")
    if not kept.any():
        cure = f"Fill the gaps, or choose other columns with --attributes. {_OTHER_WAYS}"
        raise InputError(f"every row lacks a number for {holed}", cure=cure)
    if missing is None and 2 * len(lost) > len(kept):
        raise InputError(
            f"{len(lost):,} of {len(kept):,} rows would be left out, with no number for {holed}",
            cure=f"{_OTHER_WAYS} To go on without those rows, use --missing leave.",
        )
    if lost:
        rows = rows_listed([(table.rows[row], labels[row]) for row in lost])
        if table.transposed:  # they are no rows in the file
            rows = listed(quoted(labels[row]) for row in lost)
        hint = " To keep them, see --missing." if missing is None else ""
        notes.append(
            f"Left out {counted(len(lost), 'row')} with no number for {holed}: {rows}.{hint}"
        )
    return kept, [
        LeftOut(
            kind="row",
            name=labels[row] or f"Row {table.rows[row]}",
            reason=f"no number for {headings(table, columns[gaps[row]].tolist(), 'or')}",
        )
        for row in lost
    ]
