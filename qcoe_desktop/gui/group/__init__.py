"""The group's view of the results, and questionnaires. This module itself must not load Qt."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.plugins.panels import Panel
from qcoe_desktop.model.elements import JOBS
from qcoe_desktop.model.people import MOST_MAPPED, people_of
from qcoe_desktop.model.project import Project


def shows_group(project: Project, _: Envelope | None = None) -> bool:
    """Whether the project has several people, none of whom is in view."""
    return not project.viewer and len(people_of(project)) > 1


def _has_contours(project: Project, envelope: Envelope | None) -> bool:
    drawable = envelope is not None and len(project.attributes) > 1
    return drawable and shows_group(project) and len(people_of(project)) <= MOST_MAPPED


def _widget(place: str) -> Callable[[Any], object]:
    return lambda context: resolve_name(f"{__name__}.{place}")(context.workspace)


PANELS = (
    Panel(
        name="group_headline",
        title="The group's choice",
        make=_widget("answer:GroupBanner"),
        side="headline",
        order=0,
        applies=shows_group,
    ),
    Panel(
        name="camps",
        title="Who differs",
        summary="What each person likely thinks of the leaders, and how they weigh the attributes",
        make=_widget("camps:CampsPanel"),
        side="plot",
        order=10,
        leads=JOBS,
        applies=shows_group,
        urgent=True,
    ),
    Panel(
        name="group_contours",
        title="Contours",
        summary="A map of the value that is guaranteed for everyone",
        make=_widget("contours:GroupContours"),
        side="plot",
        order=100,
        leads=JOBS,
        applies=_has_contours,
    ),
    Panel(
        name="group",
        title="Group",
        summary="The group's likely order, and what is proved for everyone",
        make=_widget("answer:GroupPanel"),
        order=10,
        leads=JOBS,
        applies=shows_group,
        urgent=True,
    ),
)
