"""The envelope itself: filled contours of a slice, and profiles along attributes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from qcoe_desktop.analysis import slices
from qcoe_desktop.analysis.contours.bands import Contours
from qcoe_desktop.analysis.profiles import Profile
from qcoe_desktop.engine.editing.offers import withdrawn
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Attribute, Project
from qcoe_desktop.model.wording import NOTHING, number
from qcoe_desktop.report import colours
from qcoe_desktop.report.figures import fit_fonts, label, side_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

#: With more points than this, a white rim around each would hide the colours.
_CROWD = 300
_HALO = {"boxstyle": "round,pad=0.18", "facecolor": "white", "edgecolor": "none", "alpha": 0.88}


def draw_contours(
    figure: Figure, project: Project, found: Contours, named: Sequence[int], ringed: Sequence[int]
) -> None:
    """The bands and the alternatives. Those in `named` get a label if there is room."""
    axes, places = _map(figure, project, found), _places(project)[:, found.slice.columns]
    size = 55 if len(ringed) <= _CROWD else 6
    x, y = places[[*ringed]].T
    axes.scatter(x, y, s=size, facecolor="none", edgecolor=colours.MARK)
    _names(figure, axes, [(project.names[row], places[row]) for row in named])


def draw_plans(
    figure: Figure, project: Project, found: Contours, plans: dict[str, Floats], start: int | None
) -> None:
    """Each plan's (2,) point on the contours, with an arrow from the starting row."""
    axes, named = _map(figure, project, found), list(plans.items())
    for point in plans.values():
        axes.plot(*point, "D", ms=6, color=colours.MARK, mec="white", zorder=5)
        if start is not None:
            arrow = {"arrowstyle": "-|>", "color": colours.MARK, "shrinkB": 4, "lw": 1.6}
            axes.annotate("", tuple(point), tuple(_places(project)[start]), arrowprops=arrow)
    if start is not None:
        named.append((project.names[start], _places(project)[start]))
    _names(figure, axes, named)


def _places(project: Project) -> Floats:
    """Where each row is named: with an unknown cell, in the middle of the line that spans it."""
    middles: Floats = np.mean(project.corners, axis=0)
    return middles


def _word_ticks(axis: Axis, attribute: Attribute) -> None:
    if attribute.levels:
        axis.set_ticks(list(attribute.levels.values()), [label(w, 14) for w in attribute.levels])


def _map(figure: Figure, project: Project, found: Contours) -> Axes:
    axes, plane = figure.subplots(), found.slice
    axes.set(xlim=plane.box[0], ylim=plane.box[1])
    across, up = (label(slices.axis_title(project.attributes[c]), 60) for c in plane.columns)
    axes.set(xlabel=across, ylabel=up)
    for axis, column in zip((axes.xaxis, axes.yaxis), plane.columns, strict=True):
        _word_ticks(axis, project.attributes[column])
    if found.has_gap:
        gap = axes.fill(*plane.corners.T, fc="#f4f5f6", ec="#b5bdc6", hatch="////", lw=0)
        figure.legend(gap, [NOTHING.capitalize()], loc="outside upper left")
    _bands(figure, axes, project, found)
    x, y = project.points[:, plane.columns].T
    on = slices.lies_on(project.points, plane.held, plane.columns)
    size = float(np.clip(1500 / len(x), 1.5, 20))
    edge = min(0.8, size / 14)
    if len(x) <= _CROWD:
        axes.scatter(x[~on], y[~on], s=size, facecolor="none", edgecolor="white", lw=edge * 2.4)
    axes.scatter(x[~on], y[~on], s=size, facecolor="none", edgecolor=colours.INK, lw=edge)
    axes.scatter(x[on], y[on], s=size, facecolor=colours.INK, edgecolor="white", lw=edge)
    if (off := withdrawn(project)).any():
        crossed = _places(project)[off][:, plane.columns].T
        axes.plot(*crossed, "x", ms=(2 * size) ** 0.5, color=colours.MARK, mew=edge)
    low, high = (end[:, plane.columns] for end in project.corners)
    for row in np.flatnonzero(np.isnan(x + y))[:_CROWD]:
        (left, bottom), (right, top) = low[row], high[row]
        ends = ([left, right], [bottom, top])
        if left != right and bottom != top:
            ends = ([left, right, right, left, left], [bottom, bottom, top, top, bottom])
        axes.plot(*ends, ":", color="white", lw=1.2)
    return axes


def _bands(figure: Figure, axes: Axes, project: Project, found: Contours) -> None:
    from matplotlib import colormaps
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, Normalize

    fills = [colormaps["viridis"](0.08 + 0.9 * band.shade) for band in found.bands]
    for band, fill in zip(found.bands, fills, strict=True):
        # A level may be met only along a line, which a fill alone would not show.
        axes.fill(*band.polygon.reshape(-1, 2).T, color=fill, linewidth=0.8)
        ink = "white" if band.shade < 0.6 else colours.INK
        for line in band.lines:
            axes.plot(*line.T, color=ink, linewidth=0.4, alpha=0.6, zorder=1)
        if band.label is not None:
            ground = {**_HALO, "facecolor": fill, "alpha": 1}
            words = number(band.level)
            x, y = band.label
            axes.text(x, y, words, color=ink, size=6.5, ha="center", va="center", bbox=ground)
    scale = ScalarMappable(Normalize(0, len(fills)), ListedColormap(fills))
    bar = figure.colorbar(scale, ax=axes, label=label(slices.value_title(project), 60), aspect=28)
    ticks = {at: number(b.level) for at, b in enumerate(found.bands) if math.isfinite(b.level)}
    bar.set_ticks(list(ticks), labels=list(ticks.values()))


def _names(figure: Figure, axes: Axes, wanted: list[tuple[str, Floats]]) -> None:
    """Each name goes in the first corner that is inside the plot and clear of other labels."""
    taken = [text for text in axes.texts if text.get_text()]
    notes = [
        axes.annotate(label(name, 24), tuple(at), (4, 4), textcoords="offset points", size=7)
        for name, at in wanted
    ]
    for note in notes:
        note.set(bbox=_HALO, in_layout=False)
    fit_fonts(figure)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine("none")  # the labels are placed for this layout
    frame = axes.get_window_extent()
    boxes = [text.get_window_extent() for text in taken]
    for note in notes:
        for x, y in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
            note.set_position((4 * x, 4 * y))
            note.set(ha="left" if x > 0 else "right", va="bottom" if y > 0 else "top")
            box = note.get_window_extent().padded(4)
            inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
            if inside and not any(map(box.overlaps, boxes)):
                boxes.append(box)
                break
        else:
            note.remove()


def draw_profiles(figure: Figure, project: Project, panels: dict[int, list[Profile]]) -> None:
    """One panel for each attribute, by its position, on a shared scale of values."""
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (column, lines) in zip(row, panels.items(), strict=True):
        others = iter(colours.SERIES[1:] * len(lines))
        for line in lines:
            if line.current:
                axes.plot(line.xs, line.values, c=colours.ACCENT, lw=2, label=line.label, zorder=3)
            else:
                axes.plot(line.xs, line.values, "--", c=next(others), lw=1, label=line.label)
        title = label(slices.axis_title(project.attributes[column]), 80 // len(panels))
        axes.set(xlabel=title, xlim=slices.spans(project)[column])
        axes.locator_params(nbins=6)
        _word_ticks(axes.xaxis, project.attributes[column])
        axes.grid()
    # A much steeper variant plunges at the edges, and would flatten the line that matters.
    own = np.concatenate(
        [each.values for lines in panels.values() for each in lines if each.current]
    )
    if len(own) and (room := 0.2 * np.ptp(own)) > 1e-9 * np.abs(own).max():
        bottom, top = row[0].get_ylim()
        row[0].set_ylim(max(bottom, own.min() - room), min(top, own.max() + room))
    row[0].set_ylabel(side_label(slices.value_title(project)))
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
