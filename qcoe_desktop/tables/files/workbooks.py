"""Sheets of xlsx, xlsb, xls and ods workbooks."""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, QcoeError, listed, quoted, suggestion
from qcoe_desktop.tables.cells.words import cleaned, folded
from qcoe_desktop.tables.files.archives import unpacked_size
from qcoe_desktop.tables.files.grid import Grid, letter

_SHEETS_TRIED, _NO_SHEET = 12, -1
_BASE_MEMORY, _MEMORY_PER_BYTE = 800_000_000, 16
_BASE_SECONDS, _BYTES_PER_SECOND = 30, 1_000_000
_FAR_CELL = "Delete the rows and columns beyond the table (Ctrl+End shows the last cell in use)."


def read_sheet(content: bytes, sheet: str | int | None, suits: Callable[[Grid], bool]) -> Grid:
    """The sheet with this name or number, or else the first that `suits`."""
    first = _ask(content, 0)
    names: list[str] = first["sheets"]

    def grid(index: int) -> Grid:
        return _grid(_ask(content, index) if index else first, index)

    if sheet is not None:
        return grid(_position(sheet, names))
    if len(names) == 1:
        return grid(0)
    tried = map(grid, range(min(len(names), _SHEETS_TRIED)))
    chosen = next(filter(suits, tried), None) or grid(0)
    others = listed(quoted(name) for name in names if name != chosen.sheet)
    note = f"Read the sheet {quoted(chosen.sheet)}, and not {others}. Choose with --sheet."
    return replace(chosen, notes=(note, *chosen.notes))


def sheet_names(content: bytes) -> tuple[str, ...]:
    """The visible sheets, then the hidden ones."""
    return tuple(_ask(content, _NO_SHEET)["sheets"])


def _position(sheet: str | int, names: list[str]) -> int:
    loose, numbers = [folded(name) for name in names], [str(n + 1) for n in range(len(names))]
    ways = [(sheet, names), (folded(sheet), loose)] if isinstance(sheet, str) else []
    for wanted, known in [*ways, (str(sheet), numbers)]:
        if wanted in known:
            return known.index(wanted)
    raise InputError(f"there is no sheet {quoted(sheet)}", "--sheet", suggestion(str(sheet), names))


def _grid(answer: dict[str, Any], index: int) -> Grid:
    name = answer["sheets"][index]
    if "rows" not in answer:
        raise _refusal(answer, f"sheet {quoted(name)}")
    rows = [
        [cleaned(cell) if isinstance(cell, str) else cell if cell == cell else "" for cell in row]
        for row in answer["rows"]
    ]
    strays = [f"{letter(column)}{row + 1}" for row, column in answer.get("strays", ())]
    which = f"the cell {strays[0]}" if len(strays) == 1 else f"the cells {listed(strays)}"
    notes = (f"Left out {which}, far beyond the table.",) if strays else ()
    return Grid(rows, notes=notes, sheet=name, sheets=tuple(answer["sheets"]))


def _ask(content: bytes, index: int) -> dict[str, Any]:
    """All that the reading process said before it ended. That includes at least the sheets."""
    size = unpacked_size(content)
    numbers = (index, limits.CELLS, _BASE_MEMORY + _MEMORY_PER_BYTE * size)
    script = Path(__file__).with_name("sheet_process.py")
    try:
        # -P keeps this folder off the path, where numbers.py would hide Python's own.
        process = subprocess.Popen(
            [sys.executable, "-P", str(script), *map(str, numbers)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        try:
            said, errors = process.communicate(content, _BASE_SECONDS + size / _BYTES_PER_SECOND)
        finally:
            # On Windows, `subprocess.run` would now wait for the pipes with no time limit.
            process.kill()
    except subprocess.TimeoutExpired:
        cure = "Open it in a spreadsheet, and save the sheet as CSV."
        raise InputError("the workbook takes too long to read", cure=cure) from None
    except OSError as error:
        raise QcoeError(f"The workbook reader could not start ({error.strerror}).") from None
    if b"ModuleNotFoundError" in errors:
        raise QcoeError("The workbook reader is not installed. Reinstall QCoE Desktop.")
    signs = (b"memory allocation", b"MemoryError", b"capacity overflow", b"limit exceeded")
    answer: dict[str, Any] = {"too_large": any(sign in errors for sign in signs)}
    for line in said.splitlines():
        with suppress(ValueError):  # a line cut short
            answer |= json.loads(line)
    if not answer.get("sheets"):
        raise _refusal(answer, "")
    return answer


def _refusal(answer: dict[str, Any], place: str) -> InputError:
    limit = f"the limit of {limits.CELLS:,} cells"
    if answer.get("locked"):
        return InputError("the workbook has a password", cure="Save a copy without one.")
    if "end" in answer and (answer["end"][0] + 1) * (answer["end"][1] + 1) > limits.CELLS:
        corner = f"{letter(answer['end'][1])}{answer['end'][0] + 1}"
        return InputError(f"the cells reach to {corner}, which is past {limit}", place, _FAR_CELL)
    if answer["too_large"]:
        return InputError(
            f"the cells in use span too large an area, near or past {limit}", place, _FAR_CELL
        )
    cure = "Open it in a spreadsheet and save it again, or get a fresh copy."
    return InputError("the workbook is damaged, or is no workbook", place, cure)
