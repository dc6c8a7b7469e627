"""The paper's Algorithms 1 and 2 as printed: the yardstick for speed, and a check on the engine.

Every linear programme is a fresh in-process GLOP model with a row for each image of each sorted
point. Nothing is shared with the engine but the problem's arrays.
"""

import itertools
import math

import numpy as np
from ortools.linear_solver import pywraplp

from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.plugin import Problem

Row = tuple[list[float], float]


def images(problem: Problem, point: Floats) -> list[list[float]]:
    """Every image of a point under the problem's symmetries."""
    found = [point]
    for groups in problem.symmetries:
        grown = []
        for known, order in itertools.product(found, itertools.permutations(range(len(groups)))):
            image = known.copy()
            image[groups] = known[groups[list(order)]]
            grown.append(image)
        found = grown
    return [image.tolist() for image in found]


def predict(problem: Problem, rows: list[Row], point: list[float], floor: float) -> float:
    """The least value at `point`, no lower than `floor`, of an allowed plane above `rows`."""
    slopes = problem.slopes
    solver = pywraplp.Solver.CreateSolver("GLOP")
    value = solver.NumVar(floor, math.inf, "")
    parts = [
        (solver.NumVar(0.0, math.inf, ""), column, sign)
        for column, direction in enumerate(slopes.signs.tolist())
        for sign in ((direction,) if direction else (1, -1))
    ]
    for other, worth in rows:
        row = solver.Constraint(worth, math.inf)
        row.SetCoefficient(value, 1.0)
        for part, column, sign in parts:
            row.SetCoefficient(part, sign * (other[column] - point[column]))
    ball = solver.Constraint(-math.inf, slopes.steepness)
    for part, _, _ in parts:
        ball.SetCoefficient(part, 1.0)
    for rule, limit in zip(slopes.rules.tolist(), slopes.limits.tolist(), strict=True):
        row = solver.Constraint(-math.inf, limit)
        for part, column, sign in parts:
            row.SetCoefficient(part, sign * rule[column])
    solver.Objective().SetCoefficient(value, 1.0)
    status = solver.Solve()
    # The programme is always feasible; presolve calls some unbounded ones infeasible.
    if status in (solver.UNBOUNDED, solver.INFEASIBLE) and slopes.steepness == math.inf:
        return -math.inf
    if status != solver.OPTIMAL:
        raise RuntimeError(f"GLOP ended with status {status}")
    return float(value.solution_value())


def sort(problem: Problem) -> Floats:
    """Algorithm 1: the worth of each of the problem's points."""
    points, floors = problem.points.tolist(), problem.floors.copy()
    worths = np.full(len(points), -math.inf)
    rows: list[Row] = []
    left = set(range(len(points)))
    chosen = int(floors.argmax())
    level = float(floors[chosen])
    while level > -math.inf:
        worths[chosen] = level
        left.remove(chosen)
        rows += [(image, level) for image in images(problem, problem.points[chosen])]
        lifted = problem.links.better[problem.links.worse == chosen]
        floors[lifted] = np.maximum(floors[lifted], level)
        if not left:
            break
        level, chosen = max(
            (min(level, predict(problem, rows, points[row], float(floors[row]))), row)
            for row in left
        )
    return worths


def interpolate(problem: Problem, worths: Floats, point: Floats) -> float:
    """Algorithm 2: the worth at any point, by bisection over the sorted points."""
    order = [row for row in np.argsort(-worths).tolist() if worths[row] > -math.inf]

    def prediction(count: int) -> float:
        rows = [
            (image, float(worths[row]))
            for row in order[:count]
            for image in images(problem, problem.points[row])
        ]
        return min(rows[-1][1], predict(problem, rows, point.tolist(), -math.inf))

    low, high = 1, len(order)
    while low < high:
        middle = (low + high) // 2
        if prediction(middle) < worths[order[middle]]:
            low = middle + 1
        else:
            high = middle
    return prediction(low)
