"""The process that draws a report's figures.

It takes longer to start than all the rest, so it starts before the plugins and numpy are loaded.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

import click

from qcoe_desktop.engine.child_process import ready_child
from qcoe_desktop.engine.parallel import cores

if TYPE_CHECKING:
    from qcoe_desktop.report.figures.sketches import Easel

_KEY = "qcoe.easel"
#: Listed again here, as `report.export` loads numpy.
_WITH_FIGURES = (".html", ".htm", ".pdf", ".docx", ".xlsx")


def ready_easel() -> "AbstractContextManager[Easel]":
    return ready_child("qcoe_desktop.report.figures.sketches:prepare")


def start_easel(context: click.Context, arguments: Sequence[str]) -> None:
    """If these arguments of `report`, not yet parsed, look as if it will be of use."""
    has_figures = any(each.lower().endswith(_WITH_FIGURES) for each in arguments)
    if has_figures and cores() > 1 and not context.resilient_parsing:
        context.meta[_KEY] = context.with_resource(ready_easel())


def waiting_easel() -> "Easel | None":
    easel: Easel | None = click.get_current_context().meta.get(_KEY)
    return easel
