"""Declaring a job's panels. Every registry imports this, so it must not load Qt."""

from pkgutil import resolve_name
from typing import Any

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.plugins.panels import Panel, PanelContext
from qcoe_desktop.model.elements import Job
from qcoe_desktop.model.project import Project


def job_panel(job: Job, place: str, **more: Any) -> Panel:
    """The panel of one job whose widget is at "module:name". A clash takes its place."""

    def applies(project: Project, envelope: Envelope | None) -> bool:
        from qcoe_desktop.analysis.jobs import job_of

        if envelope is None:
            return job_of(project) == job
        return envelope.consistent and job_of(project, envelope.registry) == job

    def make(context: PanelContext) -> object:
        return resolve_name(place)(context)

    return Panel(make=make, leads=(job,), applies=applies, **more)
