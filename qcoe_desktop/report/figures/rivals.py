"""The winner and its closest rivals, on every attribute at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from qcoe_desktop.analysis.choice.story.rivals import Line
from qcoe_desktop.report import colours
from qcoe_desktop.report.figures import label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: Each attribute gets a labelled line of its own, up to so many.
_MOST_LINES, _MOST_NAMED = 14, 40
#: Shapes as well as colours, for a page that is printed in grey.
_MARKS = tuple(zip("oDs^", (colours.ACCENT, *colours.SERIES[1:4]), strict=True))


def aspect_for(lines: Sequence[Line]) -> float:
    return min(max(0.1 + 0.042 * len(lines), 0.28), 0.5) if len(lines) <= _MOST_LINES else 0.4


def draw_rivals(figure: Figure, names: Sequence[str], lines: Sequence[Line]) -> None:
    """Each attribute runs from its worst level on offer to its best. The first name leads."""
    axes, places = figure.subplots(), np.arange(len(lines))
    lying = len(lines) <= _MOST_LINES
    handles = []
    for index, (shape, colour) in enumerate(_MARKS[: len(names)]):
        low, high = np.array([line.spans[index] for line in lines]).T
        # Side by side, so that equal levels do not hide each other.
        at, exact = places + 0.17 * (index - (len(names) - 1) / 2), low == high
        spot = (low[exact], at[exact])[:: 1 if lying else -1]
        size = (8.0 if index == 0 else 5.5) * (1 if lying else 0.6)
        handles += axes.plot(*spot, shape, ms=size, color=colour, mec="white", mew=0.4)
        bars = axes.hlines if lying else axes.vlines
        bars(at[~exact], low[~exact], high[~exact], color=colour, lw=1.6, linestyle=(0, (1, 1)))
    (_label_lines if lying else _label_columns)(axes, lines)
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    titles = [label(name, 90 // len(names)) for name in names]
    figure.legend(handles, titles, loc="outside upper center", ncols=4, handletextpad=0.1)


def _label_lines(axes: Axes, lines: Sequence[Line]) -> None:
    places = range(len(lines))
    axes.barh(places, 1.04, 0.84, -0.02, color=colours.TINTS["finding"], zorder=0)
    axes.set_yticks(places, [label(line.title, 32) for line in lines], color=colours.INK)
    axes.set_xticks([0, 1], ["Worst on offer", "Best on offer"])
    axes.set(xlim=(-0.19, 1.19), ylim=(len(lines) - 0.5, -0.5))
    for place, line in enumerate(lines):
        for x, side, text in zip((-0.03, 1.03), ("right", "left"), line.ends, strict=True):
            axes.text(x, place, label(text, 12), ha=side, va="center", color=colours.MUTED, size=7)


def _label_columns(axes: Axes, lines: Sequence[Line]) -> None:
    named = range(0, len(lines), -(-len(lines) // _MOST_NAMED))
    axes.set_xticks(named, [label(lines[at].title, 16) for at in named], rotation=90, size=6.5)
    axes.set_yticks([0, 1], ["Worst", "Best"])
    axes.grid(axis="x")
