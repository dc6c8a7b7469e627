"""From files or pasted text to a table, whichever kind of file they are."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from qcoe_desktop.engine.plugins.registry import Registry, blaming
from qcoe_desktop.model.errors import InputError, in_file, listed, quoted
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.tables.cells.words import cleaned
from qcoe_desktop.tables.files import deap, eurostat
from qcoe_desktop.tables.files.archives import InputFile, gather, is_workbook
from qcoe_desktop.tables.files.decoding import decode, is_unicode
from qcoe_desktop.tables.files.delimited import split_table
from qcoe_desktop.tables.files.grid import LINES, Grid
from qcoe_desktop.tables.files.workbooks import read_sheet
from qcoe_desktop.tables.formats import FileFormat, file_formats
from qcoe_desktop.tables.layout.finding import find_table, holds_table
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import Table

SUFFIXES = (
    ".csv", ".tsv", ".txt", ".dat", ".dta", ".gz", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods",
)  # fmt: skip
_OF_GRIDS = ("--sheet", "--header-row", "--last-row", "--keep-rows", "--drop-rows")
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table)", re.IGNORECASE)
_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*[\[{])')


def suffixes(registry: Registry | None = None) -> tuple[str, ...]:
    """The endings of the names of files that can be read, zip archives apart."""
    added = (suffix for each in file_formats(registry).values() for suffix in each.suffixes)
    return (*SUFFIXES, *added)


def find_files(
    paths: Sequence[PathLike], registry: Registry | None = None
) -> tuple[list[InputFile], FileFormat | None]:
    """The files to read, with their format unless they are one plain table or workbook."""
    if not paths:
        raise InputError("there is no file to read", cure="Name a table.")
    found = gather([deap.data_file(path) for path in paths], suffixes(registry))
    for kind in file_formats(registry).values():
        with blaming(kind.name):
            own = [file for file in found if kind.recognises(file)]
        if own and all(file in own for file in found if file.chosen):
            return own, kind
    if len(found) == 1:
        return found, None
    if not found:
        problem, cure = "it holds no table", "Choose a CSV file, a workbook or XMCDA files."
    else:
        problem = f"there are several tables: {listed(quoted(Path(f.name).name) for f in found)}"
        cure = "Choose one of them. A table of preferences goes with --pairs."
    raise InputError(problem, cure=cure, file=os.fspath(paths[0]))


def table_in(source: tuple[list[InputFile], FileFormat | None], options: TableOptions) -> Table:
    """The table in what `find_files` found."""
    files, kind = source
    path = Path(files[0].name)
    with in_file(files[0].name):
        if kind is None:
            if options.last_row is None and deap.is_described(path):
                options = replace(options, last_row=LINES)
            table = find_table(grid_in(files[0], options, holds_table), options)
            table = deap.with_instructions(table, path)
        else:
            _refuse_unused(options, f"{kind.title} files", *_OF_GRIDS)
            if options.transpose:
                _refuse_unused(options, f"{kind.title} files", "--transpose")
            with blaming(kind.name):
                table = kind.read(files, options.encoding)
    stem = path.parent.name if len(files) > 1 else Path(path.name.removesuffix(".gz")).stem
    return replace(table, title=table.title or cleaned(stem))


def grid_in(file: InputFile, options: TableOptions, suits: Callable[[Grid], bool]) -> Grid:
    """A file's cells. Of several sheets, the chosen one or the first that `suits`."""
    if is_workbook(file.content):
        return read_sheet(file.content, options.sheet, suits)
    _refuse_unused(options, "a text file", "--sheet")
    text, notes = decode(file.content, options.encoding)
    if _MARKUP.match(text) or _JSON.match(text):
        raise InputError(
            f"this is {'JSON' if _JSON.match(text) else 'XML or a web page'}, not a table",
            cure="Open it in a spreadsheet, and save it as CSV or as an Excel workbook.",
        )
    grid = grid_from_text(text, options)
    return replace(grid, notes=(*notes, *grid.notes))


def second_options(file: InputFile, encoding: str | None) -> TableOptions:
    """For points or pairs. The `encoding` may be meant for the main table, so Unicode wins."""
    return TableOptions(encoding=None if is_unicode(file.content) else encoding)


def grid_from_text(text: str, options: TableOptions) -> Grid:
    return eurostat.without_footnotes(Grid(*split_table(text, options.separator, options.decimal)))


def _refuse_unused(options: TableOptions, what: str, *flags: str) -> None:
    for flag in flags:
        if flag in options.given():
            raise InputError(f"this does not apply to {what}", flag, "Leave it out.")
