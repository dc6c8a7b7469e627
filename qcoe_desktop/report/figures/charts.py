"""Draws a `Chart` for print."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qcoe_desktop.analysis.charts import Chart, Marks
from qcoe_desktop.report import colours
from qcoe_desktop.report.figures import label, side_label
from qcoe_desktop.report.figures.sketches import sketch
from qcoe_desktop.report.model import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LINES = {"line": (1.0, "-"), "bold": (2.2, "-"), "dashed": (0.9, "--")}
#: So many rows' names fit in a figure that is as high as it is wide.
_ROWS = 48


def chart_picture(chart: Chart, aspect: float = 0.4) -> Picture:
    return sketch(_draw_chart, chart, aspect, caption=chart.caption, aspect=aspect)


def _draw_chart(figure: Figure, chart: Chart, aspect: float) -> None:
    axes = figure.add_subplot()
    drawn = [_draw(axes, marks, -at / 100) for at, marks in enumerate(chart.marks)]
    axes.update_datalim([(x, 0) for x in chart.span], updatey=False)
    axes.autoscale_view()
    axes.set_xlabel(label(chart.across, 80))
    axes.set_ylabel(side_label(chart.up))
    axes.grid(axis="x" if chart.rows else "both")
    if chart.rows:
        named = chart.rows if len(chart.rows) <= _ROWS * aspect else ()
        axes.set_yticks(range(len(named)), [label(name) for name in named])
        axes.tick_params(axis="y", length=0, labelcolor=colours.INK)
        axes.set_ylim(len(chart.rows) - 0.4, -0.6)
        if not any(marks.kind == "bars" for marks in chart.marks):
            for at in range(0, len(chart.rows), 2):
                axes.axhspan(at - 0.5, at + 0.5, color=colours.RULE, alpha=0.3, lw=0, zorder=0)
    if all(marks.label for marks in chart.marks):
        names = [label(marks.label, 40) for marks in chart.marks]
        figure.legend(drawn, names, loc="outside upper left", ncols=4)


def _draw(axes: Axes, marks: Marks, depth: float) -> Any:
    colour = colours.RULE if marks.kind == "pale" else colours.SERIES[marks.colour]
    look: dict[str, Any] = {"color": colour, "zorder": 3 + depth}
    if marks.kind in _LINES:
        width, style = _LINES[marks.kind]
        return axes.plot(marks.x, marks.y, linewidth=width, linestyle=style, **look)[0]
    if marks.kind == "dots":
        return axes.scatter(marks.x, marks.y, s=8 if len(marks.x) > 30 else 26, lw=0, **look)
    return axes.barh(marks.y, marks.x, height=0.7, **look)
