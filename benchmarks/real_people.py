"""The estimate against real people's answers, which are not part of the project.

`swiss_routes`: Axhausen, Hess, König, Abay, Bates and Bierlaire, Transport Policy 15(3), 2008.
`budget_choices`: Choi, Fisman, Gale and Kariv, American Economic Review 97(5), 2007.
"""

import csv
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path

import numpy as np

from benchmarks.timing import table
from qcoe_desktop import Attribute, Constraint, Pair, Project, advise, with_pairs
from qcoe_desktop.model.arrays import Floats

#: What a logit for each traveller scores: the share of answers foreseen, and the Brier score.
LOGIT = (0.775, 0.168)
#: A project with the answers to learn from, and the answers that were held back.
Case = tuple[Project, list[Pair]]


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def travellers(folder: Path) -> Iterator[Case]:
    """Each one's own routes, with their first six answers; the last three are held back."""
    routes = {row.pop("name"): row for row in _rows(folder / "alternatives.csv")}
    columns = list(next(iter(routes.values())))
    for _, rows in groupby(_rows(folder / "answers.csv"), lambda row: row["person"]):
        answers = [Pair(row["better"], row["worse"], "strict") for row in rows]
        # By name, since the order of the answers would put each winner first.
        names = sorted({name for each in answers for name in (each.better, each.worse)})
        project = Project(
            attributes=tuple(map(Attribute, columns)),
            names=tuple(names),
            points=np.array([list(routes[name].values()) for name in names], dtype=float),
            constraints=(Constraint("monotone", {"less_is_better": columns}),),
        )
        yield with_pairs(project, answers[:6]), answers[6:]


def investors(folder: Path) -> Iterator[Case]:
    """Each one's 50 bundles. A bundle beats those that cost under 99% at its round's prices.

    Every tenth of these answers is held back.
    """
    for _, group in groupby(_rows(folder / "rounds.csv"), lambda row: row["person"]):
        rows = list(group)
        names = [row["name"] for row in rows]
        numbers = np.array([[row[k] for k in ("x", "y", "xmax", "ymax")] for row in rows], float)
        cheaper = np.argwhere((1 / numbers[:, 2:]) @ numbers[:, :2].T < 0.99).tolist()
        answers = [Pair(names[a], names[b], "strict") for a, b in cheaper if a != b]
        groups = Constraint("permutation", {"groups": [["x"], ["y"]]})
        project = Project(
            attributes=(Attribute("x"), Attribute("y")),
            names=tuple(names),
            points=numbers[:, :2],
            constraints=(Constraint("monotone"), groups),
        )
        yield with_pairs(project, [a for at, a in enumerate(answers) if at % 10]), answers[::10]


def foreseen(cases: Iterator[Case]) -> Floats:
    """The chance that was given to each answer held back."""
    chances: list[float] = []
    for project, held in cases:
        advice = advise(project)
        chances += (advice.prefers(each.better, each.worse) for each in held)
    return np.array(chances)


def check(data: Path, people: int | None) -> bool:
    if not (data / "swiss_routes").is_dir():
        print(f"Real people's answers were not tried: {data} does not hold them.\n")
        return True
    lines, scores = [], []
    for name, cases in (("swiss_routes", travellers), ("budget_choices", investors)):
        chances = foreseen(islice(cases(data / name), people))
        right, brier = (np.sign(chances - 0.5).mean() + 1) / 2, ((1 - chances) ** 2).mean()
        scores.append((right, brier))
        lines.append([name, f"{len(chances):,}", f"{right:.1%}", f"{brier:.3f}"])
    print(table(["Real people", "Answers held back", "Foreseen", "Brier score"], lines))
    return bool(scores[0][0] >= LOGIT[0] and scores[0][1] <= LOGIT[1])
