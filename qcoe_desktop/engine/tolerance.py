"""Every tolerance of the engine and the analyses. Each is a share of some size in play."""

import numpy as np

from qcoe_desktop.model.arrays import Floats

#: A value is accepted when its primal and dual bounds agree to this share of the spread of values.
GAP = 1e-9

#: What rounding may have done to a number: a few units in the last place.
ROUNDING = 1e-15

#: With no steepest change, a point counts as reached by a mixture if, in each attribute, it falls
#: short by no more than rounding plus this share of its distance to the points mixed. Being
#: relative to those distances, and not to the column's range, it is safe on skewed data.
REACH = 1e-11

#: A checked bound is violated when passed by more than this share of the spread of values.
VIOLATION = 1e-8

#: Values share a rank when they differ by less than this share of their usual size.
TIE = 1e-12

#: What a short run of arithmetic may have done to a number.
NOISE = 1e-14

#: A weight, or a part of a slope, this small beside the rest is a solver's residue and not a use.
SPECK = 1e-13

#: The analyses read a difference this small as none. It must hide what `GAP` lets through.
NEGLIGIBLE = 1e-9

#: How far a general linear programme may break a row. HiGHS takes nothing smaller.
FEASIBLE = 1e-10

#: A search for a number, or a test of a polygon's corner, goes no finer than this.
RESOLUTION = 1e-10

#: The engine must confirm the guarantee of a plan, which another programme found, this closely.
CONFIRMATION = 1e-7

#: Two solvers agree, and a reader sees no difference, within this: the six digits that are shown.
AGREEMENT = 1e-6

#: A test of many rows at once decides only those that it passes or fails by this share.
CLEAR = 1e-6


def reach_slack(points: Floats, point: Floats) -> Floats:
    """How far each coordinate may fall short, and still count as reached."""
    sizes: Floats = np.abs(points) + np.abs(point)
    return REACH * np.abs(points - point) + 4 * ROUNDING * sizes


def usual_step(worths: Floats) -> float:
    """A difference of worths that is in play, which no far-off bound can inflate. May be 0."""
    ordered = np.sort(worths)
    bottom, middle, top = ordered.item(0), ordered.item(len(ordered) // 2), ordered.item(-1)
    return float(min(top - middle or abs(top), top - bottom or np.inf))
