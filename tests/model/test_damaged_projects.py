"""Whatever a project file holds, the result is an envelope or an `InputError`."""

import json
import random
import subprocess
import sys

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.engine.assumptions import assumptions
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import limits, storage
from qcoe_resources import EXAMPLES
from tests.support.cases import ROOT
from tests.support.plant import plant

JUNK = [
    None, True, 0, -1, 1e-300, 1e99, -1e99, 1e308, 10**400, float("nan"), float("inf"), "", " ",
    "A", "cost", "\ud800", "x" * 5000, [], [[]], [None], ["cost", "cost"], {}, {"name": 1},
]  # fmt: skip
SOURCES = [
    json.dumps(plant()).encode(),
    EXAMPLES["portfolio"].read_bytes(),
    EXAMPLES["offices"].read_bytes(),
    (ROOT / "tests" / "fixtures" / "version-1.qcoe").read_bytes(),
]


def entries(data):
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from entries(data[key])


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


def test_damage_to_any_key_of_version_2_gives_a_result_or_a_message_with_a_cure():
    source, answered = (ROOT / "tests" / "fixtures" / "version-2.qcoe").read_bytes(), 0
    for seed in range(600):
        try:
            project = storage.loads(damaged(seed, [source]))
            assert storage.loads(storage.dumps(project)) == project, seed
            envelope = solve(project, "glop")
            assert assumptions(envelope), seed
            if seed % 7 == 0:
                assert qcoe.recommend(envelope).headline and qcoe.group(project).best, seed
                answered += 1
        except qcoe.InputError as error:
            assert error.cure and len(str(error).encode()) < 1000, seed
    assert answered > 5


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
