"""Textbook programmes with every image listed, as independent routes to the reasons."""

from itertools import permutations, product

import numpy as np
from ortools.math_opt.python import mathopt


def all_images(problem, point):
    orders = [permutations(range(len(groups))) for groups in problem.symmetries]
    images = []
    for choice in product(*orders):
        images.append(point.copy())
        for groups, order in zip(problem.symmetries, choice, strict=True):
            images[-1][groups] = point[groups[list(order)]]
    return np.unique(images, axis=0)


def dot(numbers, variables):
    return mathopt.fast_sum(float(a) * b for a, b in zip(numbers, variables, strict=True))


def add_slope(model, slopes):
    """The variables of one allowed slope."""
    slope = [model.add_variable() for _ in slopes.signs]
    sizes = [model.add_variable() for _ in slopes.signs]
    for sign, part, size in zip(slopes.signs.tolist(), slope, sizes, strict=True):
        model.add_linear_constraint(size >= part)
        model.add_linear_constraint(size >= -part)
        model.add_linear_constraint(sign * part >= 0)
    if slopes.steepness < np.inf:
        model.add_linear_constraint(mathopt.fast_sum(sizes) <= slopes.steepness)
    for rule, limit in zip(slopes.rules, slopes.limits.tolist(), strict=True):
        model.add_linear_constraint(dot(rule, slope) <= limit)
    return slope


def optimum(model, solver=mathopt.SolverType.HIGHS):
    """The optimal objective, or None if the model is infeasible."""
    parameters = mathopt.SolveParameters(relative_gap_tolerance=1e-8, absolute_gap_tolerance=1e-8)
    result = mathopt.solve(model, solver, params=parameters)
    if result.termination.reason == mathopt.TerminationReason.INFEASIBLE:
        return None
    assert result.termination.reason == mathopt.TerminationReason.OPTIMAL
    return result.objective_value()


def greatest_loss(slopes, gap):
    """The most that an allowed slope can gain along `gap`."""
    model = mathopt.Model()
    # Rounding must not make a point that is just in reach look out of it.
    slope = add_slope(model, slopes)
    for part in slope:
        part.lower_bound, part.upper_bound = -1e4, 1e4
    model.maximize(dot(gap, slope))
    return optimum(model)


def admissible_values(problem, low, high):
    """The paper's big-M model of the worths that some admissible function takes."""
    model = mathopt.Model()
    worths = [model.add_variable(lb=low, ub=high) for _ in problem.points]
    big = high - low + problem.slopes.steepness * np.ptp(problem.points)
    for row, point in enumerate(problem.points):
        slope = add_slope(model, problem.slopes)
        for other in set(range(len(worths))) - {row}:
            above = model.add_binary_variable()
            model.add_linear_constraint(worths[row] + (high - low) * above >= worths[other])
            for image in all_images(problem, problem.points[other]):
                plane = worths[row] + dot(image - point, slope)
                model.add_linear_constraint(plane + big * (1 - above) >= worths[other])
    for better, worse in zip(problem.links.better, problem.links.worse, strict=True):
        model.add_linear_constraint(worths[better] >= worths[worse])
    return model, worths


def level_model(envelope, low, high, level):
    """A point within limits, and the worth that rows of at least `level` give it."""
    problem, slopes, worths = envelope.problem, envelope.problem.slopes, envelope.solution.worths
    model = mathopt.Model()
    point = [model.add_variable(lb=a, ub=b) for a, b in zip(low, high, strict=True)]
    rows = np.flatnonzero(worths >= level - 1e-9)
    columns = [(i, worths[row]) for row in rows for i in all_images(problem, problem.points[row])]
    weights = [model.add_variable(lb=0) for _ in columns]
    trades = [model.add_variable(lb=0) for _ in slopes.limits]
    steep = slopes.steepness < np.inf
    short = model.add_variable(lb=0, ub=np.inf if steep else 0)
    model.add_linear_constraint(mathopt.fast_sum(weights) == 1)
    for k, sign in enumerate(slopes.signs.tolist()):
        gap = dot([image[k] for image, _ in columns], weights) - point[k]
        for way in (sign,) if sign else (1, -1):
            model.add_linear_constraint(way * (gap - dot(slopes.rules[:, k], trades)) <= short)
    worth = dot([worth for _, worth in columns], weights) - dot(slopes.limits, trades)
    return model, point, worth - (slopes.steepness if steep else 0.0) * short
