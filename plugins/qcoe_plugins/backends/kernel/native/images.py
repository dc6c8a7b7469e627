"""The lowest image of a support point under a slope: one linear assignment for each symmetry."""

from math import inf

from qcoe_plugins.backends.kernel.blocks import Programme
from qcoe_plugins.backends.kernel.native.compiler import compiled


@compiled
def align(lp: Programme, position: int) -> None:
    """Replace a support point by the image that lies lowest under the present slope."""
    columns, places, blocks, parts = lp.columns, lp.places, lp.blocks, lp.parts
    for symmetry in range(lp.symmetry_count):
        shape = lp.symmetries[symmetry]
        start, groups, width = shape[0], shape[1], shape[2]
        for group in range(groups):
            for other in range(groups):
                lp.costs[group][other] = 0.0
        for slot in range(width):
            block, least = blocks[slot], inf
            for group in range(groups):
                block[group] = columns[places[start + group * width + slot]][position]
                least = min(least, block[group])
            for group in range(groups):
                part, costs = parts[places[start + group * width + slot]], lp.costs[group]
                if part > 0:
                    # Centring changes every assignment alike, and keeps small differences visible.
                    for other in range(groups):
                        costs[other] += part * (block[other] - least)
        _assign(lp, groups)
        for other in range(groups):
            taker = start + lp.matches[0][other] * width
            for slot in range(width):
                columns[places[taker + slot]][position] = blocks[slot][other]
        lp.work += groups * groups * groups


@compiled
def _assign(lp: Programme, size: int) -> None:
    """The cheapest matching, by shortest augmenting paths. `matches[0]` gets each column's row."""
    takers, before, waiting = lp.matches[0], lp.matches[1], lp.matches[2]
    row_prices, prices, distances = lp.prices[0], lp.prices[1], lp.prices[2]
    for column in range(size):
        takers[column], prices[column] = -1, 0.0
    for newcomer in range(size):
        for column in range(size):
            waiting[column], distances[column], before[column] = column, inf, -1
        row, column, left, reached = newcomer, -1, size, 0.0
        row_prices[row] = 0.0
        while row >= 0:
            costs, offset = lp.costs[row], reached - row_prices[row]
            nearest, reached = 0, inf
            for place in range(left):
                other = waiting[place]
                distance = offset + costs[other] - prices[other]
                if distance < distances[other]:
                    distances[other], before[other] = distance, column
                distance = distances[other]
                if distance < reached or (distance == reached and takers[other] < 0):
                    nearest, reached = place, distance
            left -= 1
            column = waiting[nearest]
            waiting[nearest], waiting[left] = waiting[left], column
            row = takers[column]
        row_prices[newcomer] = reached
        for place in range(left + 1, size):
            other = waiting[place]
            prices[other] -= reached - distances[other]
            row_prices[takers[other]] += reached - distances[other]
        while before[column] >= 0:
            takers[column] = takers[before[column]]
            column = before[column]
        takers[column] = newcomer
