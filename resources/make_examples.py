"""Writes the example projects. All their numbers are generated, from fixed seeds.

Run from the project's root: python -m resources.make_examples
"""

from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase

import numpy as np

from benchmarks.experiment import experiment
from qcoe_desktop import Attribute, Constraint, Project, save
from qcoe_desktop.analysis.allocation.scenarios import as_scenarios
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
from qcoe_desktop.model.annotations import MixLimits
from qcoe_desktop.model.standard import Pair

FOLDER = Path(__file__).parent / "qcoe_resources" / "examples"


def production() -> Project:
    # The true function's slope reaches 5.15 on its box, so 5.2 keeps the envelope below it.
    project = experiment(40, pairs=60, lipschitz=5.2, seed=3)
    names = {name: f"Plant {name[1:]}" for name in project.names}
    pairs = (Pair(names[each.better], names[each.worse]) for each in standard.pairs(project))
    return replace(
        standard.with_pairs(project, dict.fromkeys(pairs)),
        title="Production from capital and labour",
        description="Generated example. Forty plants follow the Cobb–Douglas function "
        "0.1 · capital^0.5 · labour^1.5. Only a lower bound on each plant's output and some "
        "comparisons are known.",
        value_name="output",
        job="choose",
        attributes=(Attribute("capital"), Attribute("labour")),
        names=tuple(names.values()),
        points=project.points.round(2),
        lower=np.floor(project.lower.clip(0) * 100) / 100,
    )


def offices() -> Project:
    table = {
        "Harbour Point": (5200, 420, 18),
        "Old Mill": (3100, 380, 41),
        "Station Square": (4600, 300, 12),
        "Parkside": (3900, 400, 24),
        "North Campus": (3400, 520, 48),
        "Canal Works": (3600, 310, 27),
        "Market Hall": (5600, 540, 22),
        "Ring Road": (2700, 260, 38),
    }
    project = Project(
        title="Choosing an office from rankings alone",
        job="choose",
        description="Generated example. Eight invented offices, no scores, and five answers "
        "to “which do you prefer?”.",
        attributes=(
            Attribute("rent", unit="€ a month"),
            Attribute("floor area", unit="m²"),
            Attribute("commute", unit="min"),
        ),
        names=tuple(table),
        points=np.array(list(table.values()), dtype=float),
        constraints=(Constraint("monotone", {"less_is_better": ["rent", "commute"]}),),
    )
    answers = [
        ("Parkside", "Harbour Point"),
        ("Harbour Point", "Canal Works"),
        ("Station Square", "Old Mill"),
        ("Canal Works", "Ring Road"),
        ("Old Mill", "North Campus"),
    ]
    pairs = [Pair(better, worse, "strict") for better, worse in answers]
    return with_reference_rows(standard.with_pairs(project, pairs))


def clinics() -> Project:
    random = np.random.default_rng(10)
    staff = (random.uniform(0.6, 1.5, (22, 1)) * random.uniform((5, 9), (13, 27), (22, 2))).round()
    visits = 1500 * staff[:, 0] ** 0.5 * staff[:, 1] ** 0.35 * np.exp(-random.exponential(0.3, 22))
    return Project(
        title="Benchmarking clinics",
        description="Generated example. Twenty-two invented clinics, with their staff and the "
        "visits that they handled in a year.",
        value_name="visits",
        job="benchmark",
        attributes=(Attribute("doctors", 10.0), Attribute("nurses", 20.0)),
        names=tuple(f"Clinic {letter}" for letter in ascii_uppercase[:22]),
        points=staff,
        lower=visits.round(-1),
        constraints=(Constraint("monotone"),),
    )


def funds() -> Project:
    # Each fund's average, and its response to shares, to interest rates and to its own luck.
    kinds = {
        "World shares": (0.85, 3.8, 0.0, 0.8),
        "Small companies": (1.0, 4.6, 0.2, 2.0),
        "Emerging markets": (0.9, 4.2, 0.0, 3.0),
        "Dividend shares": (0.7, 2.6, 0.4, 1.1),
        "Property": (0.6, 2.4, 1.3, 2.0),
        "High-yield bonds": (0.5, 1.4, 0.5, 0.7),
        "Company bonds": (0.35, 0.4, 1.1, 0.4),
        "Government bonds": (0.25, -0.4, 1.4, 0.2),
        "Gold": (0.45, -0.5, 0.8, 3.6),
        "Commodities": (0.3, 1.5, -1.0, 3.8),
    }
    random, months = np.random.default_rng(2), 60
    average, shares, rates, own = np.array(list(kinds.values())).T[..., None]
    moves = shares * random.standard_t(8, months) + rates * random.normal(size=months)
    moves += own * random.normal(size=moves.shape)
    project = Project(
        title="Mixing funds over sixty months",
        description="Generated example. The returns of ten invented funds in sixty equally likely "
        "months. They are not market data. No fund may take more than 40%.",
        value_name="sure return",
        attributes=tuple(Attribute(f"month {month + 1}", unit="%") for month in range(months)),
        names=tuple(kinds),
        points=(average + moves - moves.mean(axis=1, keepdims=True)).round(1) + 0.0,
        mix=MixLimits(at_most=0.4),
    )
    return as_scenarios(project)


def portfolio() -> Project:
    random = np.random.default_rng(11)
    scenarios = ["boom", "steady", "inflation", "slump"]
    returns = (4 + random.normal(0, 1, (12, 4)) * np.linspace(1.5, 7, 12)[:, None]).round(1)
    equivalent = -8 * np.log(np.exp(-returns / 8).mean(axis=1))
    lower = np.floor((equivalent - random.exponential(0.3, 12)) * 10) / 10
    lower[1::3] = -np.inf
    names = tuple(f"Portfolio {letter}" for letter in "ABCDEFGHIJKL")
    project = Project(
        title="Portfolios over four equally likely scenarios",
        description="Generated example. Each row is a portfolio's return in four scenarios. They "
        "are equally likely, so their order does not matter. Some portfolios are known to be "
        "worth at least a certain sure return.",
        value_name="sure return",
        job="choose",
        attributes=tuple(Attribute(name, unit="%") for name in scenarios),
        names=names,
        points=returns,
        lower=lower,
        constraints=(
            Constraint("monotone"),
            Constraint("lipschitz", {"constant": 1.0}),
            Constraint("permutation", {"groups": [[name] for name in scenarios]}),
        ),
    )
    order = np.argsort(-equivalent)
    return standard.with_pairs(
        project, [Pair(names[order[place]], names[order[place + 2]]) for place in (0, 3, 5, 8)]
    )


def greenhouse() -> Project:
    random = np.random.default_rng(5)
    points = random.uniform((14, 40), (34, 90), (24, 2)).round(0)
    crop = 9 * np.exp(-(((points - (24, 68)) / (11, 32)) ** 2).sum(axis=1))
    return Project(
        title="Greenhouse climate, best in the middle",
        description="Generated example. Too cold, too hot, too dry and too damp all cost crop, "
        "so neither attribute has a direction.",
        value_name="crop",
        job="choose",
        attributes=(Attribute("temperature", 10.0, "°C"), Attribute("humidity", 30.0, "%")),
        names=tuple(f"Trial {row + 1}" for row in range(24)),
        points=points,
        lower=np.floor((crop - random.exponential(0.4, 24)).clip(0) * 10) / 10,
        constraints=(Constraint("non_monotone"), Constraint("lipschitz", {"constant": 11.0})),
    )


if __name__ == "__main__":
    for make in (production, offices, clinics, funds, portfolio, greenhouse):
        save(make(), FOLDER / f"{make.__name__}.qcoe")
