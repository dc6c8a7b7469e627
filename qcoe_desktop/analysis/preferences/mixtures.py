"""Whether an alternative matches some mixture of others, and so is no worse than all of them.

"Matches" allows for directions, slope rules and symmetry, but never for the steepest change.
Sets of rows are Python integers with one bit for each row. Every answer comes with a proof (the
rows mixed, or a slope that separates), and proofs are kept, since most later answers follow
from one by a single operation on bits.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from functools import cache

import numpy as np

from qcoe_desktop.analysis.column_sizes import full_spreads
from qcoe_desktop.engine.algorithms.symmetry import lowest_images
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.lp.general import nearest_combination
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.tolerance import CLEAR, NEGLIGIBLE, NOISE, ROUNDING, reach_slack
from qcoe_desktop.model.arrays import Bools, Floats, Ints

_MOST_ROUNDS = 100
#: With more parts than the first, a test takes in only the rays that matter, so many at a time.
_WIDE, _ADDED = 60, 4
#: So many of a row's latest mixtures are tried before it is tested afresh.
_MOST_PROOFS = 64
#: And so many of the faces of its cones, which may bound a later cone too.
_MOST_FACES = 200
#: Deciding many rows at once is given up after so many tests in a row that decided none.
_MOST_IDLE = 20
#: So many fixed slopes are tried first, on mixtures of few rows. A small project then seldom waits
#: for SciPy to load.
_TRIALS, _FEW = 128, 20


def bits_of(rows: Iterable[int]) -> int:
    """A set of distinct rows, as an integer."""
    return sum(1 << int(row) for row in rows)


def packed(chosen: Bools) -> int:
    """The set of the rows marked in a (J,) array."""
    return int.from_bytes(np.packbits(chosen, bitorder="little").tobytes(), "little")


def rows_of(bits: int) -> Ints:
    """The rows in a set, in ascending order."""
    if bits.bit_count() * 200 < bits.bit_length():  # a few rows of a large table
        rows = []
        while bits:
            rows.append(bits.bit_length() - 1)
            bits ^= 1 << rows[-1]
        return np.array(rows[::-1], dtype=np.intp)
    raw = np.frombuffer(bits.to_bytes((bits.bit_length() + 7) // 8, "little"), dtype=np.uint8)
    return np.unpackbits(raw, bitorder="little").nonzero()[0]


def _unit(vectors: Floats) -> Floats:
    lengths = np.sqrt(np.einsum("ij,ij->i", vectors, vectors)) + 1e-300
    return np.asarray(vectors / lengths[:, None])


def _is_solid(units: Floats) -> bool:
    """Whether these directions span all dimensions, and are clearly not flat."""
    return len(units) == units.shape[1] and bool(abs(np.linalg.det(units)) > CLEAR)


def _approach(gaps: Floats, free: Floats) -> tuple[Floats, Floats | None] | None:
    """How near a mixture of (K, C) `gaps`, plus any amounts of the (F, C) `free`, comes to zero.

    Gives the (K + F,) amounts; and, unless it gets there, what is left over with its largest
    part 1. None if the solver gave up.
    """
    count, size = gaps.shape
    lengths = np.maximum.reduce(np.abs(gaps), axis=1, initial=1e-300)  # never 0
    columns = np.zeros((count + len(free) + 1, size + 1))  # the last is the goal
    np.divide(gaps, lengths[:, None], out=columns[:count, :size])
    columns[count:-1, :size] = free
    columns[:count, size] = columns[-1, size] = 1.0
    if (found := nearest_combination(columns[:-1].T, columns[-1], 30)) is None:
        return None
    amounts, miss = found
    if miss < NEGLIGIBLE:
        amounts[amounts < NOISE] = 0.0
        amounts[:count] /= lengths
        return amounts, None
    left: Floats = (amounts @ columns[:-1])[:size]
    return amounts, left / max(map(abs, left.tolist()))


@cache
def _trial_slopes(size: int) -> Floats:
    """Slopes of every kind, as parts whose largest is 1. Always the same ones."""
    slopes = np.random.default_rng(0).dirichlet(np.full(size, 0.5), _TRIALS)
    return np.asarray(slopes / slopes.max(axis=1, keepdims=True))


class Mixtures:
    """Tests on the points of one problem. In doubt the answer is no, which rules nothing out.

    Attributes
    ----------
    parts
        (J, C) the points, folded and split (see `Form`) and divided by their ranges, so that more
        of each part is never worse. A row with unknown cells is matched at its best, as here, and
        matches others at its worst.
    rules
        (R, C): the allowed slopes, as parts z ≥ 0, are those with rules @ z ≤ 0.
    size
        How many attributes vary.
    """

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self._monitor = monitor
        self._form = form = Form.of(problem)
        spread = full_spreads(np.vstack([problem.points, problem.unfavourable]), problem.symmetries)
        self.size = int(np.count_nonzero(spread))
        # Powers of two divide exactly, so ties and straight lines in the data survive.
        spread = np.exp2(np.ceil(np.log2(np.where(spread > 0, spread, 1.0))))
        self._points = form.fold(problem.points) / spread
        self.parts = self._least = form.split(self._points)
        if problem.opposite is not None:
            other = form.split(form.fold(problem.opposite) / spread)
            self.parts, self._least = np.maximum(self.parts, other), np.minimum(self.parts, other)
        # A rule with a positive limit holds for every small slope, so it says nothing of order.
        rules = form.rules[form.limits == 0] / spread[form.attributes]
        if form.steepness == 0:
            rules = np.ones((1, len(form.signs)))
        self.rules = rules / np.linalg.norm(rules, axis=1, keepdims=True)
        # Then one row matches another only by having at least as much of every part.
        self._plain = not len(rules) and not form.symmetries
        # With no rules but those of order, the rays alone say whether one row matches another.
        self._rays: Floats | None = None
        only_order = bool(form.steepness) and not (form.symmetries or len(problem.slopes.limits))
        self._is_wide = only_order and len(form.signs) > _WIDE
        if self._is_wide or (only_order and form.folds):
            self._rays = np.maximum(form.split(form.rays()), 0.0)
        self._free = np.vstack([np.eye(len(form.signs)), -self.rules])
        self._trials = _trial_slopes(len(form.signs))
        self._trials = self._trials[(self._trials @ self.rules.T <= 0).all(axis=1)]
        self._mixed: dict[int, deque[int]] = defaultdict(lambda: deque(maxlen=_MOST_PROOFS))
        self._faces: dict[int, Floats] = {}
        self._unbeaten: dict[int, list[int]] = defaultdict(list)

    def matches(self, row: int, others: int) -> bool:
        """Whether `row` is at least as good as some mixture of the set `others`."""
        if others >> row & 1:
            return True
        for below in reversed(self._unbeaten[row]):
            if not others & below:
                return False
        for mixed in reversed(self._mixed[row]):
            if others & mixed == mixed:
                return True
        return bool(others) and self._decide(row, rows_of(others))

    def matching(self, rows: Ints, others: int) -> Ints:
        """Those of `rows` that are at least as good as some mixture of the set `others`."""
        mixed = rows_of(others)
        hopeful = np.ones(len(rows), dtype=bool)
        if self._plain:
            hopeful = (self.parts[rows] >= self.parts[mixed].min(axis=0)).all(axis=1)
        for index in np.flatnonzero(hopeful).tolist():
            if hopeful[index] and not others >> int(rows[index]) & 1:
                slope = self._separate(int(rows[index]), mixed)
                if slope is not None:
                    hopeful &= (
                        self._heights(slope, rows) >= self._heights(slope, mixed).min() - NEGLIGIBLE
                    )
                    hopeful[index] = False
        return rows[hopeful]

    def completing(self, row: int, others: int, rows: Ints) -> tuple[Bools, Bools]:
        """Which of `rows` surely do, and which surely do not, make with the set `others` a
        mixture that `row` matches. Close calls are in neither.

        Those that do fill a cone. Each test of one of them finds either a face of the cone, or a
        simplex of directions within it, and so decides many others at once.
        """
        inside, outside = np.zeros((2, len(rows)), dtype=bool)
        if self._form.symmetries or self._is_wide:
            return inside, outside
        if self.matches(row, others):
            return ~inside, outside
        point, size = self._least[row], self.parts.shape[1]
        gaps = self.parts[rows_of(others)] - point
        spanning = np.vstack([_unit(gaps), self._free])
        aims = _unit(point - self.parts[rows]).T.copy()
        faces = self._faces.get(row, np.empty((0, size)))
        holding = faces[(faces @ spanning.T).min(axis=1) > -NOISE]
        outside = (holding @ aims).min(axis=0, initial=0.0) < -CLEAR
        waiting, idle = (~outside).nonzero()[0], 0
        aims = aims.take(waiting, axis=1)
        while len(waiting) and idle < _MOST_IDLE:
            self._monitor.check()
            aim, decided = aims[:, 0], np.zeros(len(waiting), dtype=bool)
            amounts, miss = nearest_combination(spanning.T, aim, 30) or (aim, -1.0)
            if miss > CLEAR:
                slope = (amounts @ spanning - aim) / miss
                if (spanning @ slope > -NOISE).all():
                    decided = slope @ aims < -CLEAR
                    outside[waiting[decided]] = True
                    self._faces[row] = faces = np.vstack([faces[-_MOST_FACES:], slope])
            elif miss >= 0 and _is_solid(basis := spanning[amounts > 0]):
                shares = np.linalg.inv(basis).T @ aims
                decided = shares.min(axis=0) > CLEAR
                inside[waiting[decided]] = True
            idle = 0 if decided.any() else idle + 1
            left = 1 + (~decided[1:]).nonzero()[0]
            waiting, aims = waiting[left], aims.take(left, axis=1)
        return inside, outside

    def dominators(self, rows: Ints, among: Ints) -> Ints:
        """For each of `rows`, another row of `among` that is at least as good; −1 for none."""
        found = np.full(len(rows), -1, dtype=np.intp)
        among = among[np.argsort(-self.parts[among].sum(axis=1), kind="stable")]
        waiting = np.arange(len(rows))
        # Places in each column's order compare as the levels do, and several times faster.
        levels = np.vstack([self._least[among], self.parts[rows]]).T
        places = np.array([np.unique(each, return_inverse=True)[1] for each in levels])
        upper, lower = np.split(
            places.astype(np.min_scalar_type(places.max(initial=0))), [len(among)], axis=1
        )
        for start in range(0, len(among), 128):
            self._monitor.check()
            block = among[start : start + 128]
            least = upper[:, start : start + 128]
            above = least[0, :, None] >= lower[0]
            for part in range(1, len(lower)):
                above &= least[part, :, None] >= lower[part]
            reached = above.any(axis=0).nonzero()[0]
            above = above[:, reached] & (block[:, None] != rows[waiting[reached]])
            if (beaten := above.any(axis=0)).any():
                found[waiting[reached[beaten]]] = block[above[:, beaten].argmax(axis=0)]
                waiting = np.delete(waiting, reached[beaten])
                lower = np.delete(lower, reached[beaten], axis=1)
        if not self._plain:
            # Duplicates have only found each other, and may still dominate others.
            beaten = (found >= 0) & (self.parts[found] != self.parts[rows]).any(axis=1)
            self._dominators_by_slopes(rows, among[~np.isin(among, rows[beaten])], found)
        return found

    def _dominators_by_slopes(self, rows: Ints, among: Ints, found: Ints) -> None:
        """Fill in `found`. A slope that parts one pair is tried on all, which spares most tests."""
        scores = np.empty((0, len(among)))
        place = {row: index for index, row in enumerate(among.tolist())}
        for index in np.flatnonzero(found < 0).tolist():
            row = int(rows[index])
            own = (
                scores[:, place[row], None] - NEGLIGIBLE if row in place else scores[:, :1] - np.inf
            )
            # The first slopes leave few rows for the many others to be tried on.
            hopeful = np.flatnonzero((among != row) & (scores[:16] >= own[:16]).all(axis=0))
            hopeful = hopeful[(scores[16:, hopeful] >= own[16:]).all(axis=0)]
            while len(hopeful):
                first, hopeful = int(among[hopeful[0]]), hopeful[1:]
                slope = self._separate(first, np.array([row]))
                if slope is None:
                    found[index] = first
                    break
                heights = self._heights(slope, np.append(among, row))
                scores = np.vstack([scores, heights[:-1]])
                hopeful = hopeful[heights[hopeful] >= heights[-1] - NEGLIGIBLE]

    def _decide(self, row: int, others: Ints) -> bool:
        if not len(self._trials) or (slope := self._try_slopes(row, others)) is None:
            slope = self._separate(row, others)
        if slope is not None:
            heights = self._heights(slope, slice(None))
            below = heights <= heights[row] + NEGLIGIBLE
            below[others] = False
            self._unbeaten[row].append(packed(below))
        return slope is None

    def _try_slopes(self, row: int, others: Ints) -> Floats | None:
        """A fixed slope on which `others` all clearly beat `row`, if there is one."""
        if len(others) > _FEW or self._form.symmetries:
            return None
        margins = (self._trials @ (self.parts[others] - self._least[row]).T).min(axis=1)
        if margins.max() > CLEAR:
            return np.asarray(self._trials[margins.argmax()])
        self._trials = self._trials[:0]  # SciPy is needed after all, and finds better slopes
        return None

    def _heights(self, slope: Floats, rows: Ints | slice) -> Floats:
        """The least that any image of each row scores on a slope, given as (C,) parts."""
        if not self._form.symmetries:
            return self.parts[rows] @ slope
        slope = self._form.slope(slope)
        return lowest_images(slope, self._points[rows], self._form.symmetries) @ slope

    def _separate(self, row: int, others: Ints) -> Floats | None:
        """An allowed slope on which `others` all beat `row`; None if a mixture is proven.

        The nearest approach of the mixtures to the row is a non-negative least-squares problem,
        and what is left over is the slope.
        """
        self._monitor.check()
        form, point, points = self._form, self._least[row], self.parts.take(others, axis=0)
        size, owners = len(point), others
        if self._rays is not None and len(others) == 1:  # many scenarios make the rest slow
            leads = self._rays @ (points[0] - point)
            if leads.max() > CLEAR:
                return np.asarray((ray := self._rays[leads.argmax()]) / ray.max())
            if leads.max() < -CLEAR:
                self._mixed[row].append(bits_of(others))
                return None
        if self._rays is not None and self._is_wide:
            return self._separate_by_rays(row, others, self._rays)
        for _ in range(_MOST_ROUNDS):
            gaps = points - point
            if (found := _approach(gaps, self._free)) is None:
                break
            amounts, slope = found
            if slope is None:
                weights, trades = amounts[: len(gaps)], amounts[len(gaps) + size :]
                slack = weights @ reach_slack(points, point)
                slack += 100 * ROUNDING * trades @ np.abs(self.rules)
                if not (weights @ gaps - trades @ self.rules <= slack).all():
                    break
                self._mixed[row].append(bits_of(set(owners[weights > 0].tolist())))
                return None
            if not form.symmetries:
                return slope
            images = lowest_images(form.slope(slope), self._points[others], form.symmetries)
            images = form.split(images)
            low = (images - point) @ slope <= NEGLIGIBLE
            if not low.any():
                return slope
            points, owners = np.vstack([points, images[low]]), np.append(owners, others[low])
        return np.zeros(size)

    def _separate_by_rays(self, row: int, others: Ints, rays: Floats) -> Floats | None:
        """`_separate` on a few of very many rays, with more added where the mixture falls short."""
        point, points = self._least[row], self.parts[others]
        leads = (points - point) @ rays.T
        chosen = leads.min(axis=0).argsort()[-_ADDED:]
        for _ in range(_MOST_ROUNDS):
            self._monitor.check()
            if (found := _approach(leads[:, chosen], np.eye(len(chosen)))) is None:
                break
            amounts, shares = found
            if shares is not None:
                return np.asarray((slope := shares @ rays[chosen]) / slope.max())
            weights = amounts[: len(others)]
            excess = rays @ (weights @ (points - point - reach_slack(points, point)))
            if excess.max() <= 0:
                self._mixed[row].append(bits_of(others[weights > 0]))
                return None
            excess[chosen] = 0.0
            if excess.max() <= 0:
                break
            chosen = np.union1d(chosen, excess.argsort()[-_ADDED:])
        return np.zeros(len(point))
