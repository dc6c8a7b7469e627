"""Options that give a number for each of some attributes, as in "capital=3,labour=2.5"."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import click

from qcoe_desktop.model import checks
from qcoe_desktop.model.errors import InputError, quoted, suggestion
from qcoe_desktop.model.project import Project

# Only a comma after a number ends an entry, so that a name may hold commas.
_ENTRY = re.compile(r"(.+?)=([^=,]*)(?:,|$)")


def levels_option(flag: str, text: str) -> Callable[..., Any]:
    return click.option(flag, metavar="A=N,B=N", multiple=True, help=text)


def by_attribute(given: Sequence[str], project: Project, flag: str) -> dict[str, float]:
    """The numbers of one such option, by attribute name."""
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
            try:
                value = float(written)
            except ValueError:
                problem = f"{quoted(written)} is not a number"
                raise InputError(problem, flag, f"Give one for {quoted(name)}.") from None
            found[name] = checks.number(value, f"{flag}, {quoted(name)}")
    return found
