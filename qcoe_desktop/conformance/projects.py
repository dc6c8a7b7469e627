"""Seeded, generated projects that mix every kind of assumption with awkward data."""

import numpy as np

from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.plugin import (
    AttributeName,
    ConstraintType,
    Contribution,
    Floats,
    Number,
    Settings,
    SlopeRule,
    Table,
    hookimpl,
)

LAYOUTS = ("uniform", "ratings", "duplicates", "collinear", "skewed")


class SlopeRules(ConstraintType):
    """slope[first] · a + slope[second] · b ≤ limit: the most general restriction."""

    name = "slope_rules"
    title = "Slope rules"
    summary = "Some slopes are limited."
    fields = (
        Table(
            "rules",
            "Rules",
            columns=(
                AttributeName("first", "First", required=True),
                Number("a", "Times", required=True),
                AttributeName("second", "Second", required=True),
                Number("b", "Times", required=True),
                Number("limit", "At most", minimum=0, default=0.0),
            ),
        ),
    )

    def contribute(self, settings: Settings, project: Project) -> Contribution:
        rules = [
            SlopeRule({rule["second"]: rule["b"], rule["first"]: rule["a"]}, rule["limit"])
            for rule in settings["rules"]
        ]
        return Contribution(slope_rules=rules)


class OutsidePlugin:
    """The plugin that `random_project` needs for its slope rules."""

    @hookimpl
    def qcoe_constraint_types(self) -> list[ConstraintType]:
        return [SlopeRules()]


def random_points(random: np.random.Generator, layout: str, rows: int, size: int) -> Floats:
    if layout == "ratings":
        return random.integers(1, 5, (rows, size)).astype(float)
    if layout == "collinear":
        steps = np.outer(random.integers(0, 9, rows) / 4, random.integers(-2, 3, size))
        return np.asarray(2 + steps, dtype=float)
    if layout == "skewed":
        return np.round(random.lognormal(0, 2, (rows, size)), 3)
    points = np.round(random.uniform(0, 5, (rows, size)), 3)
    if layout == "duplicates":
        points = points[random.integers(0, max(1, rows // 2), rows)]
        points[:, -1] = 1.5
    return points


def random_project(seed: int, most_rows: int = 14, rules: bool = True) -> Project:
    """Any shape, directions, symmetry, links and slope rules, with or without a steepest change."""
    random = np.random.default_rng(seed)
    groups, width = [(0, 0), (0, 0), (0, 0), (2, 1), (3, 1), (2, 2), (3, 2)][random.integers(7)]
    size = groups * width + int(random.integers(0, 2) if groups else random.integers(1, 5))
    rows = int(random.integers(1, most_rows + 1))
    columns = [f"x{column}" for column in range(size)]
    names = [f"a{row}" for row in range(rows)]
    ways = random.choice(["more", "more", "more", "less", "free"], size)
    scales = random.choice([1.0, 1.0, 0.5, 7.0], size)
    places = random.permutation(size)[: groups * width].reshape(groups, width)
    if groups:
        ways[places], scales[places] = ways[places[0]], scales[places[0]]
    points = random_points(random, LAYOUTS[random.integers(len(LAYOUTS))], rows, size)
    bounds = np.round(random.uniform(0, 6, rows), random.choice([0, 3]))
    bounds[1:][random.random(rows - 1) < 0.3] = np.nan

    def named(way: str) -> list[str]:
        return [column for column, each in zip(columns, ways, strict=True) if each == way]

    pairs = [
        {"better": names[a], "worse": names[b], "relation": str(relation)}
        for a, b, relation in zip(
            *random.integers(0, rows, (2, rows // 2)),
            random.choice(["weak", "weak", "strict", "equal"], rows // 2),
            strict=True,
        )
    ]
    constraints = [
        Constraint("non_monotone", {"attributes": named("free")}),
        Constraint("monotone", {"less_is_better": named("less")}),
        Constraint("ranking", {"pairs": pairs}),
    ]
    if random.random() < 0.65:
        constant = float(random.choice([0, 0.3, 1, 3, 3, 10, 300]))
        constraints.append(Constraint("lipschitz", {"constant": constant}))
    if groups:
        listed = [[columns[place] for place in group] for group in places]
        constraints.append(Constraint("permutation", {"groups": listed}))
    if rules and random.random() < 0.3:
        first, second = (str(name) for name in random.choice(columns, 2))
        a, b, limit = [(1, -2, 0), (-1, 3, 0), (1, 0, 0.5), (-1, 1, 2)][random.integers(4)]
        rule = {"first": first, "a": a, "second": second, "b": b, "limit": limit}
        constraints.append(Constraint("slope_rules", {"rules": [rule]}))
    costs = random.random() < 0.25
    stated = np.nan_to_num(bounds, nan=np.inf if costs else -np.inf)
    return Project(
        attributes=tuple(map(Attribute, columns, scales.tolist())),
        names=tuple(names),
        points=points,
        constraints=tuple(constraints),
        shape="quasiconvex" if costs else "quasiconcave",
        lower=np.empty(0) if costs else stated,
        upper=stated if costs else np.empty(0),
    )


def probe_points(project: Project, seed: int, count: int = 8) -> Floats:
    """Points near the data: mixtures of two rows, half of them moved a little."""
    random = np.random.default_rng([seed, 1])
    first, second = project.points[random.integers(0, len(project.names), (2, count))]
    points: Floats = (first + second) / 2
    points[::2] += np.round(random.normal(0, 0.7, points[::2].shape), 3)
    return points
