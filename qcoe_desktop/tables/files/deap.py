"""DEAP's data files, which have no headings: an instruction file beside them says what is what."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from qcoe_desktop.model import files
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.table import Column, Role, Table

_ENDINGS = (".ins", "-ins.txt")
#: The data file and the results file; then the counts of firms, periods, outputs and inputs.
_INSTRUCTIONS = re.compile(r"\s*(\S+).*\n.*\n" + r"\s*(\d{1,7})\b.*\n" * 4)


def _instructions(path: Path) -> re.Match[str] | None:
    if path.name.lower().endswith(_ENDINGS):
        with suppress(InputError):
            return _INSTRUCTIONS.match(files.read_bytes(path)[:2000].decode("latin-1"))
    return None


def _beside(path: Path) -> list[Path]:
    try:
        return sorted(path.parent.iterdir())
    except OSError:
        return []


def data_file(path: files.PathLike) -> files.PathLike:
    """The data that an instruction file names; any other path as it is."""
    if found := _instructions(Path(path)):
        # DEAP runs on Windows, so the case of the name is often another.
        matches = (each for each in _beside(Path(path)) if each.name.lower() == found[1].lower())
        if match := next(matches, None):
            return match
        problem = f"its data file, {quoted(found[1])}, is not beside it"
        raise InputError(problem, "line 1", "Put both in one folder.", os.fspath(path))
    return path


def _describing(path: Path) -> Iterator[tuple[Path, re.Match[str]]]:
    for other in _beside(path):
        if (found := _instructions(other)) and found[1].lower() == path.name.lower():
            yield other, found


def is_described(path: Path) -> bool:
    """Whether an instruction file beside it names this file, so that its every row is a firm."""
    return next(_describing(path), None) is not None


def with_instructions(table: Table, path: Path) -> Table:
    """Name the columns of a bare table, and a panel's rows, if an instruction file describes it."""
    if any(column.headings for column in table.columns):
        return table
    for other, found in _describing(path):
        firms, periods, outputs, inputs = map(int, found.groups()[1:])
        # For cost efficiency, the inputs' prices follow.
        prices = len(table.columns) - outputs - inputs
        if firms * periods != len(table.rows) or prices not in (0, inputs):
            continue
        kinds = [
            (kind, f"{kind} {n + 1}" if count > 1 else kind)
            for kind, count in (("output", outputs), ("input", inputs), ("price", prices))
            for n in range(count)
        ]
        columns = [
            replace(c, name=name, headings=(name,), role=Role.IGNORE, reason="an input's price")
            if kind == "price"
            else replace(c, name=name, headings=(name,), side=kind)
            for c, (kind, name) in zip(table.columns, kinds, strict=True)
        ]
        note = f"Named the columns from the DEAP instructions in {quoted(other.name)}."
        if periods > 1:
            # All the firms of one period come before those of the next.
            names = [f"Firm {f + 1} period {p + 1}" for p in range(periods) for f in range(firms)]
            columns.append(
                Column("name", columns[-1].position + 1, names, ("name",), "", Role.NAME)
            )
            note += f" The rows are {counted(firms, 'firm')} in each of {periods} periods."
        kept = (each for each in table.notes if "--header-row" not in each)
        return replace(table, columns=columns, notes=(*kept, note))
    return table
