"""Charts with one line for each alternative."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from qcoe_desktop.analysis.sensitivity import Sweep
from qcoe_desktop.analysis.slices import value_title
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import NOTHING, number
from qcoe_desktop.report import colours
from qcoe_desktop.report.figures import label, side_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def aspect_for(rows: int) -> float:
    """The shape of a chart with this many named lines."""
    return 0.115 + 0.025 * rows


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


def draw_sweep(figure: Figure, project: Project, found: Sweep, rows: Sequence[int]) -> None:
    """These rows' guarantees and ranks against the steepest change."""
    values, ranks = figure.subplots(1, 2, sharex=True)
    for index, (row, colour) in enumerate(zip(rows, colours.SERIES, strict=False)):
        # Ever thinner, so that lines which coincide can all be seen.
        look = {"color": colour, "linewidth": 3.0 - 2.2 * index / len(rows)}
        values.plot(found.constants, found.values[:, row], **look)
        ranks.plot(found.constants, found.ranks[:, row], drawstyle="steps-mid", **look)
    # Named outright, as Matplotlib would drop a line's own label if it began with an underscore.
    names = [label(project.names[row], 24) for row in rows]
    columns = 3 if max(map(len, names)) <= 16 else 2
    figure.legend(list(values.lines), names, loc="outside upper center", ncols=columns)
    for axes in (values, ranks):
        axes.set(xscale="log", xlabel="Steepest change, L", xlim=found.constants[[0, -1]])
        axes.xaxis.set_major_formatter(lambda x, _: number(x, 3))
        axes.xaxis.set_minor_formatter("")
        axes.grid()
        if not found.fits.all():
            axes.axvspan(found.constants[0], found.constants[found.fits][0], color="#8882", lw=0)
        if found.current:
            axes.axvline(found.current, color=colours.INK, linestyle=":", linewidth=1)
    values.set_ylabel(side_label(value_title(project)))
    ranks.set(ylabel="Rank by guarantee", ylim=(found.ranks[:, rows].max() + 0.5, 0.5))
    ranks.locator_params(axis="y", integer=True, min_n_ticks=1)


def _named_lines(figure: Figure, names: Sequence[str]) -> Axes:
    axes = figure.subplots()
    axes.set_yticks(range(len(names)), [label(name) for name in names], color=colours.INK)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")
    return axes
