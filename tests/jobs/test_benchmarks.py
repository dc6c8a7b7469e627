import gzip
import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.efficiency import wording
from qcoe_desktop.analysis.efficiency.benchmarking import benchmark
from qcoe_desktop.model import standard
from qcoe_desktop.model.elements import Interval
from tests.support.cases import shared_file


def units(inputs, output, others=None, **more):
    inputs = np.array(inputs, dtype=float).reshape(len(output), -1)
    points = inputs if others is None else np.column_stack([inputs, others])
    names = [f"x{column}" for column in range(points.shape[1])]
    less = qcoe.Constraint("monotone", {"less_is_better": names[inputs.shape[1] :]})
    rows = tuple(f"U{row}" for row in range(len(points)))
    attributes, lower = tuple(map(qcoe.Attribute, names)), np.array(output, dtype=float)
    return qcoe.Project(attributes, rows, points, lower, constraints=(less,), **more)


def scores(found):
    return np.array([(u.output_efficiency, u.input_efficiency) for u in found.units], dtype=float).T


def least_inputs(inputs, output, others, steepness=None):
    """Each unit's own programme over the closed form of its level set."""
    found = []
    for x, y, z in zip(inputs, output, others, strict=True):
        keep = output >= y
        shift = (output[keep] - y)[:, None] / (steepness or np.inf)
        rows = np.block(
            [[-x[:, None], (inputs[keep] - shift).T], [0 * z[:, None], (-others[keep] - shift).T]]
        )
        costs, limits = np.eye(rows.shape[1])[0], [(None, None), *[(0, None)] * keep.sum()]
        found.append(linprog(costs, rows, np.append(0 * x, -z), [1 - costs], [1], limits).fun)
    return np.array(found)


def random_units(seed, count=25, outputs=0):
    random = np.random.default_rng(seed)
    inputs = (
        random.integers(2, 9, (count, 3)) if seed % 2 else 1 + random.lognormal(size=(count, 3))
    )
    output = (inputs.prod(axis=1) ** 0.3 * random.uniform(0.4, 1, count)).round(1)
    return inputs.astype(float), output, random.uniform(1, 5, (count, outputs)).round()


def check_against_programmes(seed, steepness, outputs):
    inputs, output, others = random_units(seed, outputs=outputs)
    project = standard.with_lipschitz(units(inputs, output, others), steepness)
    envelope = qcoe.solve(project)
    found, right = benchmark(envelope), least_inputs(inputs, output, others, steepness)
    assert scores(found)[0] == pytest.approx(output / envelope.values)
    assert scores(found)[1] == pytest.approx(np.where(right > 0, right, np.nan), 1e-7, nan_ok=True)
    for unit in (each for each in found.units if each.targets):
        rows, weights = [project.row_of[n] for n in unit.peers], np.array([*unit.peers.values()])
        shift = (output[rows] - unit.observed)[:, None] / (steepness or np.inf)
        signs, target = envelope.problem.slopes.signs, np.array([*unit.targets.values()])
        assert weights.sum() == pytest.approx(1)
        assert output[rows].min() >= unit.observed
        assert (weights @ (signs * project.points[rows] - shift) <= signs * target + 1e-7).all()


@pytest.mark.parametrize("outputs", [0, 2])
@pytest.mark.parametrize("steepness", [None, 4.0])
@pytest.mark.parametrize("seed", [0, 1])
def test_efficiencies_and_peers_match_an_independent_programme(seed, steepness, outputs):
    check_against_programmes(seed, steepness, outputs)


def test_a_hand_worked_unit_learns_from_a_mixture():
    envelope = qcoe.solve(units([[1, 3], [3, 1], [4, 4]], [10, 12, 6]))
    found = benchmark(envelope)
    unit = found.unit("U2")
    assert found.headline == '2 of 3 units define the frontier: "U0" and "U1"'
    assert (unit.output_efficiency, unit.input_efficiency) == pytest.approx((0.5, 0.5))
    assert unit.peers == pytest.approx({"U0": 0.5, "U1": 0.5})
    assert wording.target_rows(envelope, unit) == [("x0", "4", "2"), ("x1", "4", "2")]
    assert found.unit("U0").peers == {"U0": 1.0}


def test_costs_are_rated_against_the_work_done():
    table = units(np.empty((3, 0)), [0, 0, 0], [[10], [30], [15]], shape="quasiconvex")
    found = benchmark(replace(table, lower=np.empty(0), upper=np.array([4.0, 6.0, 8.0])))
    unit = found.unit("U2")
    assert (unit.value, unit.shortfall, unit.peers) == (6, 2, {"U1": 1.0})
    assert (unit.output_efficiency, unit.input_efficiency) == pytest.approx((0.75, 0.5))


def test_exchangeable_inputs_learn_from_mirror_images():
    project = units([[1, 3], [4, 4]], [10, 5])
    mirror = qcoe.Constraint("permutation", {"groups": [["x0"], ["x1"]]})
    both = replace(project, constraints=(*project.constraints, mirror))
    assert [scores(benchmark(each))[1, 1] for each in (project, both)] == pytest.approx([0.75, 0.5])


def test_where_a_ratio_would_mislead_there_is_a_word():
    inputs = [[2, 2], [3, 3], [4, 4], [-1, 9], [0, 0], [5, np.nan], [6, 6]]
    output = [5, 0, -1, 2, 1, 3, -np.inf]
    found = benchmark(units(inputs, output, intervals={("U5", "x1"): Interval()}))
    assert [(u.output_word, u.input_word) for u in found.units[1:]] == [
        ("zero output", "needs no inputs"),
        ("negative output", "needs no inputs"),
        ("", "negative input"),
        ("", "zero input"),
        ("unknown levels", "unknown levels"),
        ("not observed", "not observed"),
    ]
    assert [u.output_efficiency is None for u in found.units] == [0, 1, 1, 0, 0, 1, 1]
    assert found.unit("U2").shortfall == 6
    assert "U5" not in found.frontier


def test_levels_in_words_are_held_and_not_scaled():
    project = units([[2, 1], [4, 1]], [5, 5])
    worded = replace(project.attributes[1], levels={"no": 0, "yes": 1})
    unit = benchmark(replace(project, attributes=(project.attributes[0], worded))).unit("U1")
    assert unit.targets == pytest.approx({"x0": 2, "x1": 1})


def test_a_mistyped_unit_that_lifts_many_is_flagged():
    inputs = np.arange(1.0, 21.0)
    output = np.sqrt(inputs) * np.tile([1, 0.7], 10)
    assert not benchmark(units(inputs, output)).outliers
    output[2] *= 10
    found = benchmark(units(inputs, output))
    assert [(each.name, len(each.lifted)) for each in found.outliers] == [("U2", 17)]
    assert found.notes[0].startswith('"U2" alone')


def test_an_efficiency_is_rounded_up_but_never_to_the_whole():
    assert [*map(wording.efficiency, (0.501, 0.9996, 1.0))] == ["51%", "99.96%", "100%"]


def test_the_courts_lie_between_their_published_scores_and_the_free_disposal_hull():
    data = shared_file("data")
    output, judges = np.loadtxt(data / "colombia_courts/BC.dta").T
    lines = (data / "colombia_courts/RJ.out").read_text().partition("vrste  scale")[2].splitlines()
    published = np.array([line.split()[2] for line in lines[2:31]], dtype=float)
    hull = np.array([y / output[judges <= x].max() for x, y in zip(judges, output, strict=True)])
    ours = scores(benchmark(units(judges, output)))[0]
    assert (ours >= published - 0.0005).all()
    assert ours == pytest.approx(hull)  # with one input, mixtures add nothing


def test_the_schools_lie_between_their_published_scores_and_the_free_disposal_hull():
    data = shared_file("data")
    with gzip.open(data / "charnes1981/charnes1981.csv.gz", "rt") as file:
        table = np.loadtxt(file, delimiter=";", skiprows=1, usecols=range(1, 9))
    published = json.loads((data / "charnes1981/charnes.json").read_text())["input"]["vrs"]["eff"]
    inputs, outputs = table[:, :5], table[:, 5:]
    ours = scores(benchmark(units(inputs, outputs[:, 0], outputs[:, 1:])))[1]
    hull = [
        (inputs[(outputs >= y).all(axis=1)] / x).max(axis=1).min()
        for x, y in zip(inputs, outputs, strict=True)
    ]
    assert (ours >= np.array(published) - 1e-9).all()
    assert (ours <= np.array(hull) + 1e-9).all()
    assert ours == pytest.approx(least_inputs(inputs, outputs[:, 0], outputs[:, 1:]))
