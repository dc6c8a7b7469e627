"""Generated tables, true values, and a simulated person who blurs close calls and slips."""

from collections.abc import Callable

import numpy as np

from qcoe_desktop import Attribute, Constraint, Pair, Project
from qcoe_desktop.model.arrays import Floats

Random = np.random.Generator
Truth = Callable[[Floats, Random], Floats]


def _weights(points: Floats, random: Random, count: int | None = None) -> Floats:
    return random.dirichlet([random.choice([1.0, 2.0, 3.0])] * points.shape[1], count)


def _with_cut_off(points: Floats, random: Random) -> Floats:
    """A sum, less a steep penalty for falling below the median of one attribute."""
    vital = points[:, random.integers(points.shape[1])]
    return np.asarray(points @ _weights(points, random) + np.minimum(vital - np.median(vital), 0))


#: The estimate's settings were chosen on these, with other seeds than the benchmark's.
TUNED_ON: dict[str, Truth] = {
    "product of powers": lambda x, r: np.prod((x + r.choice([0, 0.1])) ** _weights(x, r), axis=1),
    "weighted sum": lambda x, r: x @ _weights(x, r),
    "worst of three sums": lambda x, r: (x @ _weights(x, r, 3).T).min(axis=1),
}
#: And never on these. The last is not even quasiconcave.
NOT_TUNED_ON: dict[str, Truth] = {
    "harmonic mean": lambda x, r: 1 / (1 / (x + 0.05) @ _weights(x, r)),
    "distance from the ideal": lambda x, r: -np.sqrt((1 - x) ** 2 @ _weights(x, r)),
    "weakest point": lambda x, r: ((x + 0.1) / (0.1 + _weights(x, r))).min(axis=1),
    "sum with a cut-off": _with_cut_off,
    "S-shaped curves": lambda x, r: np.tanh(4 * (x - 0.4)) @ _weights(x, r),
}


def table(rows: int, size: int, random: Random) -> Project:
    """Undominated alternatives: the absolute values of normal vectors, scaled to length 1."""
    points = np.abs(random.normal(size=(rows, size)))
    return Project(
        attributes=tuple(Attribute(f"x{column + 1}") for column in range(size)),
        names=tuple(f"A{row + 1}" for row in range(rows)),
        points=points / np.linalg.norm(points, axis=1, keepdims=True),
        constraints=(Constraint("monotone"),),
    )


def true_values(project: Project, truth: Truth, random: Random) -> dict[str, float]:
    """By name, from 0 for the worst to 1 for the best."""
    values = truth(project.points, random)
    return dict(
        zip(project.names, ((values - values.min()) / np.ptp(values)).tolist(), strict=True)
    )


def answer(
    values: dict[str, float], question: tuple[str, str], error: float, random: Random
) -> Pair:
    """Normal noise of deviation `error` is added to the lead, and then that share is reversed."""
    first, second = question
    ahead = values[first] - values[second] + error * random.normal() > 0
    if ahead == (random.random() < error):
        first, second = second, first
    return Pair(first, second, "strict")
