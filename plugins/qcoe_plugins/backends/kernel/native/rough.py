"""Long searches in single precision, which reads half as much and takes twice as many at once.

No answer rests on a rough number. It points at a place to look, or rules one out by more than its
`error`. Where that error is too large to tell, the search is only slower.
"""

from math import inf

from qcoe_desktop.plugin import Floats
from qcoe_plugins.backends.kernel.blocks import Programme
from qcoe_plugins.backends.kernel.memory import LANES, SingleTable
from qcoe_plugins.backends.kernel.native.compiler import inlined
from qcoe_plugins.backends.kernel.native.lanes import Rough, filled, load, total

#: Twice the most that one rounding to single precision changes a number by, as a share of it.
EPSILON = 2.0**-23
#: With this added to each factor, the error covers underflow. Below `HUGE`, none can overflow.
TINY, HUGE = 1e-15, 1e22


@inlined
def less(lp: Programme, amounts: Rough, factors: Floats, table: SingleTable, start: int) -> Rough:
    """Each amount, less the factors times its column of the table."""
    first = 0
    if lp.size >= 4:  # written out, as so short a loop costs more than its arithmetic
        amounts -= factors[0] * load(table[0], start)
        amounts -= factors[1] * load(table[1], start)
        amounts -= factors[2] * load(table[2], start)
        amounts -= factors[3] * load(table[3], start)
        first = 4
    for part in range(first, lp.size):
        amounts -= factors[part] * load(table[part], start)
    return amounts


@inlined
def error(lp: Programme, slope: Floats, result: float) -> float:
    """The most that `less` can be out by, for this slope at any row, where it gives `result`."""
    terms = filled(0.0)
    for lane in range(0, lp.width, LANES):
        terms += (load(slope, lane) + TINY) * (load(lp.sizes, lane) + TINY)
    size: float = abs(result) + 2 * total(terms)
    return EPSILON * (lp.size + 3) * size if size < HUGE else inf
