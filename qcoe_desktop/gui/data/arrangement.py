"""Which rows the editor shows, and in what order. The project's own order never changes."""

import re
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.gui.data.cells import Column, Fixed, Note, columns_of, heading, own_rows
from qcoe_desktop.gui.data.levels import typed_level
from qcoe_desktop.gui.widgets.text import decimal_mark
from qcoe_desktop.model.annotations import RELATIONS, MustHave
from qcoe_desktop.model.arrays import Bools, Floats, Ints
from qcoe_desktop.model.errors import InputError, listed, quoted, suggestion
from qcoe_desktop.model.project import Bound, Project
from qcoe_desktop.tables.cells.numbers import parse_number

_COMPARISON = re.compile(f"(.+?)({'|'.join(RELATIONS)})(.*)")
_DIGITS = re.compile(r"[0-9]+")


@dataclass(frozen=True)
class Arrangement:
    """`wanted` is part of a name or a note, or a comparison such as "rent < 4000"."""

    wanted: str = ""
    by: Column | None = None
    descending: bool = False

    def rows(self, project: Project, values: Floats | None) -> Ints:
        """The rows to show, given the guaranteed values if known. Reference rows come last."""
        rows = own_rows(project)
        if self.by is Fixed.NAME or (isinstance(self.by, Note) and self.by in columns_of(project)):
            notes = project.notes[self.by.heading] if isinstance(self.by, Note) else None
            keys = [_natural(n if notes is None else notes.get(n, "")) for n in project.names]
            rows = np.array(sorted(rows, key=keys.__getitem__, reverse=self.descending), np.intp)
        elif self.by is not None and self.by in columns_of(project):
            levels = np.mean(_ends(project, self.by, values), axis=0)[rows]
            rows = rows[np.argsort(-levels if self.descending else levels, kind="stable")]
        references = [project.row_of[name] for name in project.references.values()]
        rows = np.concatenate([rows, np.array(references, np.intp)])
        return rows[self._matches(project, values)[rows]] if self.wanted.strip() else rows

    def hint(self, project: Project) -> str:
        """Why what looks like a comparison cannot be read as one."""
        try:
            self._comparison(project)
        except InputError as error:
            return str(error)
        return ""

    def compares(self, project: Project) -> Column | None:
        """The column that the filter tests, if it tests one."""
        comparison = None if self.hint(project) else self._comparison(project)
        return comparison[0] if comparison else None

    def _comparison(self, project: Project) -> tuple[Column, MustHave] | None:
        wanted = self.wanted.replace("≤", "<=").replace("≥", ">=").replace("==", "=")
        if not (parts := _COMPARISON.fullmatch(wanted.strip())):
            return None
        column = _column(project, parts[1].strip())
        if not (text := parts[3].strip()):
            raise InputError("The comparison has no level yet", cure="Type one.")
        if isinstance(column, str):
            level = typed_level(project.attributes[project.column_of[column]], text)
        else:
            level = parse_number(text, decimal_mark())
        return column, MustHave(attribute=heading(column), relation=parts[2], level=level)

    def _matches(self, project: Project, values: Floats | None) -> Bools:
        if not self.hint(project) and (comparison := self._comparison(project)):
            low, high = _ends(project, comparison[0], values)
            passed: Bools = comparison[1].may_hold(low, high) & ~np.isnan(low)
            return passed
        wanted = self.wanted.strip().casefold()
        found = np.array([wanted in name.casefold() for name in project.names], dtype=bool)
        for notes in project.notes.values():
            found[[project.row_of[n] for n, t in notes.items() if wanted in t.casefold()]] = True
        return found


def _column(project: Project, name: str) -> Column:
    """The column of that name; else the only one so named but for its unit, or in part."""
    columns = [each for each in columns_of(project)[1:] if not isinstance(each, Note)]
    titles, wanted = [heading(each).casefold() for each in columns], name.casefold()
    if wanted in titles:
        return columns[titles.index(wanted)]
    for pattern in (r"^{}\s*[(\[,]", r"\b{}", "{}"):
        test = re.compile(pattern.format(re.escape(wanted))).search
        found = [each for each, title in zip(columns, titles, strict=True) if test(title)]
        if len(found) == 1:
            return found[0]
        if found:
            either = listed((quoted(heading(each)) for each in found), joint="or")
            raise InputError(f"{quoted(name)} could be {either}", cure="Type more of the name.")
    cure = suggestion(name, map(heading, columns))
    raise InputError(f"No column is called {quoted(name)}", cure=cure)


def _natural(name: str) -> str:
    """A key that puts "Plant 2" before "Plant 10"."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(20), name.casefold())


def _ends(project: Project, column: Column, values: Floats | None) -> tuple[Floats, Floats]:
    """The least and the most of each cell. NaN, which sorts last, where it says nothing."""
    if isinstance(column, str):
        low, high = (end[:, project.column_of[column]].copy() for end in project.corners)
        for (name, attribute), ends in project.intervals.items():
            if attribute == column and ends == (None, None):
                low[project.row_of[name]] = np.nan
        return low, high
    levels = project.bounds(column) if isinstance(column, Bound) else values
    if levels is None:
        levels = np.full(len(project.names), np.nan)
    known = np.where(np.isfinite(levels), levels, np.nan)
    return known, known
