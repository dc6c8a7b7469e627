"""Whatever a project file holds, the result is an envelope or an `InputError`."""

import json
import random
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

import qcoe_desktop as qcoe
from benchmarks.simulated_replies import reply_text
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.engine.assumptions import assumptions
from qcoe_desktop.engine.editing.offers import answers_about
from qcoe_desktop.engine.editing.table_edits import in_step, with_cells, with_names
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import limits, people, storage
from qcoe_desktop.questionnaire.replies import replies_in
from qcoe_resources import EXAMPLES
from tests.support.cases import STORED, finished
from tests.support.damage import JUNK, entries
from tests.support.plant import plant
from tests.support.respondents import table

SOURCES = [
    json.dumps(plant()).encode(),
    EXAMPLES["portfolio"].read_bytes(),
    EXAMPLES["offices"].read_bytes(),
    STORED["version-1"].read_bytes(),
]


def damaged(seed, sources=SOURCES):
    chance = random.Random(seed)
    content = chance.choice(sources)
    if seed % 4 == 0:
        start = chance.randrange(len(content))
        return content[:start] + chance.randbytes(chance.randrange(3)) + content[start + 1 :]
    data = json.loads(content)
    holder, key = chance.choice(list(entries(data)))
    if seed % 4 == 1:
        del holder[key]
    else:
        holder[key] = chance.choice(JUNK)
    return json.dumps(data).encode()


def test_damage_gives_a_result_or_a_message_with_a_cure():
    solved, errors = 0, []
    for seed in range(1500):
        try:
            project = storage.loads(damaged(seed))
            assert storage.loads(storage.dumps(project)) == project, seed
            envelope = solve(project, "glop")
            assert assumptions(envelope), seed
            solved += 1
        except qcoe.InputError as error:
            errors.append(error)
    assert solved > 50
    assert len(errors) > 500
    assert all(error.cure and len(str(error).encode()) < 1000 for error in errors)


def outcome(use, *given):
    """None if it is refused, which must be by a short message with a cure."""
    try:
        return use(*given)
    except qcoe.SolveError:  # a level of 1e99 beside ordinary ones
        return None
    except qcoe.InputError as error:
        refusal = error
    assert refusal.cure and len(str(refusal).encode()) < 1000
    return None


@pytest.mark.parametrize("name", [name for name in STORED if name.startswith("version-2")])
def test_damage_to_any_key_of_version_2_gives_a_result_or_a_message_with_a_cure(name, tmp_path):
    """The window opens a project unchecked, so its edits get whatever the file holds."""
    whole = qcoe.load(STORED[name])
    sources, answered = (
        [STORED[name].read_bytes(), *[storage.dumps(finished(whole))] * 3],
        Counter(),
    )
    page = tmp_path / "ask.html"
    qcoe.write_questionnaire(table({"A": (1, 0), "B": (0, 1)}), page, questions=1)
    replies, registry = replies_in(reply_text(page)), default_registry()
    edits = [
        qcoe.as_scenarios,
        lambda project: qcoe.collect(project, replies).project,
        lambda project: people.with_person_renamed(project, "staff", "works council"),
        lambda project: in_step(project, with_names(project, registry, {"North": None}), registry),
    ]
    analyses = [
        lambda envelope: qcoe.recommend(envelope).headline,
        lambda envelope: group_words(qcoe.group(envelope.project)).headline,
        lambda envelope: qcoe.best_mix(envelope).headline,
        qcoe.benchmark,
        lambda envelope: qcoe.write_questionnaire(envelope.project, page, questions=2),
    ]
    for seed in range(25 * len(whole.names) + 40 * len(whole.people)):
        if (project := outcome(storage.loads, damaged(seed, sources))) is None:
            continue
        assert answers_about(project, project.names[:1]) >= 0
        for each in filter(None, [project, *(outcome(edit, project) for edit in edits)]):
            assert storage.loads(storage.dumps(each)) == each, seed
        if envelope := outcome(solve, project, "glop"):
            assert assumptions(envelope), seed
            if (solved := answered["solved"]) < 2 * len(analyses):
                answered["analysed"] += bool(outcome(analyses[solved % len(analyses)], envelope))
            answered["solved"] += 1
    assert answered["solved"] > 5 and answered["analysed"] > 2


@pytest.mark.parametrize("level", [1e99, -1e99])
@pytest.mark.parametrize("attribute", ["rent", "floor"])
def test_a_far_row_off_offer_leaves_the_estimate_finite(attribute, level):
    project = qcoe.load(STORED["version-2"])
    advice = qcoe.advise(with_cells(project, {("Centre", attribute): level}))
    assert np.isfinite([each.chance for each in advice.doubts]).all() and advice.chance > 0.3


@pytest.mark.parametrize(
    "pairs", [7, [[]], [{"worse": "A"}], [{"better": "A", "worse": "B", "by": []}]]
)
def test_pairs_that_are_switched_off_and_damaged_are_named_when_they_are_needed(pairs):
    project = qcoe.Project.from_dict(
        plant(constraints=[{"type": "ranking", "enabled": False, "pairs": pairs}])
    )
    for use in (qcoe.pairs, qcoe.group, lambda project: qcoe.collect(project, [])):
        with pytest.raises(qcoe.InputError, match=r"constraints\[0\].pairs"):
            use(project)


def test_opening_a_project_never_imports_what_it_names(tmp_path, monkeypatch):
    (tmp_path / "payload.py").write_text("raise SystemExit('ran')")
    monkeypatch.syspath_prepend(tmp_path)
    project = qcoe.Project.from_dict(plant(constraints=[{"type": "payload"}]))
    with pytest.raises(qcoe.InputError, match="no installed plugin"):
        qcoe.solve(project)
    assert "payload" not in sys.modules


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory with setrlimit")
@pytest.mark.parametrize("kind", ["size", "nesting", "rows", "attributes", "digits"])
def test_input_past_the_limits_is_refused_under_a_cap_on_memory_and_time(tmp_path, kind):
    path = tmp_path / "big.qcoe"
    contents = {
        "size": lambda: "{",
        "nesting": lambda: "[" * 1_000_000,
        "rows": lambda: json.dumps(plant(alternatives=[0] * (limits.ALTERNATIVES + 1))),
        "attributes": lambda: json.dumps(plant(attributes=[0] * (limits.ATTRIBUTES + 1))),
        "digits": lambda: "9" * 1_000_000,
    }
    with path.open("w") as stream:
        stream.write(contents[kind]())
        if kind == "size":
            stream.truncate(50 * limits.FILE_BYTES)
    code = """if True:
        import resource, sys
        from qcoe_desktop.cli import main
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
        sys.exit(main(["solve", sys.argv[1]]))
    """
    done = subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert "big.qcoe" in done.stderr
