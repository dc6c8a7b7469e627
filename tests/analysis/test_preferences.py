"""Cycles and pairs against dominance, checked against a closure with every image listed."""

from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest
from scipy.optimize import linprog

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.analysis.preferences import mixtures
from qcoe_desktop.analysis.preferences.forced_ties import Order
from qcoe_desktop.analysis.preferences.mixtures import Mixtures
from qcoe_desktop.analysis.preferences.tie_warnings import preference_warnings
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.errors import Cancelled
from qcoe_desktop.model.standard import Pair, pairs, with_pairs
from tests.support.generate import REGISTRY, random_project

SPREAD = {"A": (3, 1), "B": (2, 2), "C": (1, 3), "D": (0, 4)}


def warnings_of(points, stated, *constraints, **keys):
    size = len(next(iter(points.values())))
    project = Project(
        tuple(Attribute(f"x{column}") for column in range(size)),
        tuple(points),
        np.array(list(points.values()), dtype=float),
        constraints=(Constraint("monotone"), *constraints),
        **keys,
    )
    project = with_pairs(project, [Pair(*pair) for pair in stated])
    return preference_warnings(project, build_problem(project, REGISTRY))


def test_a_cycle_is_named_with_its_effect():
    (found,) = warnings_of(SPREAD, ["AB", "CD", "BC", "CA"])
    assert (found.kind, found.rows, found.links) == ("cycle", (2, 0, 1), (3, 0, 2))
    assert found.message == (
        'These preferences go round in a circle: "C" is preferred to "A", "A" is preferred to "B" '
        'and "B" is preferred to "C". This forces a tie: all 3 get the highest guaranteed value '
        "of any."
    )


def test_a_pair_against_dominance_speaks_of_costs_when_values_are_costs():
    (found,) = warnings_of({"A": (1, 1), "B": (1, 2)}, ["AB"], shape="quasiconvex")
    assert found.message == (
        '"A" is preferred to "B", but "B" is at least as good as "A" on every attribute. '
        "This forces a tie: both get the lower guaranteed cost of the two."
    )


def test_stated_ties_are_no_fault_until_a_strict_pair_lies_inside():
    ties = [("A", "B", "equal"), ("B", "C", "equal"), ("C", "A", "weak")]
    assert warnings_of(SPREAD, ties) == []
    assert warnings_of({"A": (1, 1), "B": (1, 2)}, ties[:1]) == []
    (found,) = warnings_of(SPREAD, [*ties, ("A", "C", "strict")])
    assert (found.kind, found.links[0]) == ("cycle", 3)


def test_identical_rows_may_be_in_weak_order_but_not_in_strict_order():
    same = {"A": (1, 1), "B": (1, 1)}
    assert warnings_of(same, ["AB", "BA", "AA"]) == []
    assert "same attributes" in warnings_of(same, [("A", "B", "strict")])[0].message
    assert "itself" in warnings_of(same, [("A", "A", "strict")])[0].message


@pytest.mark.parametrize("relation", ["weak", "equal"])
def test_two_harmless_pairs_can_close_a_circle_through_dominance(relation):
    points = {"A": (5, 0), "B": (1, 6), "C": (0, 5), "D": (6, 1)}
    stated = [("A", "B", relation), ("C", "D", relation)]
    assert warnings_of(points, stated[:1]) == warnings_of(points, stated[1:]) == []
    (found,) = warnings_of(points, stated)
    assert (found.kind, sorted(found.rows)) == ("dominance", [0, 1, 2, 3])


def test_under_symmetry_an_even_row_dominates_an_uneven_one_despite_rounding():
    points = {"uneven": (0.2, 0.1), "even": (0.15, 0.15)}
    assert warnings_of(points, [("uneven", "even")]) == []
    symmetry = Constraint("permutation", {"groups": [["x0"], ["x1"]]})
    (found,) = warnings_of(points, [("uneven", "even")], symmetry)
    assert "given that attributes may exchange places" in found.message


def test_groups_are_matched_whole():
    symmetry = Constraint("permutation", {"groups": [["x0", "x1"], ["x2", "x3"]]})
    points = {"A": (1, 1, 5, 5), "crossed": (6, 2, 2, 6), "swapped": (6, 6, 2, 2)}
    (found,) = warnings_of(points, [("A", "crossed"), ("A", "swapped")], symmetry)
    assert found.rows == (0, 2)


def test_a_long_circle_is_cut_short_and_the_work_can_be_cancelled():
    count = 3000  # deeper than Python's stack
    points = {f"r{row}": (row, -row) for row in range(count)}
    (found,) = warnings_of(points, [(f"r{row}", f"r{(row + 1) % count}") for row in range(count)])
    assert len(found.rows) == len(found.links) == count
    assert "2,995 more steps lead back" in found.message
    project, monitor = random_project(1), Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        preference_warnings(project, build_problem(project, REGISTRY), monitor)


def listed_dominance(problem):
    """Dominance from its definition: every image listed, and a linear programme for each pair."""
    size, slopes = problem.points.shape[1], problem.slopes
    orders, grouped = [np.arange(size)], []
    for groups in problem.symmetries:
        orders = [np.arange(size) for _ in permutations(groups)]
        for order, moved in zip(orders, permutations(groups), strict=True):
            order[groups] = moved
        grouped = groups.ravel() if groups.shape[1] > 1 else []
    rules = slopes.rules[(slopes.limits == 0) & ~slopes.rules[:, grouped].any(axis=1)]
    box = [(-1 if sign <= 0 else 0, 1 if sign >= 0 else 0) for sign in slopes.signs]

    def reaches(point, images):
        gains = point - images
        if not len(rules) and len(images) == 1:
            return (np.array(box) * gains.T).min() >= 0
        # Is there an allowed slope along which every image lies above the point?
        left = np.block([[gains, -np.ones((len(gains), 1))], [rules, np.zeros((len(rules), 1))]])
        cost = np.append(np.zeros(size), 1)
        return linprog(cost, left, np.zeros(len(left)), bounds=[*box, (None, None)]).fun > -1e-9

    found = np.eye(len(problem.points), dtype=bool)
    for a, b in zip(*np.nonzero(~found), strict=True):
        images = problem.points[b][np.array(orders)]
        choices = images[:, None] if len(grouped) else [images]
        found[a, b] = any(reaches(problem.points[a], each) for each in choices)
    return found


def closure(edges):
    reach = edges | np.eye(len(edges), dtype=bool)
    for middle in range(len(reach)):
        reach |= reach[:, middle, None] & reach[middle]
    return reach


@pytest.mark.filterwarnings("ignore::qcoe_desktop.FlatSlopeWarning")  # random rules may flatten
@pytest.mark.parametrize("seed", range(90))
def test_warnings_agree_with_brute_force_and_their_ties_show_in_the_envelope(seed):
    project, random = random_project(seed, most_rows=7), np.random.default_rng([seed, 5])
    count = len(project.names)
    more = [Pair(*random.choice(project.names, 2).tolist()) for _ in range(count // 2)]
    project = with_pairs(project, pairs(project) + more)
    problem, stated = build_problem(project, REGISTRY), pairs(project)
    links, dominates = problem.links, listed_dominance(problem)
    everyone = np.indices((count, count)).reshape(2, -1)
    assert (Order.of(problem, np.arange(count)).dominates(*everyone) == dominates.ravel()).all()

    meant = dominates & dominates.T
    for link in range(len(links)):
        meant[links.better[link], links.worse[link]] |= (
            stated[links.items[link]].relation == "equal"
        )
    meant = closure(meant)
    one_way = links.strict | ~meant[links.better, links.worse]
    against = one_way & dominates[links.worse, links.better]
    expected = [{a, b} for a, b in zip(links.better[against], links.worse[against], strict=True)]
    rest = links.subset(~against)
    edges = dominates.copy()
    edges[rest.better, rest.worse] = True
    for tie in np.unique(closure(edges) & closure(edges).T, axis=0):
        inside = rest.subset(tie[rest.better] & tie[rest.worse])
        rows = {*inside.better, *inside.worse}
        if inside.strict.any() or not all(meant[a, b] for a, b in product(rows, rows)):
            expected.append(rows)

    found = preference_warnings(project, problem)
    assert sorted(sorted(each.rows) for each in found) == sorted(map(sorted, expected))
    worths = qcoe.solve(project, "glop", registry=REGISTRY).solution.worths
    for warning in found:
        assert worths[list(warning.rows)] == pytest.approx(worths[warning.rows[0]], abs=1e-6)
        circle = links.subset(np.array(warning.links))
        assert dominates[circle.worse, np.roll(circle.better, -1)].all()
        assert warning.kind == "dominance" or (circle.worse == np.roll(circle.better, -1)).all()


@pytest.mark.parametrize("seed", range(8))
def test_dominance_follows_several_slope_rules_at_once(seed):
    random = np.random.default_rng(seed)
    names = [f"x{column}" for column in range(4)]
    rules = []
    for first, second in (random.choice(names, 2, replace=False).tolist() for _ in range(3)):
        rules.append({"first": first, "a": 1, "second": second, "b": -2})
        rules.append({"first": first, "a": -3, "second": second, "b": 1})
    project = Project(
        tuple(map(Attribute, names)),
        tuple("ABCDEFGHI"),
        random.integers(0, 6, (9, 4)).astype(float),
        constraints=(Constraint("monotone"), Constraint("slope_rules", {"rules": rules})),
    )
    problem = build_problem(project, REGISTRY)
    found = Order.of(problem, np.arange(9)).dominates(*np.indices((9, 9)).reshape(2, -1))
    assert (found == listed_dominance(problem).ravel()).all()
    plain = build_problem(replace(project, constraints=project.constraints[:1]), REGISTRY)
    assert found.sum() > listed_dominance(plain).sum()


@pytest.mark.parametrize("way", [1, -1])
def test_among_scenarios_a_row_matches_another_if_all_its_worst_sums_do(way):
    random, names = np.random.default_rng(0), [f"x{column}" for column in range(6)]
    points = random.integers(0, 4, (25, 6))
    project = Project(
        attributes=tuple(map(Attribute, names)),
        names=tuple(f"row {row}" for row in range(25)),
        points=points,
        constraints=(
            Constraint("monotone", {"less_is_better": names * (way < 0)}),
            Constraint("permutation", {"groups": [[name] for name in names]}),
        ),
    )
    mixtures = Mixtures(build_problem(project, REGISTRY), Monitor())
    found = [[mixtures.matches(row, 1 << other) for other in range(25)] for row in range(25)]
    sums = np.cumsum(np.sort(way * points), axis=1)
    assert found == (sums[:, None] >= sums).all(axis=2).tolist()


def test_among_a_thousand_scenarios_dominance_is_by_the_means_of_the_worst():
    names = [f"s{at}" for at in range(1000)]
    risky = np.random.default_rng(0).normal(size=1000)
    project = Project(
        tuple(map(Attribute, names)),
        ("risky", "calm", "rich but riskier"),
        [risky, risky.mean() + (risky[::-1] - risky.mean()) / 2, 3 * risky + 1],
        constraints=(
            Constraint("monotone"),
            Constraint("permutation", {"groups": [[name] for name in names]}),
        ),
    )
    order = Order.of(build_problem(project, REGISTRY), np.arange(3))
    found = order.dominates(*np.indices((3, 3)).reshape(2, -1)).reshape(3, 3)
    assert np.argwhere(found & ~np.eye(3, dtype=bool)).tolist() == [[1, 0]]


@pytest.mark.parametrize("seed", range(12))
def test_mixtures_of_wide_rows_are_matched_as_when_every_part_is_taken_in(seed, monkeypatch):
    random, names = np.random.default_rng(seed), [f"s{at}" for at in range(70)]
    points = random.normal(size=(9, 70)).round(seed % 3) * random.uniform(0.3, 2, (9, 1))
    points[5:] = random.dirichlet(np.ones(3), 4) @ points[:3] + [[0], [0.1], [-0.01], [-0.3]]
    exchanged = Constraint("permutation", {"groups": [[name] for name in names[seed % 2 * 5 :]]})
    directed = Constraint("monotone", {"less_is_better": names if seed % 5 == 4 else []})
    constraints = [(directed, exchanged), (directed,), (exchanged,)][seed % 4 % 3]
    project = Project(
        tuple(map(Attribute, names)), tuple("ABCDEFGHI"), points, constraints=constraints
    )

    def matched():
        found = mixtures.Mixtures(build_problem(project, REGISTRY), qcoe.Monitor())
        return [found.matches(row, bits & ~(1 << row)) for bits in (7, 30, 511) for row in range(9)]

    by_rays = matched()
    monkeypatch.setattr(mixtures, "_WIDE", 1000)
    assert by_rays == matched() and any(by_rays) and not all(by_rays)
