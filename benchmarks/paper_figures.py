"""The paper's three figures. Those about the envelope also return their numbers as a table."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import qcoe_desktop as qcoe
from benchmarks.experiment import HIGH, LOW, cobb_douglas, experiment
from benchmarks.timing import table

ROWS, PAIRS = 100, 200
#: The true function's steepest change on its box is 5.15, so only from here up is it admissible.
ADMISSIBLE = 5.2
SLICE_AT = 8.0
_DPI = 90


def _envelope(lipschitz: float) -> qcoe.Envelope:
    return qcoe.solve(experiment(ROWS, 2, PAIRS, lipschitz), "kernel")


def scalability(
    folder: Path,
    sizes: Sequence[int],
    times: dict[str, list[float]],
    growth_order: Callable[[list[float]], float | None],
) -> None:
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for (method, seconds), marker in zip(times.items(), "os^D", strict=True):
        order = growth_order(seconds)
        label = method.strip("`") + ("" if order is None else f", order {order:.2f}")
        (line,) = axes.loglog(sizes[: len(seconds)], seconds, marker, label=label)
        if order is not None:
            fitted = np.array(sizes[1 : len(seconds)], dtype=float)
            level = np.exp(np.mean(np.log(seconds[1:]) - order * np.log(fitted)))
            axes.loglog(fitted, level * fitted**order, color=line.get_color(), linewidth=1)
    axes.set_xticks(sizes, [str(size) for size in sizes])
    axes.set_xticks([], minor=True)
    axes.set(xlabel="Points and pairs, J", ylabel="Seconds", title="The value problem")
    axes.legend()
    figure.savefig(folder / "paper-scalability.png", dpi=_DPI)


def comparison(folder: Path, steps: int) -> str:
    x1, x2 = np.meshgrid(*[np.linspace(LOW, HIGH, steps)] * 2)
    grid = np.column_stack([x1.ravel(), x2.ravel()])
    truth, envelope = cobb_douglas(grid), _envelope(2.0)
    figure = Figure(figsize=(9, 8), layout="constrained")
    panels = (("True function", truth), ("Envelope, L = 2", envelope(grid)))
    for row, (title, values) in enumerate(panels):
        heights = values.reshape(x1.shape)
        surface: Any = figure.add_subplot(2, 2, 2 * row + 1, projection="3d")
        surface.plot_surface(x1, x2, heights, cmap="viridis", vmin=-2, vmax=10)
        surface.set(xlabel="x₁", ylabel="x₂", zlabel="Output", zlim=(-2, 10), title=title)
        surface.view_init(25, -125)
        surface.set_box_aspect(None, zoom=0.9)
        flat = figure.add_subplot(2, 2, 2 * row + 2)
        flat.clabel(flat.contour(x1, x2, heights, [0.5, *range(1, 10)], vmin=-2, vmax=11))
        flat.set(xlabel="x₁", ylabel="x₂", title=title, aspect="equal")
    flat.plot(*envelope.project.points.T, ".", color="0.4", markersize=4)
    flat.set_title("Envelope, L = 2, and the sampled inputs")
    figure.savefig(folder / "paper-comparison.png", dpi=_DPI)
    rows = []
    for lipschitz in (2.0, ADMISSIBLE):
        gaps = truth - _envelope(lipschitz)(grid)
        numbers = (np.median(gaps), gaps.mean(), gaps.min(), gaps.max())
        rows.append([f"L = {lipschitz:g}", *(f"{each:.3f}" for each in numbers)])
    return table(["Truth less envelope", "Median", "Mean", "Least", "Greatest"], rows)


def slices(folder: Path, steps: int) -> str:
    x2 = np.linspace(LOW, HIGH, 5 * steps)
    line = np.column_stack([np.full_like(x2, SLICE_AT), x2])
    marks = np.array([[SLICE_AT, each] for each in (2.0, 4.0, 6.0, 8.0, 10.0)])
    rows = [["Truth", *(f"{each:.3f}" for each in cobb_douglas(marks))]]
    figure = Figure(figsize=(11, 3.2), layout="constrained")
    panels = figure.subplots(1, 4, sharey=True)
    for axes, lipschitz in zip(panels, (1.5, 2.0, 3.0, 10.0), strict=True):
        envelope, title = _envelope(lipschitz), f"L = {lipschitz:g}"
        axes.plot(x2, cobb_douglas(line), "--", color="0.5", label="Truth")
        axes.plot(x2, envelope(line), label="Envelope")
        axes.set(xlabel="x₂", title=title)
        rows.append([title, *(f"{each:.3f}" for each in envelope(marks))])
    panels[0].set_ylabel(f"Output at x₁ = {SLICE_AT:g}")
    panels[0].legend()
    figure.savefig(folder / "paper-slices.png", dpi=_DPI)
    return table([f"At x₁ = {SLICE_AT:g}, x₂ =", *(f"{each:g}" for each in marks[:, 1])], rows)
