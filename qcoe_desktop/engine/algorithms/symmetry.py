"""Working with the images of a point under a symmetry, without listing them."""

from collections.abc import Sequence

import numpy as np

from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError

MOST_RULE_IMAGES = 5_000


def lowest_images(slopes: Floats, points: Floats, symmetries: Sequence[Ints]) -> Floats:
    """For each row, the image of the point that minimises slope · image: one linear assignment.

    `slopes` and `points` are (R, N) or (N,), and broadcast against each other. With no symmetry
    the points come back as they are.
    """
    if not symmetries:
        return points
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    slopes, points = np.broadcast_arrays(np.atleast_2d(slopes), np.atleast_2d(points))
    images = points.copy()
    for groups in symmetries:
        blocks = points[:, groups]
        # Centring changes every assignment's cost alike, and keeps small differences visible.
        costs = slopes[:, groups] @ (blocks - blocks.min(axis=1, keepdims=True)).transpose(0, 2, 1)
        order = np.array([linear_sum_assignment(cost)[1] for cost in costs], dtype=np.intp)
        images[:, groups] = np.take_along_axis(blocks, order.reshape(-1, len(groups), 1), axis=1)
    return images


def with_images(rule: Floats, symmetries: Sequence[Ints]) -> list[Floats]:
    """A rule on slopes and its distinct images, all of which a symmetric function obeys."""
    found = [rule + 0.0]
    seen = {found[0].tobytes()}
    for known in found:  # grows as it is read
        for groups in symmetries:
            for first in range(len(groups) - 1):
                image = known.copy()
                image[groups[[first, first + 1]]] = known[groups[[first + 1, first]]]
                if image.tobytes() not in seen:
                    seen.add(image.tobytes())
                    found.append(image)
        if len(found) > MOST_RULE_IMAGES:
            raise InputError(
                f"with the exchangeable groups, a rule stands for over {MOST_RULE_IMAGES:,} rules",
                cure="State it for fewer attributes, or use fewer groups.",
            )
    return found
