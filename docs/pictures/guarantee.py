"""The envelope explained in two drawings. The engine computes every guarantee in them."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import qcoe_desktop as qcoe
from docs.pictures._studio import Pictures, Studio

BLUE, GREY, ORANGE = "#1f5fbf", "#8a8f98", "#c8500a"
#: Machines, staff and output, as in docs/guide/first-steps.md.
WORKSHOPS = {
    "North": (4, 30, 52),
    "South": (10, 12, 50),
    "East": (3, 10, 20),
    "West": (12, 34, 90),
    "Quay": (8, 24, 41),
    "Hill": (6, 15, 33),
}


def pictures(studio: Studio) -> Pictures:
    yield "envelope", one_attribute()
    yield "mixture", two_attributes()


def solved(scales: dict[str, float], rows: dict, steepest: float | None) -> qcoe.Envelope:
    table = np.array(list(rows.values()), dtype=float)
    limit = [qcoe.Constraint("lipschitz", {"constant": steepest})] if steepest else []
    return qcoe.solve(
        qcoe.Project(
            attributes=tuple(qcoe.Attribute(name, scale) for name, scale in scales.items()),
            names=tuple(rows),
            points=table[:, :-1],
            lower=table[:, -1],
            constraints=(qcoe.Constraint("monotone"), *limit),
        )
    )


def note(axes: Axes, text: str, at: tuple, where: tuple, colour: str) -> None:
    line = {"arrowstyle": "-", "color": colour, "shrinkB": 5}
    axes.annotate(text, at, where, color=colour, fontsize=11, arrowprops=line)


def one_attribute() -> Figure:
    known = {"A": (10, 20), "B": (20, 45), "C": (28, 32), "D": (40, 80)}
    steepest = 4
    envelope = solved({"staff": 1}, known, steepest)
    staff = np.linspace(5, 46, 411)
    floor = envelope(staff[:, None])
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    axes = figure.subplots()
    for curve in (14 * staff**0.5, 10 + 1.9 * staff, 22 + 62 / (1 + np.exp((21 - staff) / 4.2))):
        slopes = np.diff(curve) / np.diff(staff)
        assert (curve >= floor).all() and 0 <= slopes.min() <= slopes.max() <= steepest
        axes.plot(staff, curve, color=GREY, linewidth=1.2)
    axes.fill_between(staff, floor, color=BLUE, alpha=0.1, linewidth=0)
    axes.plot(staff, floor, color=BLUE, linewidth=3)
    axes.plot(*zip(*known.values(), strict=True), "o", color="black", markersize=8)
    lifted = envelope.values[2]
    axes.annotate("", (28, lifted), (28, 32), arrowprops={"arrowstyle": "->", "color": ORANGE})
    note(axes, "Three of the many\ncurves that fit", (16, 56), (7, 74), "#555a63")
    note(axes, "The envelope: no curve\nthat fits goes below it", (36, 64), (35.5, 44), BLUE)
    note(axes, "Stated: at least 20", (10, 20), (12.5, 7), "black")
    text = f"Stated: at least 32. Guaranteed: {lifted:g},\nsince a smaller team reaches that"
    note(axes, text, (28, 32), (28.5, 15), ORANGE)
    axes.set(xlabel="Staff", ylabel="Output", xlim=(5, 46), ylim=(0, 100))
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def two_attributes() -> Figure:
    figure = Figure(figsize=(10.5, 4.6), layout="constrained")
    machines, staff = np.meshgrid(np.linspace(1, 13.9, 400), np.linspace(5, 38, 400))
    grid = np.column_stack([machines.ravel(), staff.ravel()])
    levels = np.array([0, 20, 33, 50, 70, 90, 100])
    colours = colormaps["viridis"](np.linspace(0.25, 1, len(levels) - 1))
    box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "linewidth": 0}
    both = figure.subplots(1, 2, sharey=True)
    for axes, steepest in zip(both, (None, 80), strict=True):
        envelope = solved({"machines": 9, "staff": 24}, WORKSHOPS, steepest)
        values = np.maximum(envelope(grid), -1).reshape(staff.shape)
        bands = axes.contourf(machines, staff, values, levels - 1e-6, colors=colours)
        for (name, (*at, stated)), value in zip(WORKSHOPS.items(), envelope.values, strict=True):
            text = f"{name} {stated}" + (f" → {value:.3g}" if value > stated + 1e-6 else "")
            axes.plot(*at, "o", color="white", markeredgecolor="black")
            axes.annotate(text, at, (0, 9), textcoords="offset points", ha="center", bbox=box)
        axes.set(xlabel="Machines", title=f"Steepest change of {steepest}")
    left = both[0]
    left.set(ylabel="Staff", title="No steepest change")
    left.plot([4, 10], [30, 12], "--", color=ORANGE, linewidth=2, zorder=1.5)
    left.text(6.5, 6.8, "Nothing is guaranteed here", color="#555a63", ha="center")
    figure.colorbar(bands, ax=both, ticks=levels[:-1], format="%.0f", label="Guaranteed output")
    return figure
