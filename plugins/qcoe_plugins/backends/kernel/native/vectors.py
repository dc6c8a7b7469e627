"""Small operations on arrays that are padded to whole lanes."""

from math import inf

from qcoe_desktop.plugin import Floats
from qcoe_plugins.backends.kernel.memory import LANES
from qcoe_plugins.backends.kernel.native.compiler import inlined
from qcoe_plugins.backends.kernel.native.lanes import (
    Lanes,
    counting,
    filled,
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
def place_of_highest(array: Floats, first: int, end: int) -> int:
    """Whatever lies between `end` and the next whole lane must be −∞."""
    highest, places = filled(-inf), filled(first)
    for start in range(first, end, LANES):
        entries = load(array, start)
        places = where_above(entries, highest, counting(start), places)
        highest = larger(entries, highest)
    return place_of_peak(highest, places)
