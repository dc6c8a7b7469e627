"""Which rows the editor shows, and in what order. The project's own order never changes."""

import re
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.gui.data.cells import Column, Fixed, columns_of, entry, heading, numbers
from qcoe_desktop.gui.widgets.text import decimal_mark
from qcoe_desktop.model.arrays import Bools, Floats, Ints
from qcoe_desktop.model.project import Project

_TESTS = {"<=": np.less_equal, ">=": np.greater_equal, "<": np.less, ">": np.greater, "=": np.equal}
_COMPARISON = re.compile(f"(.+?)({'|'.join(_TESTS)})(.+)")
_DIGITS = re.compile(r"[0-9]+")


@dataclass(frozen=True)
class Arrangement:
    """`wanted` is part of a name, or a comparison such as "rent < 4000"."""

    wanted: str = ""
    by: Column | None = None
    descending: bool = False

    def rows(self, project: Project, values: Floats | None) -> Ints:
        """The rows to show, given the guaranteed values if known. Reference rows come last."""
        rows = project.on_offer
        if self.by is Fixed.NAME:
            keys = [_natural(name) for name in project.names]
            rows = np.array(sorted(rows, key=keys.__getitem__, reverse=self.descending), np.intp)
        elif self.by in columns_of(project):
            levels = _levels(project, self.by, values)[rows]
            rows = rows[np.argsort(-levels if self.descending else levels, kind="stable")]
        references = [project.row_of[name] for name in project.references.values()]
        rows = np.concatenate([rows, np.array(references, np.intp)])
        return rows[self._matches(project, values)[rows]] if self.wanted.strip() else rows

    def _matches(self, project: Project, values: Floats | None) -> Bools:
        wanted = self.wanted.strip().casefold()
        if parts := _COMPARISON.fullmatch(wanted):
            known = {heading(each).casefold(): each for each in reversed(columns_of(project)[1:])}
            column, level = known.get(parts[1].strip()), entry(parts[3], decimal_mark())
            if column is not None and not isinstance(level, str):
                passed: Bools = _TESTS[parts[2]](_levels(project, column, values), level)
                return passed
        return np.array([wanted in name.casefold() for name in project.names], dtype=bool)


def _natural(name: str) -> str:
    """A key that puts "Plant 2" before "Plant 10"."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(20), name.casefold())


def _levels(project: Project, column: Column | None, values: Floats | None) -> Floats:
    """NaN where there is no number, which sorts last and passes no test."""
    levels = values if column is None or isinstance(column, Fixed) else numbers(project, column)
    if levels is None:
        return np.full(len(project.names), np.nan)
    return np.where(np.isfinite(levels), levels, np.nan)
