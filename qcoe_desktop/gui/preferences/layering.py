"""Arranging a graph in layers, so that every arrow points the same way. No Qt."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

import numpy as np

from qcoe_desktop.analysis.graphs import components, followers
from qcoe_desktop.model.arrays import Bools, Floats, Ints

#: More than this cannot be read, and is left out.
MOST_BOXES = 60
MOST_ARROWS = 80
_SWEEPS = 8


@dataclass(frozen=True)
class Placement:
    """Each slot's (S, 2) centre, half its thickness, and half the thickness of its layer."""

    centres: Floats
    halves: Floats
    bands: Floats


@dataclass(frozen=True)
class Layers:
    """A graph as slots in layers. The first slots are the boxes; arrows pass through the rest.

    Attributes
    ----------
    boxes
        The nodes in each box: several where arrows go round in a circle.
    arrows
        The slots along each arrow, one in each layer from its tail to its head.
    layers
        The slots of each layer, in order.
    left_out
        How many nodes are in no box.
    """

    boxes: list[list[int]]
    arrows: list[list[int]]
    layers: list[list[int]]
    left_out: int

    def placed(self, sizes: Floats, beside: float, between: float) -> Placement:
        """Put each slot near its neighbours. `sizes` is (S, 2): along a layer, and through it."""
        from scipy.optimize import isotonic_regression

        near, room = _neighbours(self.arrows), sizes[:, 0] + beside
        centres, bands, reached = np.zeros_like(sizes), np.zeros(len(sizes)), 0.0
        for layer in self.layers:
            bands[layer] = band = sizes[layer, 1].max() / 2
            centres[layer, 1] = reached + band
            reached += 2 * band + between + min(2 * len(layer), between)
        for layer in (self.layers + self.layers[::-1]) * _SWEEPS:
            packed = np.cumsum(room[layer]) - room[layer] / 2
            places = centres[:, 0].tolist()
            wanted = [fmean(places[each] for each in near.get(slot, [slot])) for slot in layer]
            centres[layer, 0] = packed + isotonic_regression(wanted - packed).x
        return Placement(centres, sizes[:, 1] / 2, bands)


def arrange(count: int, edges: Ints, focus: int | None = None) -> Layers:
    """Layers for `count` nodes and (E, 2) edges, without the arrows that others imply.

    Of a large graph only the top is kept, or the surroundings of `focus` if that lies outside.
    """
    from scipy.sparse import coo_array, csgraph

    graph = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(count, count))
    size, box_of = csgraph.connected_components(graph, connection="strong")
    tails, heads = box_of[edges].T
    apart = tails != heads
    joined = coo_array((np.ones(apart.sum()), (tails[apart], heads[apart])), (size, size)).tocsr()
    # Everything above a box is taller than it, so the top comes with all that lies above it.
    heights = _heights(followers(*joined.nonzero()[::-1]), np.diff(joined.indptr))
    kept = np.argsort(-heights, kind="stable")[:MOST_BOXES]
    if focus is not None and box_of[focus] not in kept:
        kept = csgraph.breadth_first_order(joined, box_of[focus], directed=False)[0][:MOST_BOXES]
    above = joined[kept][:, kept].toarray() > 0
    while (direct := _without_implied(above)).sum() > MOST_ARROWS:
        above = above[:-1, :-1]
    downwards = np.argsort(-heights[kept[: len(above)]], kind="stable")
    boxes = [np.flatnonzero(box_of == box).tolist() for box in kept[downwards]]
    arrows, layers = _layered(direct[downwards][:, downwards])
    return Layers(boxes, arrows, layers, count - sum(map(len, boxes)))


def _without_implied(above: Bools) -> Bools:
    reach = above.copy()
    for middle in range(len(reach)):
        reach |= reach[:, middle, None] & reach[middle]
    return above & ~(reach @ reach)


def _heights(parents: dict[int, list[int]], children: Ints) -> Ints:
    """The length of the longest chain beneath each box."""
    waiting, heights = children.tolist(), [0] * len(children)
    ready = np.flatnonzero(children == 0).tolist()
    for box in ready:  # grows as it is read, lowest first
        for parent in parents.get(box, ()):
            waiting[parent] -= 1
            if not waiting[parent]:
                heights[parent] = heights[box] + 1
                ready.append(parent)
    return np.array(heights, dtype=np.intp)


def _layered(above: Bools) -> tuple[list[list[int]], list[list[int]]]:
    """Arrows and layers for boxes that are numbered from the top down."""
    depths = [0] * len(above)
    pairs = np.argwhere(above).tolist()
    for tail, head in pairs:
        depths[head] = max(depths[head], depths[tail] + 1)
    for box in np.flatnonzero(above.any(axis=1) & ~above.any(axis=0)):  # shortens their arrows
        depths[box] = min(depths[head] for head in np.flatnonzero(above[box])) - 1
    parts, arrows = components(len(above), *np.nonzero(above)).tolist(), []
    for tail, head in pairs:
        passed = range(depths[tail] + 1, depths[head])
        arrows.append([tail, *range(len(depths), len(depths) + len(passed)), head])
        depths += passed
        parts += [parts[tail]] * len(passed)
    layers = list(followers(np.sort(depths), np.argsort(depths, kind="stable")).values())
    near, places = _neighbours(arrows), np.zeros(len(depths))
    for side in (-1, 1) * _SWEEPS + (-1,):
        for layer in layers[::-side]:
            pulls = {}
            for slot in layer:
                facing = [
                    each for each in near.get(slot, ()) if depths[each] - depths[slot] == side
                ]
                pulls[slot] = (parts.index(parts[slot]), fmean(places[facing or [slot]]))
            layer.sort(key=pulls.__getitem__)
            places[layer] = np.arange(len(layer)) - len(layer) / 2
    return arrows, layers


def _neighbours(arrows: list[list[int]]) -> dict[int, list[int]]:
    steps = np.array([step for arrow in arrows for step in pairwise(arrow)], int).reshape(-1, 2)
    return followers(steps.ravel(), steps[:, ::-1].ravel())
