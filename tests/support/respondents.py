"""Simulated decision makers who fit a project's assumptions, and small tables to put to them."""

from dataclasses import replace

import numpy as np

from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Pair
from tests.support.cases import shared_file
from tests.support.generate import REGISTRY, random_project
from tests.support.programmes import all_images


def table(rows, *answers, constraints=(), **others):
    """More is better in x and y (and z). An answer is "A>B", "A≥B" or "A=B"."""
    relations = {">": "strict", "≥": "weak", "=": "equal"}
    points = np.array(list(rows.values()), dtype=float)
    project = Project(
        attributes=tuple(map(Attribute, "xyz"[: points.shape[1]])),
        names=tuple(rows),
        points=points,
        constraints=(Constraint("monotone"), *constraints),
        **others,
    )
    return standard.with_pairs(project, [Pair(a, b, relations[sign]) for a, sign, b in answers])


def random_respondent(seed, most_rows=14):
    """A random project with no answers and no bounds, and worths that fit its assumptions.

    They are the least of a few planes, often with a flat top or in steps, and often tie.
    """
    random = np.random.default_rng([seed, 2])
    project = standard.with_pairs(random_project(seed, most_rows), [])
    project = replace(project, lower=[], upper=[])
    problem = build_problem(project, REGISTRY)
    allowed, points = problem.slopes, problem.points
    slopes = random.integers(-3, 4, (60, points.shape[1])).astype(float)
    slopes = np.where(allowed.signs == 0, slopes, np.abs(slopes) * allowed.signs)
    slopes = slopes[(slopes @ allowed.rules[allowed.limits == 0].T <= 0).all(axis=1)]
    slopes = slopes[: random.integers(1, 5)]
    worths = np.full(len(points), np.inf if len(slopes) else 0.0)
    for slope in slopes:
        heights = (points @ all_images(problem, slope).T).min(axis=1)
        worths = np.minimum(worths, heights - np.median(heights))
    if random.random() < 0.2:
        worths = np.minimum(worths, np.quantile(worths, 0.8))
    if allowed.is_cone and random.random() < 0.3:
        worths = np.floor(worths + 0.123456)
    shrink = min(
        1.0, allowed.steepness / (3 * points.shape[1]), 0.01 if allowed.limits.any() else 1
    )
    return project, np.round(worths, 9) * shrink


def with_worths(project, floors, ceilings):
    """The project with these bounds on worth, which for costs are mirrored."""
    if project.sign > 0:
        return replace(project, lower=floors, upper=ceilings)
    return replace(project, lower=-ceilings, upper=-floors)


def with_true_bounds(project, worths, random, share=0.5):
    """Bounds on about this share of the rows, of which some are exact."""
    slack = random.choice([0, 0.1, 0.6], (2, len(worths))) * (np.ptp(worths) or 1.0)
    slack[random.random(slack.shape) > share] = np.inf
    return with_worths(project, worths - slack[0], worths + slack[1])


def answered(project, worths, question, weak=False):
    """The project with a true answer added."""
    better, worse = sorted(question, key=lambda name: -worths[project.row_of[name]])
    tie = worths[project.row_of[better]] == worths[project.row_of[worse]]
    pair = Pair(better, worse, "weak" if weak else "equal" if tie else "strict")
    return standard.with_pairs(project, [*standard.pairs(project), pair])


def thierrys_cars(folder):
    """Arguments of `qcoe` for the real table of cars, with the ranking that its source states."""
    ranking = folder / "ranking.csv"
    ranking.write_text("better,worse\na11,a03\na03,a13\na13,a09\na09,a14\n", encoding="utf-8")
    cars = shared_file("data/thierry_cars/performanceTable.csv")
    return [str(cars), "--less-is-better", "g1,g2,g3", "--pairs", str(ranking)]
