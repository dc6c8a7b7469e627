"""Figures that are drawn after all the sections are written, perhaps by a process of their own.

Loading Matplotlib takes longer than working out a small report. A command that writes one report
has a child load it meanwhile, on another core.
"""

import logging
import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, TypeAlias

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.errors import SolveError
from qcoe_desktop.report.figures import picture
from qcoe_desktop.report.model import Picture

#: Sends sketches to a child that is waiting for them. It can be used once.
Easel: TypeAlias = Callable[..., Iterator[bytes | None]]
ACTIVITY = "Drawing the figures"

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Sketch(Picture):
    """A picture with no `png` yet, which `draw(figure, *data)` will make."""

    draw: Callable[..., object]
    data: tuple[Any, ...]

    def drawn(self) -> bytes:
        return picture(lambda figure: self.draw(figure, *self.data), "", self.aspect).png


def sketch(draw: Callable[..., object], *data: Any, caption: str, aspect: float) -> Sketch:
    """`draw` is a function of a module, and `data` is plain, so that both can go to a child."""
    return Sketch(b"", aspect, caption, draw, data)


def drawn_by(easel: Easel, sketches: Sequence[Sketch], monitor: Monitor) -> list[bytes]:
    """The first images, up to any that fails. Drawing that one here will then say why."""
    images: list[bytes] = []
    try:
        for image in easel(_draw, sketches):
            images += [] if image is None else [image]
            monitor.report(len(images) / len(sketches), ACTIVITY)
    except (SolveError, pickle.PicklingError, AttributeError, TypeError):
        _log.warning("A figure could not be drawn by another process", exc_info=True)
    return images


def prepare() -> None:
    """In the child, which does nothing else."""
    sys.modules["mpl_toolkits.mplot3d"] = None  # type: ignore[assignment]  # slow, and not needed
    # Or each class would spend longer on its help text than on all the rest of its loading.
    vars(import_module("matplotlib.artist"))["kwdoc"] = lambda _: ""
    import_module(f"{__package__}.maps")
    picture(lambda figure: figure.text(0, 0, "The first text loads the fonts."), "", 0.02)


def _draw(sketches: Sequence[Sketch]) -> Iterator[bytes]:
    return (each.drawn() for each in sketches)
