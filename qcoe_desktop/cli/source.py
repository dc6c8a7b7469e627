"""FILE, a project or a table, and the options that say how to read it."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any

import click

from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model.errors import InputError, in_file
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.numbers import parse_number
from qcoe_desktop.tables.importing import import_project
from qcoe_desktop.tables.options import FIT, TableOptions


def _joined(_context: click.Context, _option: click.Parameter, given: Sequence[str]) -> object:
    return ",".join(given) or None


def _steepness(_context: click.Context, _option: click.Parameter, text: str | None) -> object:
    if text is None or text.lower() == FIT:
        return text and FIT
    try:
        return parse_number(text, None if "," in text else ".")
    except InputError as error:
        cure = f'Give a number from 0 up, or "{FIT}".'
        raise InputError(error.problem, "--lipschitz", cure) from None


def _column(flag: str, text: str) -> Callable[..., Any]:
    return click.option(flag, metavar="COLUMN", help=text)


def _columns(flag: str, text: str) -> Callable[..., Any]:
    return click.option(flag, metavar="A,B", multiple=True, callback=_joined, help=text)


_OPTIONS = (
    _column("--value", "The bound that drives the envelope. A column is named by its heading, "
            "number or letter."),
    _columns("--attributes", "The attributes. Default: the other columns of numbers."),
    _column("--name", "The names of the alternatives."),
    _columns("--less-is-better", "Attributes of which less is better."),
    _columns("--non-monotone", "Attributes whose best level may lie in the middle."),
    _column("--lower", "Lower bounds; the same as --value, except for costs."),
    _column("--upper", "Upper bounds; for costs, the same as --value."),
    _column("--rank", "Ranks, 1 being the best, to be read as preferences."),
    _columns("--ignore", "Columns to leave out."),
    click.option("--lipschitz", metavar="L|fit", callback=_steepness,
                 help="The steepest change, or the smallest that fits. Also for a project."),
    click.option("--scale", type=click.Choice(["range", "none"]),
                 help="Measure each attribute by its range (default), or in its own units."),
    click.option("--pairs", metavar="TABLE",
                 help="Preferences, in columns better and worse. Also for a project."),
    click.option("--quasiconvex", is_flag=True, help="The values are costs: lower is better."),
    click.option("--with", "more_files", metavar="FILE", multiple=True,
                 help="Another file of the same XMCDA set. May be repeated."),
    click.option("--comparisons", type=click.Choice(["use", "ignore"]),
                 help="Whether the pairs in an XMCDA set are preferences."),
    click.option("--sheet", metavar="NAME", help="A workbook's sheet, by name or number."),
    click.option("--header-row", type=click.IntRange(0), metavar="N",
                 help="The row of headings; 0 for none."),
    click.option("--last-row", type=click.IntRange(1), metavar="N", help="The last row of data."),
    click.option("--separator", metavar="MARK", help="comma, semicolon, tab, bar or space."),
    click.option("--decimal", metavar="MARK", help="point or comma. Also for points."),
    click.option("--encoding", metavar="NAME",
                 help="Such as cp1252 or gbk. Also for points and pairs."),
)  # fmt: skip


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Gives a command the options of a table, as the arguments `options` and `more_files`."""

    @functools.wraps(command)
    def run(**arguments: Any) -> Any:
        given = {each.name: arguments.pop(each.name) for each in fields(TableOptions)}
        options = TableOptions(**{key: value for key, value in given.items() if value is not None})
        return command(options=options, **arguments)

    for option in reversed(_OPTIONS):
        run = option(run)
    return run


def read_aloud(paths: Sequence[str], options: TableOptions) -> Project:
    """Read a project or a table, and say what was assumed."""
    with progress() as monitor:
        imported = import_project(paths, options, monitor=monitor)
    for note in imported.notes:
        say(note)
    return imported.project


def input_files() -> list[str]:
    """The files that the running command was given to read, which it must not write over."""
    given = click.get_current_context().params
    names = (given.get("file"), *given.get("tables", ()), given["pairs"], *given["more_files"])
    return [name for name in names if name]


def reading_options() -> TableOptions:
    """What the running command was told of the decimal mark and the encoding."""
    given = click.get_current_context().params
    return TableOptions(decimal=given["decimal"], encoding=given["encoding"])


def takes_project(command: Callable[..., Any]) -> Callable[..., Any]:
    """Gives a command FILE and its options. The command gets the argument `project` instead.

    Bad input met while the command runs is put down to FILE, unless it names another.
    """

    @click.argument("file")
    @table_options
    @functools.wraps(command)
    def run(file: str, more_files: Sequence[str], options: TableOptions, **others: Any) -> Any:
        with in_file(file):
            return command(project=read_aloud([file, *more_files], options), **others)

    return run
