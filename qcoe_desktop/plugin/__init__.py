"""All that a constraint or backend plugin needs to import. These names are kept in every release.

See docs/plugins/README.md.
"""

from qcoe_desktop.engine.backends.definition import Backend, LinearBackend, Workload
from qcoe_desktop.engine.constraints.definition import (
    ConstraintType,
    Contribution,
    Directions,
    ImprovementRule,
    Links,
    SlopeRule,
)
from qcoe_desktop.engine.constraints.fields import (
    AlternativeName,
    AttributeGroups,
    AttributeName,
    AttributeNames,
    AttributeOrder,
    Choice,
    Field,
    Flag,
    Follow,
    Number,
    Table,
    Text,
)
from qcoe_desktop.engine.constraints.improvements import extent
from qcoe_desktop.engine.constraints.parts import directions_in
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.lp.solver import LinearAnswer, LinearSolver
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.hookspecs import hookimpl
from qcoe_desktop.engine.problem import LinkTable, Problem, SlopeSet
from qcoe_desktop.engine.solution import Solution, Source, Trace
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, SolveError, TimeLimitError, listed, quoted
from qcoe_desktop.model.project import Project, Settings
from qcoe_desktop.model.wording import ceiling, counted, floor, number

__all__ = [
    "AlternativeName",
    "AttributeGroups",
    "AttributeName",
    "AttributeNames",
    "AttributeOrder",
    "Backend",
    "Choice",
    "ConstraintType",
    "Contribution",
    "Directions",
    "Field",
    "Flag",
    "Floats",
    "Follow",
    "Form",
    "ImprovementRule",
    "InputError",
    "Ints",
    "LinearAnswer",
    "LinearBackend",
    "LinearSolver",
    "LinkTable",
    "Links",
    "Monitor",
    "Number",
    "Problem",
    "Project",
    "Settings",
    "SlopeRule",
    "SlopeSet",
    "Solution",
    "SolveError",
    "Source",
    "Table",
    "Text",
    "TimeLimitError",
    "Trace",
    "Workload",
    "ceiling",
    "counted",
    "directions_in",
    "extent",
    "floor",
    "hookimpl",
    "listed",
    "number",
    "quoted",
]
