"""The paper's experiment, as generated projects."""

from dataclasses import replace

import numpy as np

from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.model.arrays import Floats

LOW, HIGH = 0.1, 10.0


def cobb_douglas(points: Floats) -> Floats:
    """The true output at (…, N) inputs. The exponents sum to 2; for N = 2 they are 0.5 and 1.5."""
    size = points.shape[-1]
    shares = np.linspace(1.0, 3.0, size)
    output: Floats = 0.1 * np.prod(points ** (2 * shares / shares.sum()), axis=-1)
    return output


def experiment(
    rows: int, size: int = 2, pairs: int | None = None, lipschitz: float = 2.0, seed: int = 0
) -> Project:
    """Uniform inputs, lower bounds an exponential error (mean 0.5) below the truth, true pairs."""
    random = np.random.default_rng(seed)
    points = random.uniform(LOW, HIGH, (rows, size))
    return _observed(
        "Cobb–Douglas production", points, cobb_douglas(points), random, pairs, lipschitz
    )


def exchangeable(rows: int, groups: int, width: int, seed: int = 0) -> Project:
    """The same experiment on M groups of K inputs, where the order of the groups does not matter.

    Each group has the same exponents, and all of them together sum to 2.
    """
    random = np.random.default_rng(seed)
    points = random.uniform(LOW, HIGH, (rows, groups * width))
    means = np.exp(np.log(points).reshape(rows, groups, width).mean(axis=1))
    project = _observed("Exchangeable inputs", points, cobb_douglas(means), random, None, 2.0)
    names = np.reshape(project.attribute_names, (groups, width)).tolist()
    permutation = Constraint("permutation", {"groups": names})
    return replace(project, constraints=(*project.constraints, permutation))


def _observed(
    title: str,
    points: Floats,
    truth: Floats,
    random: np.random.Generator,
    pairs: int | None,
    lipschitz: float,
) -> Project:
    rows, size = points.shape
    lower = truth - random.exponential(0.5, rows)
    names = tuple(f"P{row + 1}" for row in range(rows))
    first = random.integers(rows, size=rows if pairs is None else pairs)
    second = (first + random.integers(1, rows, size=len(first))) % rows
    swap = truth[first] < truth[second]
    better, worse = np.where(swap, second, first), np.where(swap, first, second)
    stated = [{"better": names[a], "worse": names[b]} for a, b in zip(better, worse, strict=True)]
    return Project(
        title=f"{title} (generated)",
        attributes=tuple(Attribute(f"x{column + 1}") for column in range(size)),
        names=names,
        points=points,
        lower=lower,
        constraints=(
            Constraint("monotone"),
            Constraint("lipschitz", {"constant": lipschitz}),
            Constraint("ranking", {"pairs": stated}),
        ),
    )
