"""FILE, a project or a table, and the options that say how to read it.

The readers are imported where they are used, so that a command can start its child process first.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import Any

import click

from qcoe_desktop.cli.solving import say_contradictions
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model.elements import JOBS, Job
from qcoe_desktop.model.errors import InputError, in_file, quoted
from qcoe_desktop.model.people import as_seen_by
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.numbers import parse_number
from qcoe_desktop.tables.options import FIT, MISSING, TableOptions
from qcoe_desktop.tables.overwriting import is_read_from

_VIEWER = "qcoe.seen_by"
#: Commands that tell what a table is for.
_JOB_OF_COMMAND: dict[str | None, Job] = {"benchmark": "benchmark", "mix": "allocate"}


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


def _repeated(flag: str, form: str, text: str) -> Callable[..., Any]:
    return click.option(flag, metavar=form, multiple=True, help=f"{text} May be repeated.")


_OPTIONS = (
    _column("--value", "The bound that drives the envelope. A column is named by its heading, "
            "number or letter."),
    _columns("--attributes", "The attributes. Default: the other columns of numbers."),
    _column("--name", "The names of the alternatives."),
    _columns("--less-is-better", "Attributes of which less is better."),
    _columns("--more-is-better", "Attributes of which more is better, as stated and not assumed."),
    _columns("--non-monotone", "Attributes whose best level may lie in the middle."),
    _repeated("--ideal", "A=LEVEL", "The best level of an attribute that is best in the middle."),
    _repeated("--levels", '"A=X<Y<Z"', "The order of a column's words, lowest first."),
    click.option("--missing", type=click.Choice(MISSING),
                 help="An empty cell leaves its row out (default), is unknown, or means none."),
    _repeated("--require", '"A<=LEVEL"', "A must-have. Also for a project."),
    _columns("--exclude", "Alternatives that stay, but are not on offer. Also for a project."),
    _column("--lower", "Lower bounds; the same as --value, except for costs."),
    _column("--upper", "Upper bounds; for costs, the same as --value."),
    _column("--rank", "Ranks, 1 being the best, to be read as preferences."),
    _columns("--notes", "Columns to keep as notes. Default: those of other text."),
    _columns("--ignore", "Columns to leave out."),
    _columns("--drop-rows", "Rows to leave out, by name or by number in the file."),
    _columns("--keep-rows", "Rows that are alternatives, though they look like workings."),
    click.option("--transpose/--no-transpose", default=None,
                 help="The alternatives run across the top, or down the side."),
    click.option("--scenarios", is_flag=True,
                 help="The attributes are equally likely outcomes, such as monthly returns."),
    click.option("--job", type=click.Choice(JOBS),
                 help="What the project is for. Default: a guess. Also for a project."),
    click.option("--lipschitz", metavar="L|fit", callback=_steepness,
                 help="The steepest change, or the smallest that fits. Also for a project."),
    click.option("--scale", type=click.Choice(["range", "none"]),
                 help="Measure each attribute by its range (default), or in its own units."),
    click.option("--pairs", metavar="TABLE",
                 help="Preferences: pairs, ranks, a matrix or a survey. Also for a project."),
    click.option("--strict/--weak", default=None,
                 help='Whether those pairs mean "better than", or "at least as good as".'),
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


def read_aloud(paths: Sequence[str], options: TableOptions, person: str | None = None) -> Project:
    """Read a project or a table, perhaps as one person sees it, and say what was assumed."""
    from qcoe_desktop.tables.importing import import_project

    with progress() as monitor:
        imported = import_project(paths, options, monitor=monitor)
    for note in imported.notes:
        say(note)
    project = imported.project if person is None else as_seen_by(imported.project, person)
    say_contradictions(project)
    return project


def input_files() -> list[str]:
    """The files that the running command was given to read, which it must not write over."""
    given = click.get_current_context().params
    names = (given.get("file"), *given.get("tables", ()), given["pairs"], *given["more_files"])
    return [name for name in names if name]


def reading_options() -> TableOptions:
    """What the running command was told of the decimal mark and the encoding."""
    given = click.get_current_context().params
    return TableOptions(decimal=given["decimal"], encoding=given["encoding"])


def check_nobody_is_dropped(path: str) -> None:
    """Refuse to save one person's view over the project that holds everybody's answers."""
    context = click.get_current_context()
    if (person := context.meta.get(_VIEWER)) and is_read_from(path, input_files()):
        problem = f"saving here would drop the answers of all but {quoted(person)}"
        raise InputError(problem, "--by", "Save under another name, or leave out --by.", path)


def takes_whole_project(command: Callable[..., Any]) -> Callable[..., Any]:
    """As `takes_project` without --by, for a command that deals with the people itself."""

    @click.argument("file")
    @table_options
    @functools.wraps(command)
    def run(file: str, more_files: Sequence[str], options: TableOptions, **others: Any) -> Any:
        with in_file(file):
            return command(project=read_aloud([file, *more_files], options), **others)

    return run


def takes_project(command: Callable[..., Any]) -> Callable[..., Any]:
    """Gives a command FILE and its options. The command gets the argument `project` instead.

    Bad input met while the command runs is put down to FILE, unless it names another.
    """

    @click.option("--by", "seen_by", metavar="PERSON", help="Use only this person's answers.")
    @click.argument("file")
    @table_options
    @functools.wraps(command)
    def run(
        file: str,
        more_files: Sequence[str],
        options: TableOptions,
        seen_by: str | None,
        **others: Any,
    ) -> Any:
        from qcoe_desktop.tables.importing import is_project_file

        context = click.get_current_context()
        context.meta[_VIEWER] = seen_by
        job = _JOB_OF_COMMAND.get(context.command.name)
        if job and options.job is None and not is_project_file(file):
            options = replace(options, job=job)
        if isinstance(path := others.get("path"), str):
            check_nobody_is_dropped(path)
        with in_file(file):
            return command(project=read_aloud([file, *more_files], options, seen_by), **others)

    return run
