"""Who differs from whom, about which alternatives and attributes."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

import numpy as np

from qcoe_desktop.analysis.people.camps import Camps
from qcoe_desktop.report import colours
from qcoe_desktop.report.figures import label

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def aspect_for(camps: Camps) -> float:
    return 0.13 + 0.03 * len(camps.labels)


def draw_camps(figure: Figure, camps: Camps) -> None:
    """Two shaded tables, with a line for each person or camp."""
    ratios = len(camps.alternatives), len(camps.attributes)
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=ratios)
    letters = min(110 // sum(ratios), 16)
    for axes, title, names, shares, shades in (
        (left, "Likely value (★ their favourite)", camps.alternatives, camps.values, "Blues"),
        (right, "Likely weight", camps.attributes, camps.weights, "Oranges"),
    ):
        # The darkest shades are left unused, so that the figures stay legible.
        top = max(shares.max(), shares.min() + 0.2)
        axes.pcolormesh(shares, cmap=shades, vmin=0, vmax=1.8 * top, ec="white", lw=1)
        for (line, column), share in np.ndenumerate(shares):
            text = f"{share:.0%}"
            if axes is left:
                text = "★" * (camps.favourites[line] == column) + f"{share:.2f}"
            axes.text(column + 0.5, line + 0.5, text, ha="center", va="center", size=7)
        headings = [textwrap.fill(label(name, 2 * letters), letters) for name in names]
        axes.set_xticks(np.arange(len(names)) + 0.5, headings, size=6.5, color=colours.INK)
        axes.set_title(title, size=8, loc="left")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    lines = [label(each, 20) for each in camps.labels]
    left.set_yticks(np.arange(len(lines)) + 0.5, lines, color=colours.INK)
    left.invert_yaxis()
