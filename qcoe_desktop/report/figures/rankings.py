"""Charts with one line for each alternative."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from qcoe_desktop.analysis.slices import value_title
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.wording import NOTHING
from qcoe_desktop.report import colours
from qcoe_desktop.report.figures import label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def aspect_for(rows: int) -> float:
    """The shape of a chart with this many named lines."""
    return 0.115 + 0.025 * rows


def draw_ranking(figure: Figure, envelope: Envelope, rows: Ints) -> None:
    """Each guarantee and its stated bound, against rank: for rows too many to name."""
    project = envelope.project
    values, stated = envelope.values[rows], project.bounds(project.driving_bound)[rows]
    axes, places = figure.subplots(), np.arange(1, len(rows) + 1)
    title = label(value_title(project), 38)
    axes.scatter(places, stated, s=5, color=colours.PALE, lw=0, label="Stated bound")
    axes.step(places, values, where="mid", color=colours.ACCENT, label="Guaranteed")
    axes.set(xlabel="Alternatives, in order of their guarantee", ylabel=title)
    axes.set_xlim(0, len(rows) + 1)
    axes.grid(axis="y")
    if np.isfinite(stated).any():
        axes.legend(loc="upper right" if project.sign > 0 else "upper left", markerscale=2)


def draw_ranges(figure: Figure, envelope: Envelope, rows: Ints, best: Floats) -> None:
    """A bar from each guarantee to its (len(rows),) best case; an arrow where there is no end."""
    project, worst = envelope.project, envelope.values[rows]
    axes = _named_lines(figure, [project.names[row] for row in rows.tolist()])
    ends = np.array([worst, best])
    known = ends[np.isfinite(ends)]
    low, high = (known.min(), known.max()) if len(known) else (0.0, 1.0)
    room = 0.07 * (high - low or abs(high) or 1.0)
    places, drawn = np.arange(len(rows)), np.clip(ends, low - room, high + room)
    axes.hlines(places, *drawn, color=colours.PALE, linewidth=5)
    axes.plot(worst, places, "o", ms=5, color=colours.ACCENT, label="Guaranteed")
    axes.plot(best, places, "o", ms=5, color=colours.ACCENT, mfc="white", label="Best case")
    for end, marker in ((-np.inf, "<"), (np.inf, ">")):
        side, line = np.nonzero(ends == end)
        if len(line):
            meaning = "No limit" if end * project.sign > 0 else NOTHING.capitalize()
            axes.plot(drawn[side, line], line, marker, ms=7, color=colours.PALE, label=meaning)
    axes.set_xlabel(label(project.value_name or ("Value" if project.sign > 0 else "Cost"), 60))
    figure.legend(loc="outside upper right", ncols=4)


def _named_lines(figure: Figure, names: Sequence[str]) -> Axes:
    axes = figure.subplots()
    axes.set_yticks(range(len(names)), [label(name) for name in names], color=colours.INK)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")
    return axes
