"""From users' files to a project: the one route for the window, the command line and Python."""

import logging
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from qcoe_desktop.analysis.jobs import TITLES, guess_job
from qcoe_desktop.engine.algorithms import steepness
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing.assumptions import with_steepness
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.model import limits, standard, storage
from qcoe_desktop.model.errors import InputError, in_file, listed, quoted
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number
from qcoe_desktop.tables.formats import file_formats
from qcoe_desktop.tables.imported import Imported
from qcoe_desktop.tables.options import FIT, POINT_FLAGS, TableOptions
from qcoe_desktop.tables.projects.offers import with_offers

__all__ = [
    "Imported",
    "TableOptions",
    "import_project",
    "is_project_file",
    "read_table",
]

_PROJECT_FLAGS = ("--lipschitz", "--pairs", "--strict", "--require", "--exclude", "--job")
_log = logging.getLogger("qcoe_desktop.tables")


def is_project_file(path: PathLike, registry: Registry | None = None) -> bool:
    """Whether a file is meant as a project, by its name or because it holds a JSON object."""
    if Path(path).suffix.lower() in (storage.SUFFIX, ".json"):
        return True
    if any(Path(path).suffix.lower() in each.suffixes for each in file_formats(registry).values()):
        return False
    with suppress(OSError):
        if Path(path).is_file():  # looking into a pipe would use it up
            with Path(path).open("rb") as stream:
                head = stream.read(1000).replace(b"\0", b"")
            return re.match(rb'[\xef\xbb\xbf\xfe\xff]*\s*\{\s*"', head) is not None
    return False


def import_project(
    paths: PathLike | Sequence[PathLike],
    options: TableOptions = TableOptions(),  # noqa: B008 (frozen)
    *,
    registry: Registry | None = None,
    monitor: Monitor | None = None,
) -> Imported:
    """Read a table, a set of files in a plugin's format, or a project.

    A project is changed only by `lipschitz` and `job`, which override its own, and by `pairs`,
    `require` and `exclude`, which add. A table that is likely to be misread is refused.
    """
    paths = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    with in_file(paths[0] if paths else ""):
        if paths and is_project_file(paths[0], registry):
            refused = [flag for flag in options.given() if flag not in _PROJECT_FLAGS + POINT_FLAGS]
            if refused := refused + ["--with"] * (len(paths) > 1):
                raise InputError(
                    f"this is a project, and only a table takes {listed(refused)}",
                    cure=f"A project takes {listed(_PROJECT_FLAGS)}. Edit the rest in the window.",
                )
            return _amended(Imported(storage.load(paths[0])), options, registry, monitor)
        # Not above: a project is opened sooner without the readers of tables.
        from qcoe_desktop.tables.unaided import import_table

        imported, first_notes = import_table(paths, options, registry)
        imported = _amended(imported, options, registry, monitor)
    project, notes = imported.project, [*first_notes, *imported.notes]
    if in_force(project, registry).steepness is None:
        notes.append("No steepest change is assumed, so guarantees come in steps. See --lipschitz.")
    elif options.scale == "range" and not options.scenarios:
        notes.append("Each attribute is scaled by its range, its maximum less its minimum.")
    else:
        notes.append("Attributes are not scaled: the steepest change is per unit of each.")
    if project.job is None:
        project = replace(project, job=(job := guess_job(project, registry)))
        notes.append(f"Job: {TITLES[job]} (a guess; choose with --job).")
    return Imported(project, tuple(notes))


def read_table(
    path: PathLike | Sequence[PathLike], *, registry: Registry | None = None, **options: Any
) -> Project:
    """Read a table as a project. The keywords are those of `TableOptions`.

    What was assumed or left out goes to the logger "qcoe_desktop.tables" as warnings, which
    Python prints on standard error unless logging is set up otherwise.
    """
    imported = import_project(path, TableOptions(**options), registry=registry)
    for note in imported.notes:
        _log.warning(note)
    return imported.project


def _amended(
    imported: Imported, options: TableOptions, registry: Registry | None, monitor: Monitor | None
) -> Imported:
    project, notes = imported.project, list(imported.notes)
    registry = registry or default_registry()
    if options.pairs is not None:
        from qcoe_desktop.tables.pairs import counted_pairs, read_pairs

        build_problem(project, registry)  # the pairs that it has must be sound, to be added to
        try:
            pairs, more = read_pairs(
                options.pairs, project, registry, options, strict=options.strict
            )
        except InputError as error:
            if error.problem.endswith("is not an alternative"):
                left_out = (note for note in notes if note.startswith("Left out"))
                error.cure = " ".join([error.cure, *left_out])
            raise
        stated = [*standard.pairs(project), *pairs]
        limits.check_count(len(stated), limits.PAIRS, "pairs in all", "--pairs")
        project = standard.with_pairs(project, stated)
        source = quoted(Path(options.pairs).name)
        notes += [f"Read {counted_pairs(pairs)} from {source}.", *more]
        if options.strict is None and all(pair.relation == "weak" for pair in pairs):
            notes.append('Each means "at least as good". For "better", use --strict.')
    elif options.strict is not None:
        raise InputError("there are no pairs for it to apply to", "--strict", "Give --pairs too.")
    project = with_offers(project, options, notes)
    if options.job is not None:
        project = replace(project, job=options.job)
    if options.lipschitz is not None:
        if options.lipschitz == FIT:
            constant = _fitted(project, registry, monitor or Monitor())
            why = "the smallest that keeps within the bounds"
        else:
            constant, why = float(options.lipschitz), "as given"
        project, also = with_steepness(project, registry, constant)
        notes.append(f"Steepest change: {number(constant)}, {why}{also}.")
    return Imported(project, tuple(notes))


def _fitted(project: Project, registry: Registry, monitor: Monitor) -> float:
    for bound in (project.driving_bound, project.checked_bound):
        if not np.isfinite(project.bounds(bound)).any():
            raise InputError(
                f"there is no {bound.value} bound to fit to",
                "--lipschitz fit",
                f"State some; in a table, name their column with --{bound.value}. "
                "Where values are exact, that is the column of values.",
            )
    problem = build_problem(standard.with_lipschitz(project, 1.0), registry)
    solver = Solver(registry, solves=steepness.SOLVES)
    constant = steepness.smallest_steepness(problem, solver, monitor)
    if constant is None:
        raise InputError(
            "no steepest change, however large, keeps within the bounds",
            "--lipschitz fit",
            "Leave it out, and run `qcoe conflicts` to see which statements clash.",
        )
    return constant
