"""QCoE Desktop: the value guaranteed under every quasiconcave function that fits.

Importing this package loads neither Qt nor a solver. See docs/python.md.
"""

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
    "SaveError",
    "SolveError",
    "TimeLimitError",
    "__version__",
    "load",
    "save",
    "solve",
]
