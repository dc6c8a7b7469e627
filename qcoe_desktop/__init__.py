"""QCoE Desktop: the value guaranteed under every quasiconcave function that fits.

Each name is imported on first use, so the command line can answer Ctrl+C from its first moment,
and no program loads more than it needs. None of them loads Qt. See docs/reference/python.md.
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
    "Advice",
    "Attribute",
    "BackendWarning",
    "Cancelled",
    "ConflictWarning",
    "Constraint",
    "Envelope",
    "FlatSlopeWarning",
    "Group",
    "InputError",
    "Interval",
    "MixLimits",
    "Monitor",
    "MustHave",
    "Pair",
    "PlanRequest",
    "PluginError",
    "Project",
    "QcoeError",
    "Registry",
    "ReportOptions",
    "SaveError",
    "SolveError",
    "TableOptions",
    "TimeLimitError",
    "UnheardWarning",
    "__version__",
    "advise",
    "as_scenarios",
    "as_seen_by",
    "benchmark",
    "best_case",
    "best_mix",
    "collect",
    "contenders",
    "contours",
    "default_slice",
    "explain",
    "explain_point",
    "find_conflict",
    "find_contradictions",
    "fit_least_squares",
    "fit_max_error",
    "group",
    "guaranteed",
    "import_project",
    "job_of",
    "load",
    "max_regret",
    "next_question",
    "pairs",
    "plans",
    "preference_warnings",
    "profiles",
    "read_table",
    "recommend",
    "save",
    "solve",
    "sweep",
    "variants",
    "with_pairs",
    "write_questionnaire",
    "write_report",
]

if TYPE_CHECKING:
    from qcoe_desktop.analysis.advice.advising import Advice, advise
    from qcoe_desktop.analysis.allocation.mixing import best_mix
    from qcoe_desktop.analysis.allocation.scenarios import as_scenarios
    from qcoe_desktop.analysis.choice.questions import contenders, next_question
    from qcoe_desktop.analysis.choice.ranges import best_case, max_regret
    from qcoe_desktop.analysis.choice.recommendation import recommend
    from qcoe_desktop.analysis.conflicts import find_conflict
    from qcoe_desktop.analysis.contours import contours
    from qcoe_desktop.analysis.efficiency.benchmarking import benchmark
    from qcoe_desktop.analysis.explanation import explain, explain_point
    from qcoe_desktop.analysis.fits import fit_least_squares, fit_max_error
    from qcoe_desktop.analysis.jobs import job_of
    from qcoe_desktop.analysis.mistakes import guaranteed
    from qcoe_desktop.analysis.people.grouping import Group, group
    from qcoe_desktop.analysis.plans import plans
    from qcoe_desktop.analysis.preferences import preference_warnings
    from qcoe_desktop.analysis.preferences.contradictions import find_contradictions
    from qcoe_desktop.analysis.preferences.unheard import UnheardWarning
    from qcoe_desktop.analysis.profiles import profiles, variants
    from qcoe_desktop.analysis.sensitivity import sweep
    from qcoe_desktop.analysis.slices import default_slice
    from qcoe_desktop.api import load, solve
    from qcoe_desktop.engine.backends.solver import BackendWarning
    from qcoe_desktop.engine.constraints.flat_slopes import FlatSlopeWarning
    from qcoe_desktop.engine.envelope import Envelope
    from qcoe_desktop.engine.monitor import Monitor
    from qcoe_desktop.engine.plugins.registry import Registry
    from qcoe_desktop.model.annotations import MixLimits, MustHave
    from qcoe_desktop.model.elements import Interval
    from qcoe_desktop.model.people import as_seen_by
    from qcoe_desktop.model.plan import PlanRequest
    from qcoe_desktop.model.project import Attribute, Constraint, Project
    from qcoe_desktop.model.standard import Pair, pairs, with_pairs
    from qcoe_desktop.model.storage import save
    from qcoe_desktop.questionnaire.collecting import collect
    from qcoe_desktop.questionnaire.page import write_questionnaire
    from qcoe_desktop.report.export import write_report
    from qcoe_desktop.report.section import ReportOptions
    from qcoe_desktop.tables.importing import import_project, read_table
    from qcoe_desktop.tables.options import TableOptions
else:
    _HOMES = {
        "analysis.advice.advising": ("Advice", "advise"),
        "analysis.allocation.mixing": ("best_mix",),
        "analysis.allocation.scenarios": ("as_scenarios",),
        "analysis.choice.questions": ("contenders", "next_question"),
        "analysis.choice.ranges": ("best_case", "max_regret"),
        "analysis.choice.recommendation": ("recommend",),
        "analysis.conflicts": ("find_conflict",),
        "analysis.contours": ("contours",),
        "analysis.efficiency.benchmarking": ("benchmark",),
        "analysis.explanation": ("explain", "explain_point"),
        "analysis.fits": ("fit_least_squares", "fit_max_error"),
        "analysis.jobs": ("job_of",),
        "analysis.mistakes": ("guaranteed",),
        "analysis.people.grouping": ("Group", "group"),
        "analysis.plans": ("plans",),
        "analysis.preferences": ("preference_warnings",),
        "analysis.preferences.contradictions": ("find_contradictions",),
        "analysis.preferences.unheard": ("UnheardWarning",),
        "analysis.profiles": ("profiles", "variants"),
        "analysis.sensitivity": ("sweep",),
        "analysis.slices": ("default_slice",),
        "api": ("load", "solve"),
        "engine.backends.solver": ("BackendWarning",),
        "engine.constraints.flat_slopes": ("FlatSlopeWarning",),
        "engine.envelope": ("Envelope",),
        "engine.monitor": ("Monitor",),
        "engine.plugins.registry": ("Registry",),
        "model.annotations": ("MixLimits", "MustHave"),
        "model.elements": ("Interval",),
        "model.people": ("as_seen_by",),
        "model.plan": ("PlanRequest",),
        "model.project": ("Attribute", "Constraint", "Project"),
        "model.standard": ("Pair", "pairs", "with_pairs"),
        "model.storage": ("save",),
        "questionnaire.collecting": ("collect",),
        "questionnaire.page": ("write_questionnaire",),
        "report.export": ("write_report",),
        "report.section": ("ReportOptions",),
        "tables.importing": ("import_project", "read_table"),
        "tables.options": ("TableOptions",),
    }

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
