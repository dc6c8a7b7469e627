"""Figures, drawn with Matplotlib so that they need no display and no Qt."""

from __future__ import annotations

import io
import textwrap
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from qcoe_desktop.report import colours
from qcoe_desktop.report.cells import one_line
from qcoe_desktop.report.model import Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_INCHES, _DPI = 6.8, 200
#: Matplotlib's settings and its fonts are shared by all threads.
_LOCK = threading.RLock()
_STYLE: dict[str, Any] = {
    "font.size": 8,
    "text.parse_math": False,
    "text.color": colours.INK,
    "axes.labelcolor": colours.INK,
    "axes.edgecolor": colours.MUTED,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "xtick.color": colours.MUTED,
    "ytick.color": colours.MUTED,
    "grid.color": colours.RULE,
    "grid.linewidth": 0.5,
    "legend.frameon": False,
}


def picture(draw: Callable[[Figure], object], caption: str, aspect: float = 0.6) -> Picture:
    """What `draw` puts on a blank figure, as a block. Pass users' text through `label`."""
    from matplotlib import style
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure
    from PIL import Image

    stream = io.BytesIO()
    with _LOCK, style.context(["default", _STYLE]):
        figure = Figure(figsize=(_INCHES, _INCHES * aspect), dpi=_DPI, layout="constrained")
        canvas: Any = FigureCanvasAgg(figure)
        draw(figure)
        fit_fonts(figure)
        canvas.draw()  # `savefig` would draw it twice
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.save(stream, "png", dpi=(_DPI, _DPI), compress_level=3)
    return Picture(stream.getvalue(), aspect, caption)


def label(text: str, most: int = 30) -> str:
    """Text short enough for a figure, with a box for any letter that no installed font has."""
    from qcoe_desktop.report.figures.fonts import family_for

    with _LOCK:
        return "".join(letter if family_for(letter) else "□" for letter in one_line(text, most))


def side_label(text: str) -> str:
    """A label for the upright axis of a low figure, which has room for few letters on a line."""
    return textwrap.fill(label(text, 60), 28)


def fit_fonts(figure: Figure) -> None:
    """Give each text so far the fonts that its letters need. It must be done before measuring."""
    from matplotlib.text import Text

    from qcoe_desktop.report.figures.fonts import BASE_FAMILY, family_for

    for text in figure.findobj(Text):
        if not text.get_text().isascii():
            needed = filter(None, map(family_for, text.get_text()))
            text.set_fontfamily(list(dict.fromkeys([BASE_FAMILY, *needed])))
