"""Small operations on arrays that are padded to whole lanes."""

from math import inf

from qcoe_desktop.plugin import Floats
from qcoe_plugins.backends.kernel.memory import LANES, STRIDE
from qcoe_plugins.backends.kernel.native.compiler import inlined
from qcoe_plugins.backends.kernel.native.lanes import (
    Lanes,
    bits_below,
    filled,
    first_gap,
    larger,
    load,
    peak,
    store,
    total,
    where_above,
)


@inlined
def dot(first: Floats, second: Floats, width: int) -> float:
    sums = load(first, 0) * load(second, 0)
    for start in range(LANES, width, LANES):
        sums += load(first, start) * load(second, start)
    result: float = total(sums)
    return result


@inlined
def copy(source: Floats, target: Floats, width: int) -> None:
    for start in range(0, width, LANES):
        store(target, start, load(source, start))


@inlined
def place_of_peak(highest: Lanes, places: Lanes) -> int:
    """The first of the `places` whose lane is the highest."""
    return int(-peak(where_above(peak(highest), highest, -inf, 0.0 - places)))


@inlined
def highest_in(array: Floats, first: int, end: int) -> float:
    """Whatever lies between `end` and the next whole `STRIDE` must be −∞."""
    highest = filled(-inf)
    for start in range(first, end, STRIDE):
        early = larger(load(array, start), load(array, start + LANES))
        late = larger(load(array, start + 2 * LANES), load(array, start + 3 * LANES))
        highest = larger(larger(early, late), highest)
    result: float = peak(highest)
    return result


@inlined
def place_of(array: Floats, first: int, highest: float) -> int:
    """The first place from `first` on that is not below `highest`. There must be one."""
    while True:
        bits = bits_below(load(array, first), highest)
        bits |= bits_below(load(array, first + LANES), highest) << LANES
        bits |= bits_below(load(array, first + 2 * LANES), highest) << 2 * LANES
        bits |= bits_below(load(array, first + 3 * LANES), highest) << 3 * LANES
        if bits != (1 << STRIDE) - 1:
            return int(first + first_gap(bits))
        first += STRIDE
