"""The hooks that plugins implement.

A plugin is a module named in the entry-point group "qcoe". Each hook is called once, when its
answers are first needed. The answers of all plugins are joined; if two share a name, the first
keeps it and the second is reported as a fault. A hook that raises disables only its own answers.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from qcoe_desktop.engine.backends.definition import Backend
    from qcoe_desktop.engine.constraints.definition import ConstraintType

PROJECT = "qcoe"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def qcoe_constraint_types() -> Sequence[ConstraintType]:
    """Return the kinds of assumption that this plugin adds."""
    raise NotImplementedError


@hookspec
def qcoe_backends() -> Sequence[Backend]:
    """Return the solvers that this plugin adds."""
    raise NotImplementedError


@hookspec
def qcoe_file_formats() -> Sequence[object]:
    """Return the file formats that this plugin reads or writes."""
    raise NotImplementedError


@hookspec
def qcoe_report_sections() -> Sequence[object]:
    """Return the sections that this plugin adds to reports."""
    raise NotImplementedError


@hookspec
def qcoe_question_strategies() -> Sequence[object]:
    """Return the ways of choosing questions that this plugin adds, each a `QuestionStrategy`."""
    raise NotImplementedError


@hookspec
def qcoe_panels() -> Sequence[object]:
    """Return the tabs that this plugin adds to the Results page, each a `Panel`. Import no Qt."""
    raise NotImplementedError


@hookspec
def qcoe_commands() -> Sequence[object]:
    """Return the commands that this plugin adds to `qcoe`, each a `Command`."""
    raise NotImplementedError
