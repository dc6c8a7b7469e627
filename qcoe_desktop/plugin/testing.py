"""Trying a constraint type from a test, installed or not. See docs/plugins/constraints.md."""

import json
from dataclasses import astuple, dataclass, replace

import numpy as np

from qcoe_desktop.engine.constraints.assembly import build_problem, read_part
from qcoe_desktop.engine.constraints.definition import ConstraintType
from qcoe_desktop.engine.constraints.flat_slopes import flat_slopes
from qcoe_desktop.engine.editing.table_edits import with_names
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.errors import QcoeError, quoted
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.project import Constraint, Project, Settings

__all__ = ["ShownForm", "check_constraint", "try_form"]


@dataclass(frozen=True, kw_only=True)
class ShownForm:
    """The settings that a form stored, and the words on its card. `notice` is any fault."""

    settings: Settings
    sentence: str
    details: tuple[str, ...]
    notice: str


def check_constraint(kind: ConstraintType, project: Project, settings: Settings) -> Envelope:
    """Add a constraint to a project, look for the usual mistakes, and solve. Needs no Qt.

    Raises `InputError` for bad settings, `PluginError` for anything malformed, and
    `AssertionError` for a slope forced to zero, a rename not followed or a link not switched off.
    """
    registry, index = _with_type(kind), len(project.constraints)

    def stating(stored: Settings) -> Project:
        added = Constraint(kind.name, json.loads(json.dumps(dict(stored))))  # as a file holds it
        return replace(project, constraints=(*project.constraints, added))

    def require(holds: object, complaint: str) -> None:
        if not holds:
            raise AssertionError(f"The plugin {quoted(kind.name)} failed its check. {complaint}")

    stated = stating(settings)
    problem, part = build_problem(stated, registry), read_part(stated, index, registry)
    require(getattr(kind, "title", ""), "Give it a `title`.")
    require(part.describe(), "Give it a `summary` or a `describe`, for its card and the report.")
    part.details()
    for flat in flat_slopes(stated, problem, registry):
        require(flat.meant or index not in flat.constraints, flat.message)

    cure = "Declare each name with a field such as AttributeName, or override `follow`."
    rows, columns = ({n: f"{n}′" for n in each} for each in (stated.names, stated.attribute_names))
    try:
        renamed = build_problem(with_names(stated, registry, rows, columns), registry)
    except QcoeError as error:
        require(False, f"After renames: {error} {cure}")
    before, after = (
        (*astuple(each.slopes), *astuple(each.links), *each.symmetries)
        for each in (problem, renamed)
    )
    same = len(before) == len(after) and all(map(np.array_equal, before, after))
    require(same, f"Renames change what it contributes. {cure}")

    items = problem.links.items[problem.links.constraints == index]
    if len(items) and (rest := kind.without(settings, int(items[0]))) is not None:
        left = read_part(stating(rest), index, registry).contribution.links
        gone = np.count_nonzero(items == items[0])
        require(len(left.better) == len(items) - gone, "`without` must drop just one item's links.")
    return solve(stated, registry=registry)


def try_form(
    kind: ConstraintType,
    project: Project,
    entries: Settings | None = None,
    *,
    picture: PathLike | None = None,
) -> ShownForm:
    """Switch the type's real card on, out of sight, and put `entries` into its form by key.

    `picture` is where to save a PNG of the card.
    """
    from qcoe_desktop.gui.assumptions.rehearsal import rehearse

    card = rehearse(kind, project, _with_type(kind), entries or {}, picture)
    return ShownForm(settings=card[0], sentence=card[1], details=card[2], notice=card[3])


def _with_type(kind: ConstraintType) -> Registry:
    registry = Registry()
    registry.constraint_types = {**registry.constraint_types, kind.name: kind}
    return registry
