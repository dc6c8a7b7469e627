"""QCoE Desktop: the value guaranteed under every quasiconcave function that fits.

Importing this package loads neither Qt nor a solver. See docs/python.md.
"""

import importlib
from typing import TYPE_CHECKING

from qcoe_desktop.analysis.questions import contenders, next_question
from qcoe_desktop.analysis.ranges import best_case, max_regret
from qcoe_desktop.api import load, solve
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.registry import Registry
from qcoe_desktop.model.errors import (
    Cancelled,
    ConflictWarning,
    InputError,
    PluginError,
    QcoeError,
    SaveError,
    SolveError,
    TimeLimitError,
)
from qcoe_desktop.model.project import Attribute, Constraint, Project
from qcoe_desktop.model.storage import save
from qcoe_desktop.version import __version__

if TYPE_CHECKING:
    from qcoe_desktop.report.export import write_report
    from qcoe_desktop.report.section import ReportOptions
    from qcoe_desktop.tables.importing import read_table

#: Imported on first use, since most programs and every solver's child process do without them.
_LAZY = {
    "read_table": "tables.importing",
    "write_report": "report.export",
    "ReportOptions": "report.section",
}

__all__ = [
    "Attribute",
    "Cancelled",
    "ConflictWarning",
    "Constraint",
    "Envelope",
    "InputError",
    "Monitor",
    "PluginError",
    "Project",
    "QcoeError",
    "Registry",
    "ReportOptions",
    "SaveError",
    "SolveError",
    "TimeLimitError",
    "__version__",
    "best_case",
    "contenders",
    "load",
    "max_regret",
    "next_question",
    "read_table",
    "save",
    "solve",
    "write_report",
]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_LAZY[name]}"), name)
