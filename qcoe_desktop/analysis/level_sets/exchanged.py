"""A proof does not say which images of its rows it mixed, so they are found again."""

from dataclasses import replace

import numpy as np

from qcoe_desktop.analysis.level_sets.programmes import Blend, Blender, Region
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import NOISE
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import SolveError


def blend_behind(
    envelope: Envelope, point: Floats, rows: Ints, weights: Floats, monitor: Monitor
) -> Blend:
    """The mixture behind a scaled point's worth. Its `positions` are rows of the table."""
    problem, worths = envelope.problem, envelope.solution.worths
    form = Form.of(problem)
    rows, places = np.unique(rows, return_inverse=True)
    order = np.argsort(-worths[rows], kind="stable")
    rows, weights = rows[order], np.bincount(places, weights)[order] / weights.sum()
    points = problem.points[rows]
    if form.symmetries or len(problem.slopes.limits):
        blend = Blender(problem, points, worths[rows], Region.at(point), monitor).highest(len(rows))
        if blend is None:
            raise SolveError("The mixture behind this value could not be found again.")
        return replace(blend, positions=rows[blend.positions])
    # That programme would take minutes for a few hundred scenarios.
    mixed, ordered = weights @ points, weights @ form.fold(points)
    for each in form.folds:
        sign = int(problem.slopes.signs[each[0]])
        mixed[each] = _nearest(mixed[each], ordered[each], point[each], sign)
    shortfall = float(form.split(mixed - point).max(initial=0.0))
    loss = form.steepness * shortfall if form.steepness < np.inf else 0.0
    return Blend(point, float(weights @ worths[rows]) - loss, rows, weights, mixed)


def _nearest(plain: Floats, ordered: Floats, point: Floats, sign: int) -> Floats:
    """The mixture of the images of `ordered` (ascending) that `point` trails by least.

    All are (M,), for attributes that exchange and have this direction. `plain` is one such
    mixture, which is kept if it will do. Otherwise the answer is the most even point that has the
    right sum and is near enough, since every such point is a mixture if any is.
    """
    gaps, counts = ordered - np.sort(point), np.arange(1, len(point) + 1)
    behind, ahead = np.cumsum(gaps) / counts, np.cumsum(-gaps[::-1]) / counts
    gap = max(0.0, behind.max() * (sign >= 0), ahead.max() * (sign <= 0))
    low = point - gap if sign <= 0 else np.minimum(point + gap, ordered[0])
    high = point + gap if sign >= 0 else np.maximum(point - gap, ordered[-1])
    blur = NOISE * np.abs([point, ordered]).max()
    if (np.abs(np.clip(plain, low, high) - plain) <= blur).all():
        return plain
    levels = np.unique([low, high])
    sums = [np.clip(level, low, high).sum() for level in levels]
    return np.asarray(np.clip(np.interp(ordered.sum(), sums, levels), low, high))
