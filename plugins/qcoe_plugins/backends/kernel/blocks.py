"""All the state of the compiled loops, which lets them stop and resume at any step.

C is the number of parts of a slope (see `Form`). A vector of the programme has the parts in
places 0 to C − 1 and the worth in place C, and is padded with zeros to whole lanes.
"""

from qcoe_desktop.plugin import Floats, Ints
from qcoe_plugins.backends.kernel.memory import (
    STRIDE,
    Block,
    FloatTable,
    IntTable,
    Singles,
    SingleTable,
)

#: How a call of compiled code ends.
DONE, PAUSED, DOUBTFUL = range(3)

#: The work allowed to one call, between reports of progress: roughly nanoseconds.
BUDGET = 10_000_000

#: The frontier keeps the highest bound of each run of this many slots.
RUN = 2 * STRIDE

#: At most so many planes are kept. More would spare few programmes, and take longer to try.
PLANES = 512
#: With more parts than this none are: a basis then costs more to move than to build afresh.
PLANE_PARTS = 23


class Programme(Block):
    """The prediction at `point` from the first `count` support points, and its simplex basis."""

    size: int
    width: int
    steepness: float
    is_cone: int
    #: Whether every rule holds for any multiple of a slope that keeps it.
    is_scalable: int
    #: The highest worth, and a typical difference of worths.
    top: float
    span: float
    #: What the rounding of the weights alone may do to the worth that they prove.
    noise: float
    #: Powers of two that bring each coordinate near 1 for the simplex, and their reciprocals.
    scales: Floats
    spreads: Floats
    #: The largest magnitude in each column.
    sizes: Floats
    #: Scaled, each as row · vertex ≥ −limit.
    rules: FloatTable
    limits: Floats
    rule_count: int
    #: The steepest change, likewise.
    ball: Floats
    ball_limit: float
    #: Ones, negated: the bound that keeps a programme with no steepest change finite.
    fence: Floats

    count: int
    #: (C, ·) the support points, each as whichever of its images was last of use.
    columns: FloatTable
    worths: Floats
    #: Zeros, which stand for the worths when the question is only what is in reach.
    flats: Floats
    #: (C + 1, ·) the columns and the worths in single precision, for a first search.
    rough: SingleTable
    #: Past the support points, from `shortlist` on, are copies of `STRIDE` that lately stood high.
    shortlist: int
    shortlist_count: int
    shortlisted: Ints
    #: The rough heights in the last scan.
    scanned: Singles

    #: For each symmetry: where its M × K parts start in `places`, M and K.
    symmetries: IntTable
    symmetry_count: int
    places: Ints
    costs: FloatTable
    blocks: FloatTable
    prices: FloatTable
    matches: IntTable

    point: Floats
    #: The slope, unscaled, and which of its parts are not zero.
    parts: Floats
    used: Ints
    used_count: int
    #: The highest row under that slope, after a scan.
    height: float
    #: The answer: its worth, a weight for each place of the basis, and the last position mixed.
    worth: float
    weights: Floats
    lowest: int

    #: For each of the C + 1 constraints in the basis: what it is, its right-hand side, its
    #: support point if it has one, and the edge along which it alone goes slack.
    members: Ints
    sides: Floats
    corners: FloatTable
    edges: FloatTable
    #: The point that the basis was built at, and the worth that its sides are measured from.
    origin: Floats
    datum: float
    vertex: Floats
    entering: Floats
    rates: Floats
    #: Pivots since the basis was last built afresh. Each leaves some rounding in it.
    age: int

    #: Roughly nanoseconds spent, which decides when to pause; and the most pivots to a programme.
    work: int
    patience: int


class Frontier(Block):
    """The open rows, in groups, each with a slope that bounds all of its predictions.

    A slot holds the rows `order[starts[slot]:ends[slot]]`, and stands for them by their best
    corner. A bound of −∞ means that the slope is a direction which keeps that corner out of reach.
    """

    count: int
    #: A group of no more rows than this splits into single rows.
    smallest: int
    order: Ints
    slots: Ints
    starts: Ints
    ends: Ints
    #: (·, C + 1).
    corners: FloatTable
    slopes: FloatTable
    bounds: Floats
    #: (C + 1, ·) the slopes in single precision, and last a sill: a little under each bound's
    #: plane at the origin. A point that the plane through the sill clears raises no bound.
    rough: SingleTable
    #: Each bound as it was when last solved for. It is exact while it has not risen since.
    solved: Floats
    peaks: Floats
    #: The slots whose sills a new support point did not clear.
    suspects: Ints


class Planes(Block):
    """What the last `room` of `count` programmes ended on."""

    room: int
    count: int
    #: (C + 1, room) each slope, and last its plane's height at the origin.
    rough: SingleTable
    #: (room, ·) each slope in full, and its basis as `basis.put_away` lays it out.
    slopes: FloatTable
    bases: FloatTable
    #: (room, `STRIDE`), and how many of each are filled.
    shortlists: IntTable
    listed: Ints
    #: The plane that was lowest when they were last tried.
    chosen: int


class Ranking(Block):
    """The value problem: its input, its progress and its trace. With no support, it starts."""

    rows: int
    #: (rows + `LANES`, C), unpadded: the lanes past a row's end hold the rows that follow.
    points: FloatTable
    floors: Floats
    #: The rows by falling floor, and how many of them are behind us.
    by_floor: Ints
    passed: int
    better: Ints
    worse: Ints
    link_count: int
    #: Lists of the links that each row lifts, threaded through the links.
    first_links: Ints
    next_links: Ints
    #: Open rows that a link has lifted to the present level.
    lifted: Ints
    lifted_count: int

    level: float
    settled: int
    support: Ints
    support_count: int
    #: The row at each position of the programme, which drops those that others make needless.
    held: Ints
    #: For each support point, how many there were when it was last in a mixture.
    mixed_at: Ints
    unpruned: int
    first_pruning: int
    prune_at: int
    #: The row whose programme was doubtful, or −1.
    doubtful: int

    worths: Floats
    sources: Ints
    links: Ints
    slopes: FloatTable
    partners: IntTable
    weights: FloatTable
    predictions: Floats


class Batch(Block):
    """Points `done` to `end` are still to be evaluated. A doubtful one gets NaN."""

    points: FloatTable
    worths: Floats
    done: int
    end: int
    support_count: int
    #: What the last point leaves for the next: how many support points it took (0 at first), and
    #: whether the slope that held it down was a direction.
    last_count: int
    was_beyond: int
    #: Where that slope was found: the point, its count of support points, and their height there.
    sloped: int
    sloped_count: int
    sloped_height: float


#: The compiled functions that Python calls, with their blocks. Each also takes a budget of work.
ENTRIES: dict[str, tuple[type[Block], ...]] = {
    "rank": (Ranking, Frontier, Planes, Programme),
    "evaluate": (Batch, Programme, Programme),
}
