"""The extreme slopes that some rules allow. Every allowed slope is a mixture of them."""

import numpy as np

from qcoe_desktop.model.arrays import Floats

_MOST = 300
_FLAT = 1e-9


def corners(steps: Floats, rules: Floats) -> tuple[Floats, bool]:
    """The (C, N) extreme mixtures of `steps` with rules @ slope ≤ 0, and whether these are all.

    The double description method: each rule drops the corners that break it, and adds one on
    every edge that it cuts.
    """
    found, complete = np.eye(len(steps)), True
    tight = found == 0
    for rule in rules @ steps.T:
        over = found @ rule
        over[np.abs(over) <= _FLAT * (found @ np.abs(rule))] = 0.0
        inside, outside = (
            each.ravel() for each in np.meshgrid(*map(np.flatnonzero, (over < 0, over > 0)))
        )
        shared = tight[inside] & tight[outside]
        near = shared.sum(axis=1) >= len(steps) - 2
        inside, outside, shared = inside[near], outside[near], shared[near]
        # Two corners share an edge if no third lies on all the faces that they share.
        edge = (shared.astype(np.float32) @ ~tight.T == 0).sum(axis=1) == 2
        inside, outside = inside[edge], outside[edge]
        cuts = found[inside] * over[outside, None] - found[outside] * over[inside, None]
        found = np.vstack([found[over <= 0], cuts / cuts.sum(axis=1, keepdims=True)])
        tight = np.column_stack(
            [
                np.vstack([tight[over <= 0], shared[edge]]),
                np.append(over[over <= 0], [0] * len(cuts)) == 0,
            ]
        )
        if len(found) > _MOST:
            kept, complete = spread_out(found, _MOST), False
            found, tight = found[kept], tight[kept]
    slopes = found @ steps
    sizes = np.abs(slopes).sum(axis=1)
    return slopes[sizes > _FLAT] / sizes[sizes > _FLAT, None], complete


def spread_out(points: Floats, most: int) -> list[int]:
    """Up to `most` of the points, each as far as can be from those before it."""
    if len(points) <= most:
        return list(range(len(points)))
    chosen: list[int] = []
    distances = np.linalg.norm(points - points.mean(axis=0), axis=1)
    for _ in range(most):
        chosen.append(int(distances.argmax()))
        distances = np.minimum(distances, np.linalg.norm(points - points[chosen[-1]], axis=1))
    return chosen
