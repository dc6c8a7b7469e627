"""QCoE Desktop: the value guaranteed under every quasiconcave function that fits.

Each name is imported on first use, so the command line can answer Ctrl+C from its first moment,
and no program loads more than it needs. None of them loads Qt. See docs/python.md.
"""

import importlib
from typing import TYPE_CHECKING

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
from qcoe_desktop.version import __version__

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

if TYPE_CHECKING:
    from qcoe_desktop.analysis.questions import contenders, next_question
    from qcoe_desktop.analysis.ranges import best_case, max_regret
    from qcoe_desktop.api import load, solve
    from qcoe_desktop.engine.envelope import Envelope
    from qcoe_desktop.engine.monitor import Monitor
    from qcoe_desktop.engine.registry import Registry
    from qcoe_desktop.model.project import Attribute, Constraint, Project
    from qcoe_desktop.model.storage import save
    from qcoe_desktop.report.export import write_report
    from qcoe_desktop.report.section import ReportOptions
    from qcoe_desktop.tables.importing import read_table
else:
    _HOMES = {
        "analysis.questions": ("contenders", "next_question"),
        "analysis.ranges": ("best_case", "max_regret"),
        "api": ("load", "solve"),
        "engine.envelope": ("Envelope",),
        "engine.monitor": ("Monitor",),
        "engine.registry": ("Registry",),
        "model.project": ("Attribute", "Constraint", "Project"),
        "model.storage": ("save",),
        "report.export": ("write_report",),
        "report.section": ("ReportOptions",),
        "tables.importing": ("read_table",),
    }

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
