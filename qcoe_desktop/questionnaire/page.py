"""The questionnaire: one HTML file that needs no server and no network."""

import base64
import hashlib
from dataclasses import replace
from typing import Any

import numpy as np

from qcoe_desktop.analysis.advice.advising import estimator_for
from qcoe_desktop.analysis.advice.batches import telling_pairs
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model import files, limits
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.readable import readable_cell
from qcoe_desktop.model.wording import amount
from qcoe_desktop.questionnaire.fingerprints import columns_mark, fingerprint, row_mark
from qcoe_resources import FOLDER

QUESTIONS = 20
#: One question in so many is a repeat, by which a person's slips can be judged.
_REPEATED = 7
#: More exchangeable outcomes than this are summed up, and not listed.
_MOST_OUTCOMES = 6
_SUMMARY = {"Lowest": 0, "Low (1 in 10)": 0.1, "Middle": 0.5, "High (1 in 10)": 0.9, "Highest": 1}


def write_questionnaire(
    project: Project,
    path: files.PathLike,
    *,
    questions: int = QUESTIONS,
    names: bool = True,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
) -> int:
    """Write a questionnaire, and return how many questions it has: at most `questions`.

    It holds the title and the rows asked about, and nothing else: no answer, bound or note, and
    without `names` no alternative's name. Nor does the choice of questions depend on those.
    """
    if not 1 <= questions <= limits.QUESTIONS:
        cure = f"Use 1 to {limits.QUESTIONS}."
        raise InputError(f"a questionnaire cannot have {questions:,}", "questions", cure)
    registry, monitor = registry or default_registry(), monitor or Monitor()
    problem = build_problem(project, registry)
    asked = _questions(project, problem, questions, Solver(registry), monitor)
    rows = sorted({row for pair in asked for row in pair})
    labels, cells = _cells(project, problem, rows)
    data: dict[str, Any] = {
        "title": project.title,
        "columns": columns_mark(project),
        "labels": labels,
        "rows": [
            {
                "name": project.names[row] if names else "",
                "key": fingerprint(project.names[row]),
                "mark": row_mark(project, row),
                "cells": shown,
            }
            for row, shown in zip(rows, cells, strict=True)
        ],
        "questions": [[rows.index(left), rows.index(right)] for left, right in asked],
    }
    files.write_bytes(path, _rendered(data | {"id": fingerprint(data)}))
    return len(asked)


def _questions(
    project: Project, problem: Problem, count: int, solver: Solver, monitor: Monitor
) -> list[tuple[int, int]]:
    """In a mixed order and on mixed sides. The first few come again at the end, turned round."""
    nothing = np.full(len(problem.points), np.inf)
    links = problem.links.subset(np.arange(0))
    problem = replace(problem, floors=-nothing, ceilings=nothing, links=links)
    belief = estimator_for(project, problem, solver, monitor).weigh(links, monitor)
    pairs = telling_pairs(belief, count - count // _REPEATED)
    if not pairs:
        cure = "Add an alternative that is better than the others in something."
        raise InputError("the assumptions leave nothing to ask", "alternatives", cure)
    random, repeats = np.random.default_rng(0), min(count // _REPEATED, (len(pairs) + 1) // 4)
    pairs = [(a, b) if random.random() < 0.5 else (b, a) for a, b in pairs]
    again, rest = pairs[:repeats], pairs[repeats:]
    mixed = [rest[at] for at in random.permutation(len(rest)).tolist()]
    return [*again, *mixed, *((b, a) for a, b in again)]


def _cells(
    project: Project, problem: Problem, rows: list[int]
) -> tuple[list[str], list[list[str]]]:
    """The lines' labels, and each row's text on them."""
    outcomes = [each[:, 0] for each in problem.symmetries if each.shape[1] == 1]
    outcomes = [each for each in outcomes if len(each) > _MOST_OUTCOMES]
    outcomes = [each for each in outcomes if np.isfinite(project.points[rows][:, each]).all()]
    lines: list[tuple[str, str, list[str]]] = []
    for columns in outcomes:
        unit, levels = project.attributes[columns[0]].unit, project.points[rows][:, columns]
        figures = {f"Mean of {len(columns)} outcomes": levels.mean(axis=1)}
        figures |= {label: np.quantile(levels, share, axis=1) for label, share in _SUMMARY.items()}
        lines += [(label, unit, [amount(x, 3) for x in each]) for label, each in figures.items()]
    for column in np.setdiff1d(np.arange(len(project.attributes)), np.concatenate([[], *outcomes])):
        attribute = project.attributes[column]
        texts = [readable_cell(project, row, column) for row in rows]
        lines.append((attribute.name, attribute.unit, texts))
    labels = [f"{name} ({unit})" if unit else name for name, unit, _ in lines]
    return labels, [list(each) for each in zip(*(texts for *_, texts in lines), strict=True)]


def _rendered(data: dict[str, Any]) -> bytes:
    import jinja2  # here, as the window loads this module before it shows

    folder = FOLDER / "templates"
    script, style, page = (
        (folder / f"questionnaire.{kind}").read_text(encoding="utf-8")
        for kind in ("js", "css", "html")
    )
    # The page's policy lets just this script run, whatever the users' text holds.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode("ascii")
    template = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined).from_string(
        page
    )
    return template.render(data=data, script=script, style=style, digest=digest).encode()
