"""The stored files that must always open. Between them they hold all that a file can.

None is ever edited. When the format gains something, add a file that holds it.
"""

import json
from dataclasses import MISSING, fields, is_dataclass

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.engine.constraints.fields import Choice, Table
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.model import annotations, checks, elements, migrations, storage
from tests.support.cases import STORED, finished

CONTENTS = {name: json.loads(path.read_bytes()) for name, path in STORED.items()}


def in_numbers(data):
    """A file's contents as they are saved, with each word in a cell as its number."""

    def cell(entry, levels):
        if isinstance(entry, dict):
            return {key: cell(end, levels) for key, end in entry.items()}
        return levels.get(entry, entry)

    levels = [each.get("levels", {}) for each in data["attributes"]]
    rows = [row | {"at": list(map(cell, row["at"], levels))} for row in data["alternatives"]]
    return data | {"alternatives": rows}


@pytest.mark.parametrize("name", STORED)
def test_it_opens_and_nothing_is_lost_by_saving(name):
    project = qcoe.load(STORED[name])
    saved = storage.dumps(project)
    assert json.loads(saved) == in_numbers(CONTENTS[name])
    assert storage.loads(saved) == project


def test_there_is_a_file_of_each_version():
    assert {each["version"] for each in CONTENTS.values()} == {*range(1, migrations.VERSION + 1)}


def test_every_key_and_choice_that_the_reader_knows_is_stored(monkeypatch):
    known, seen, record, choice = set(), set(), checks.record, checks.choice
    own = {
        each["name"]
        for data in CONTENTS.values()
        for each in (*data["attributes"], *data["alternatives"])
    } | {w for data in CONTENTS.values() for a in data["attributes"] for w in a.get("levels", ())}

    def note(allowed, given):
        if own.isdisjoint(allowed):
            known.update((tuple(allowed), each) for each in allowed)
            seen.update((tuple(allowed), each) for each in given)

    def noting_record(value, place, required, optional=()):
        note([*required, *optional], value)
        return record(value, place, required, optional)

    def noting_choice(value, choices, *rest):
        note(choices, [value])
        return choice(value, choices, *rest)

    monkeypatch.setattr(checks, "record", noting_record)
    monkeypatch.setattr(checks, "choice", noting_choice)
    for data in CONTENTS.values():
        qcoe.Project.from_dict(data)
    assert len(known) > 70
    assert known - seen == set()


def test_every_field_of_a_project_and_of_its_parts_is_stored():
    def is_set(record, field):
        value = getattr(record, field.name)
        if isinstance(value, np.ndarray):
            return np.isfinite(value).any()
        default = field.default if field.default_factory is MISSING else field.default_factory()
        return value != default

    def set_in(record):
        for field in fields(record):
            if is_set(record, field):
                yield type(record), field.name
            value = getattr(record, field.name)
            for part in filter(is_dataclass, value if isinstance(value, tuple) else [value]):
                yield from set_in(part)

    projects = [qcoe.load(path) for path in STORED.values()]
    records = [*projects, *(pair for each in projects for pair in qcoe.pairs(each))]
    kinds = {qcoe.Project, qcoe.Pair, qcoe.PlanRequest}
    kinds |= {e for e in (*vars(annotations).values(), *vars(elements).values()) if is_dataclass(e)}
    wanted = {(kind, field.name) for kind in kinds for field in fields(kind)}
    missing = wanted - {each for record in records for each in set_in(record)}
    assert missing == {(qcoe.Project, "viewer")}  # which is not saved


@pytest.mark.parametrize("kind", default_registry().constraint_types.values(), ids=lambda k: k.name)
def test_every_key_and_choice_of_a_shipped_constraint_is_stored(kind):
    def check(declared, entries):
        for field in declared:
            values = [entry[field.key] for entry in entries if field.key in entry]
            assert values, field.key
            if isinstance(field, Choice):
                assert set(values) == set(field.choices)
            elif isinstance(field, Table):
                check(field.columns, [row for rows in values for row in rows])

    stored = [
        e for data in CONTENTS.values() for e in data["constraints"] if e["type"] == kind.name
    ]
    assert stored
    check(kind.fields, stored)


def test_the_file_with_everything_means_what_it_did():
    project = finished(qcoe.load(STORED["version-2-all"]))
    assert [project.names[row] for row in project.on_offer] == ["North", "East", "South"]
    assert [project.cell_text(1, 1), project.cell_text(3, 2)] == ["at least fair", "at most 150"]
    found = qcoe.group(project)
    assert found.people == ("finance", "staff", "board", "not listed")
    north, east = (qcoe.solve(qcoe.as_seen_by(project, "finance")).values[row] for row in (0, 1))
    assert east >= north >= 50
    assert found.values[1] < north


def test_the_benchmark_means_what_it_did():
    """Town has more of everything than Quay, and so could send Quay's 12."""
    project = qcoe.load(STORED["version-2-benchmark"])
    assert (qcoe.job_of(project), qcoe.solve(project).values.tolist()) == (
        "benchmark",
        [10, 12, 12],
    )


def test_the_allocation_means_what_it_did():
    """Two thirds of rice would be best. At its 60%, a wet year is the worse: 1.2 − 2 × millet."""
    found = qcoe.best_mix(qcoe.solve(qcoe.load(STORED["version-2-allocate"])))
    assert found.value == pytest.approx(1.2 - 2 * 0.3)
    assert found.shares == pytest.approx({"Millet": 0.3, "Rice": 0.6, "Fallow": 0.1})
