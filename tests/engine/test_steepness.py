from dataclasses import replace

import numpy as np
import pytest

from qcoe_desktop import Monitor, Project
from qcoe_desktop.engine.algorithms.steepness import allowance, excess, smallest_steepness
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_plugins.backends.glop import Glop
from tests.support.generate import REGISTRY, random_project
from tests.support.plant import plant_with


def smallest(data):
    return smallest_steepness(build_problem(Project.from_dict(data), REGISTRY), Glop(), Monitor())


def test_a_worked_case():
    assert smallest(plant_with("alternatives", 2, "upper", value=45)) == pytest.approx(250)


def test_no_steepness_mends_a_pair_against_a_bound():
    assert smallest(plant_with("alternatives", 1, "upper", value=45)) is None


def test_bounds_that_a_constant_fits_need_no_slope():
    assert smallest(plant_with("alternatives", 1, "upper", value=70)) == 0


def test_the_steepness_found_fits_and_a_smaller_one_does_not():
    searched = 0
    for seed in range(100):
        problem = build_problem(random_project(seed), REGISTRY).with_steepness(4.0)
        problem = replace(problem, ceilings=Glop().solve(problem, Monitor()).worths + seed % 2 / 8)
        found = smallest_steepness(problem, Glop(), Monitor())
        at, below = (
            excess(problem, Glop().solve(problem.with_steepness(each), Monitor()).worths)
            for each in (found, found * (1 - 1e-5))
        )
        assert at <= allowance(problem), seed
        assert found <= 4 + 1e-7, seed
        assert found == 0 or below > 0, seed
        searched += bool(np.sign(found))
    assert searched > 40
