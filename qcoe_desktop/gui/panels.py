"""Our own tabs of the Results page. Every registry imports this, so it must not load Qt."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.plugins.hookspecs import hookimpl
from qcoe_desktop.engine.plugins.panels import Panel
from qcoe_desktop.gui import allocation, efficiency, group
from qcoe_desktop.model.elements import JOBS, Job
from qcoe_desktop.model.project import Project


def _widget(place: str, sliced: bool = False) -> Callable[[Any], object]:
    """Makes the class at "module:name" in this package. Those `sliced` share one slice."""

    def make(context: Any) -> object:
        from qcoe_desktop.gui.views.slicing import Slicing

        kind, workspace = resolve_name(f"{__package__}.{place}"), context.workspace
        return kind(workspace, Slicing.shared(workspace)) if sliced else kind(workspace)

    return make


def _linking(place: str) -> Callable[[Any], object]:
    """As `_widget`, for a class that brings up other panels."""
    return lambda context: resolve_name(f"{__package__}.{place}")(
        context.workspace, context.show_panel
    )


def _has_a_plane(project: Project, _: Envelope | None) -> bool:
    return len(project.attributes) != 1


def _clashes(_: Project, envelope: Envelope | None) -> bool:
    return envelope is not None and not envelope.consistent


def _does_not_clash(project: Project, envelope: Envelope | None) -> bool:
    return not _clashes(project, envelope)


def _is_no_choice(project: Project, envelope: Envelope | None) -> bool:
    """Under a conflict the recommendation's headline serves every job."""
    return not _clashes(project, envelope) and _job(project, envelope) != "choose"


def _job(project: Project, envelope: Envelope | None) -> Job:
    from qcoe_desktop.analysis.jobs import job_of  # it needs the registry, which imports this

    return job_of(project, envelope.registry if envelope else None)


def _is_one_view(project: Project, _: Envelope | None) -> bool:
    """With the group in view, the envelope is that of nobody's answers, and not the group's."""
    return not group.shows_group(project)


def _has_contours(project: Project, envelope: Envelope | None) -> bool:
    return _has_a_plane(project, envelope) and _is_one_view(project, envelope)


def _has_ranges(project: Project, envelope: Envelope | None) -> bool:
    return _does_not_clash(project, envelope) and _is_one_view(project, envelope)


def _has_a_choice(project: Project, envelope: Envelope | None) -> bool:
    return _has_ranges(project, envelope) and _job(project, envelope) == "choose"


def _has_answers(project: Project, envelope: Envelope | None) -> bool:
    return bool(envelope and len(envelope.problem.links)) and _has_ranges(project, envelope)


@hookimpl
def qcoe_panels() -> list[Panel]:
    return [
        *efficiency.PANELS,
        *allocation.PANELS,
        *group.PANELS,
        Panel(
            name="job_answer",
            title="Answer",
            make=_widget("results.banner:JobBanner"),
            side="headline",
            order=500,
            applies=_is_no_choice,
        ),
        Panel(
            name="recommendation",
            title="Recommendation",
            make=_linking("choice.banner:RecommendationBanner"),
            side="headline",
        ),
        Panel(
            name="rivals",
            title="Side by side",
            summary="The first in the order beside its closest rivals, in every attribute",
            make=_widget("choice.rivals:RivalsPanel"),
            side="plot",
            order=50,
            leads=["choose"],
            applies=_has_a_choice,
        ),
        Panel(
            name="contours",
            title="Contours",
            summary="A map of the guaranteed value over two attributes (level sets)",
            make=_widget("views.contour:ContourView", sliced=True),
            side="plot",
            order=100,
            leads=JOBS,
            applies=_has_contours,
            highlights=True,
        ),
        Panel(
            name="profile",
            title="Profile",
            summary="The guaranteed value along one attribute, for several steepest changes",
            make=_widget("views.profile:ProfileView", sliced=True),
            side="plot",
            order=200,
            highlights=True,
        ),
        Panel(
            name="surface",
            title="Surface",
            summary="The same map as a landscape that you can turn",
            make=_widget("views.surface:SurfaceView", sliced=True),
            side="plot",
            order=300,
            applies=_has_a_plane,
        ),
        Panel(
            name="lifts",
            title="Against bounds",
            summary="Each guaranteed value against the bounds that were stated",
            make=_widget("views.against_bounds:AgainstBoundsView"),
            side="plot",
            order=400,
        ),
        Panel(
            name="steepness",
            title="Steepest change",
            summary="How values and ranks move with the steepest change, L",
            make=_widget("reasons.steepness:SteepnessPanel"),
            side="plot",
            order=500,
        ),
        Panel(
            name="comparing",
            title="Compare assumptions",
            summary="The results under two sets of assumptions, side by side",
            make=_widget("results.comparing:ComparingPanel"),
            side="plot",
            order=600,
            applies=_is_one_view,
        ),
        Panel(
            name="conflict",
            title="Conflict",
            summary="The statements that clash, and remedies",
            make=_widget("reasons.conflict:ConflictPanel"),
            order=0,
            applies=_clashes,
            urgent=True,
        ),
        Panel(
            name="order",
            title="Order",
            summary="The alternatives in order: proved where it is, and likely elsewhere",
            make=_widget("choice.order:OrderPanel"),
            order=50,
            leads=["choose"],
            applies=_has_a_choice,
        ),
        Panel(
            name="grounds",
            title="Why",
            summary="The reasons for the choice, what it hangs on, and what would overturn it",
            make=_linking("choice.grounds:GroundsPanel"),
            order=60,
            leads=["choose"],
            applies=_has_a_choice,
        ),
        Panel(
            name="ranking",
            title="Guarantees",
            summary="The alternatives by guaranteed value",
            make=_widget("views.ranking:RankingPanel"),
            order=100,
        ),
        Panel(
            name="why",
            title="Why this value",
            summary="What holds up the selected value",
            make=_widget("reasons.why:WhyPanel"),
            order=200,
            highlights=True,
        ),
        Panel(
            name="certainty",
            title="How sure",
            summary="Best cases, regret, and what is certainly better",
            make=_widget("choice.panel:CertaintyPanel"),
            order=300,
            leads=["choose"],
            applies=_has_ranges,
        ),
        Panel(
            name="mistakes",
            title="Despite mistakes",
            summary="What is still guaranteed if one answer is wrong, or two",
            make=_widget("choice.mistakes:MistakesPanel"),
            order=350,
            applies=_has_answers,
        ),
        Panel(
            name="plan",
            title="Plan",
            summary="The best plan within a budget, or the cheapest way to a target",
            make=_widget("reasons.plan:PlanPanel"),
            order=400,
            applies=_does_not_clash,
            highlights=True,
        ),
        Panel(
            name="what_if",
            title="What if",
            summary="The guaranteed values of new points",
            make=_widget("views.what_if:WhatIfPanel"),
            order=500,
        ),
        Panel(
            name="fit",
            title="Noise",
            summary="Fit noisy values before enveloping them",
            make=_widget("reasons.fit:FitPanel"),
            order=600,
        ),
    ]
