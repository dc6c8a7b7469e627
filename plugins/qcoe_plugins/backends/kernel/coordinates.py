"""A problem in the coordinates that the compiled simplex works in, and the way back."""

import numpy as np

from qcoe_desktop.plugin import Floats, Form, Ints, Problem
from qcoe_desktop.plugin.solving import GAP, ROUNDING, usual_step
from qcoe_plugins.backends.kernel.blocks import Programme
from qcoe_plugins.backends.kernel.memory import LANES, STRIDE, padded

_VECTORS = (
    *("scales", "spreads", "sizes", "ball", "fence", "point", "parts", "used", "weights"),
    *("members", "sides", "origin", "vertex", "entering", "rates"),
)
#: Distances beyond this many falls make no difference.
_FAR = 1e3


class Coordinates:
    """The parts of a `Form`, with running means in place of the rules that keep slopes in order.

    A descending slope is a non-negative sum of slopes that are level on the first few attributes
    and zero on the rest. With those as its parts, a folded point becomes its running means. The
    means round, so the rules stay where the steepest change is absent or large enough to show it.

    Attributes
    ----------
    points
        (J, C) the problem's points.
    rows
        The same memory, with room after it for a read of whole lanes.
    """

    def __init__(self, problem: Problem, stated: Floats) -> None:
        """`stated` are its floors, `falling`."""
        self.problem = problem
        self.form = form = Form.of(problem)
        self.size = len(form.signs)
        self._rising = np.count_nonzero(form.signs > 0)
        self._rules, self._limits = form.rules, form.limits
        self._means: Floats | None = None
        if self._can_round(stated):
            self._use_means()
        self.rows = np.zeros((len(problem.points) + LANES, self.size))
        self.points = self.rows[:-LANES]
        self.points[:] = self.of(problem.points)
        self._symmetries = [self._parts_of(groups) for groups in form.symmetries]
        self._extents = self._measure()
        self._widest = float(self._extents[0].max())
        self._own_fall = self._fall(stated)

    def of(self, points: Floats) -> Floats:
        """(P, N) points as (P, C)."""
        split = self.form.split(self.form.fold(points))
        return split if self._means is None else (split - self._centre) @ self._means.T

    def slopes(self, parts: Floats) -> Floats:
        """The (J, N) slopes at the problem's points that (J, C) parts make. Maybe no copy."""
        form = self.form
        if self._means is not None:
            parts = parts @ self._means
        rising = self._rising
        if rising == self.size:
            return form.unfold(parts, self.problem.points)
        slopes = np.zeros((len(parts), form.size))
        slopes[:, form.attributes[:rising]] = parts[:, :rising]
        slopes[:, form.attributes[rising:]] -= parts[:, rising:]
        return form.unfold(slopes, self.problem.points)

    def parts(self, slope: Floats) -> Floats:
        """The (C,) parts of a folded (N,) slope."""
        parts = np.maximum(self.form.split(slope), 0.0)
        if self._means is not None:
            parts = np.maximum(np.linalg.solve(self._means.T, parts), 0.0)
        return parts

    def programme(self, room: int, worths: Floats) -> Programme:
        """An empty programme that can hold `room` support points, with such `falling` worths."""
        size, steepness = self.size, self.form.steepness
        width, rules, shortlist = padded(size + 1), len(self._limits), padded(room)
        room = shortlist + STRIDE + LANES
        ranges, sizes = self._extents
        spreads = _spreads(ranges, sizes, self._fall(worths))
        narrowest = float(spreads.min())
        shapes = [each.shape for each in self._symmetries]
        groups, slots = map(max, zip((0, 0), *shapes, strict=True))
        lp = Programme(
            size=size,
            width=width,
            steepness=steepness,
            is_cone=int(self.problem.slopes.is_cone),
            is_scalable=int(steepness > 0 and not self._limits.any()),
            rules=(rules, width),
            limits=rules,
            rule_count=rules,
            ball_limit=steepness * narrowest,
            columns=(size, room),
            worths=room,
            flats=room,
            rough=(size + 1, room),
            shortlist=shortlist,
            shortlisted=STRIDE,
            scanned=room,
            symmetries=(len(shapes), 3),
            symmetry_count=len(shapes),
            places=size,
            costs=(groups, groups),
            blocks=(slots, groups),
            prices=(3, groups),
            matches=(3, groups),
            corners=(size + 1, width),
            edges=(size + 1, width),
            patience=(100 + 20 * (size + rules)) * (1 + groups),
            **dict.fromkeys(_VECTORS, width),
        )
        lp.spreads[:size], lp.scales[:size], lp.sizes[:size] = spreads, 1 / spreads, sizes
        lp.ball[:size], lp.fence[:size] = -narrowest / spreads, -1.0
        if rules:
            scaled = self._rules / spreads
            norms = np.abs(scaled).max(axis=1)
            norms[norms == 0] = 1.0
            lp.rules[:, :size], lp.limits[:rules] = -scaled / norms[:, None], self._limits / norms
        start = 0
        for symmetry, places in enumerate(self._symmetries):
            lp.symmetries[symmetry, :3] = start, *places.shape
            lp.places[start : start + places.size] = places.ravel()
            start += places.size
        self.expect(lp, worths)
        return lp

    def suits(self, worths: Floats) -> bool:
        """Whether these `falling` floors would give the same coordinates, and the same scales."""
        same_means = self._can_round(worths) == (self._means is not None)
        return same_means and self._fall(worths) == self._own_fall

    def expect(self, lp: Programme, worths: Floats) -> None:
        """Give a programme the tolerances for such `falling` worths."""
        steepness, top = self.form.steepness, worths.item(0)
        lp.top = top
        lp.span = top - worths.item(-1) or self._limits.max(initial=0.0) * lp.spreads.max()
        if steepness < np.inf:
            lp.noise = 100 * ROUNDING * min(steepness * self._widest, 10 * usual_step(worths))

    def _measure(self) -> tuple[Floats, Floats]:
        """Each part's range and largest magnitude, over all images of the problem's points."""
        columns = np.ascontiguousarray(self.points.T)
        low, high = columns.min(axis=1), columns.max(axis=1)
        for places in self._symmetries:
            low[places], high[places] = low[places].min(axis=0), high[places].max(axis=0)
        ranges, sizes = high - low, np.maximum(high, -low)
        # A column that is constant but for rounding would make a useless scale.
        return np.where(ranges > 100 * ROUNDING * sizes, ranges, 0.0), sizes

    def _parts_of(self, groups: Ints) -> Ints:
        """(M, K) attributes as (M, ·) parts: one for each direction that an attribute has."""
        form = self.form
        places = np.full((2, form.size), -1)
        places[(form.signs < 0).astype(int), form.attributes] = np.arange(self.size)
        both = np.hstack([places[0][groups], places[1][groups]])
        return both[:, both[0] >= 0]

    def _fall(self, worths: Floats) -> float:
        """The distance in which the worth can drop by its span; 0 if no scale depends on that."""
        steepness = self.form.steepness
        fall = (worths.item(0) - worths.item(-1)) / steepness if steepness else 0.0
        return 0.0 if 0 < self._widest <= _FAR * fall else fall

    def _can_round(self, worths: Floats) -> bool:
        """Whether there are folded attributes, whose rounding stays far below a value's error."""
        if not self.form.folds:
            return False
        width = max(float(np.ptp(self.problem.points[:, each])) for each in self.form.folds)
        return ROUNDING * width * self.form.steepness < 1e-2 * GAP * usual_step(worths)

    def _use_means(self) -> None:
        form, stated = self.form, len(self.problem.slopes.limits)
        self._means, self._centre = np.eye(self.size), np.zeros(self.size)
        for columns in form.folds:
            counts = np.arange(1, len(columns) + 1)[:, None]
            # Measured from among the data, the means keep their digits under a large offset.
            centre = np.median(self.problem.points[:, columns[0]])
            for places in self._parts_of(columns[:, None]).T:
                sign = form.signs[places[0]]
                run = places if sign > 0 else places[::-1]
                self._means[np.ix_(run, run)] = np.tri(len(run)) / counts
                self._centre[run] = sign * centre
        self._rules, self._limits = form.rules[:stated] @ self._means.T, form.limits[:stated]


def falling(floors: Floats) -> Floats:
    """Those that are finite, from the highest down."""
    return np.sort(floors[floors > -np.inf])[::-1]


def _spreads(ranges: Floats, sizes: Floats, fall: float) -> Floats:
    """Powers of two to divide the coordinates by. In `fall`, the worth can drop by its span."""
    spreads = np.where(ranges > 0, ranges, ranges.max() or fall or sizes.max() or 1.0)
    if fall:
        spreads = np.minimum(spreads, _FAR * fall)
    powers: Floats = np.ldexp(1.0, np.frexp(np.maximum(spreads, 1e-200))[1])
    return powers
