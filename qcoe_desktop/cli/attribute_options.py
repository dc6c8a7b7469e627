"""Options that give a number for each of some attributes, as in "capital=3,labour=2.5"."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import click

from qcoe_desktop.model import checks
from qcoe_desktop.model.errors import InputError, quoted, suggestion
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.levels import level_of

# Only a comma after a number ends an entry, so that a name may hold commas.
_ENTRY = re.compile(r"(.+?)=([^=,]*)(?:,|$)")


def levels_option(flag: str, text: str) -> Callable[..., Any]:
    return click.option(flag, metavar="A=N,B=N", multiple=True, help=text)


def by_attribute(
    given: Sequence[str], project: Project, flag: str, words: bool = False
) -> dict[str, float]:
    """The numbers of one such option, by attribute name. With `words`, a word gives its own."""
    found = {}
    for text in given:
        if rest := _ENTRY.sub("", text):
            cure = "Write attribute=number, with a decimal point, and commas in between."
            raise InputError(f"{quoted(rest)} cannot be read", flag, cure)
        for name, written in _ENTRY.findall(text):
            name = name if name in project.column_of else name.strip()
            if name not in project.column_of:
                cure = suggestion(name, project.attribute_names)
                raise InputError(f"there is no attribute {quoted(name)}", flag, cure)
            if words and (levels := project.attributes[project.column_of[name]].levels):
                if (level := level_of(written.strip(), levels)) is None:
                    problem = f"{quoted(written)} is not a level of {quoted(name)}"
                    raise InputError(problem, flag, suggestion(written, levels))
                found[name] = level
                continue
            try:
                value = float(written)
            except ValueError:
                problem = f"{quoted(written)} is not a number"
                raise InputError(problem, flag, f"Give one for {quoted(name)}.") from None
            found[name] = checks.number(value, f"{flag}, {quoted(name)}")
    return found


def output_levels(project: Project, point: Iterable[float]) -> list[float | str]:
    """A point for a CSV file: its words, and its other levels with every digit."""
    return [each.word(at) or at for each, at in zip(project.attributes, point, strict=True)]
