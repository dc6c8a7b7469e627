import errno
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.model import files, limits, migrations, storage
from qcoe_desktop.model.project import Bound
from tests.support.cases import ROOT
from tests.support.plant import plant

VERSION_1 = ROOT / "tests" / "fixtures" / "version-1.qcoe"


def test_every_number_and_name_comes_back_exactly(tmp_path):
    random = np.random.default_rng(0)
    names = (
        " padded ",
        'quo"te\\',
        "two\nlines",
        "東京",
        "Ж\u2028",
        "é",
        "e\u0301",
        "😀",
        "=1",
        "007",
    )
    points = random.normal(size=(10, 10)) * 10.0 ** random.integers(-300, 99, (10, 10))
    points[0, :4] = 0.1 + 0.2, -0.0, 5e-324, 2**53 + 2
    project = Project(
        attributes=[Attribute(name, 1 / 3, name) for name in names],
        names=names,
        points=points,
        lower=points[:, 0],
        constraints=[Constraint("elsewhere", {"big": 10**30, "deep": [{"a": [0.1, None]}]})],
        title=names[2],
    )
    qcoe.save(project, tmp_path / "ünï.qcoe")
    back = qcoe.load(tmp_path / "ünï.qcoe", check=False)
    assert back == project
    assert back.points.tobytes() == project.points.tobytes()


def test_the_version_1_file_with_every_feature_opens_whole():
    """The fixture is never edited: it stands for the files that users have stored."""
    project = qcoe.load(VERSION_1)
    assert project.to_dict() == json.loads(VERSION_1.read_bytes())
    assert project.shape == "quasiconvex"
    assert project.references == {"ideal": "Ideal", "worst": "Worst"}
    assert project.unfinished == {("Draft", "delay"): "about 3", ("Draft", Bound.UPPER): "?"}
    assert project.plan.prices == {"size": 2.5}
    points = np.nan_to_num(project.points, nan=3.0)
    envelope = qcoe.solve(replace(project, points=points, unfinished={}), "glop")
    assert envelope.consistent
    assert envelope.values[:2].tolist() == [40, 40]


def test_an_older_version_goes_through_each_migration(monkeypatch):
    monkeypatch.setattr(migrations, "VERSION", 3)
    for step in (1, 2):
        monkeypatch.setitem(
            migrations.STEPS, step, lambda d: d | {"title": f"{d['title']} {d['version']}"}
        )
    assert Project.from_dict(plant()).title == "Plant layouts 1 2"


def test_a_project_cannot_be_changed_through_what_made_it_or_what_it_gives():
    data = plant()
    project = Project.from_dict(data)
    data["constraints"][0]["less_is_better"].clear()
    project.to_dict()["constraints"][2]["pairs"].clear()
    with pytest.raises(ValueError, match="read-only"):
        project.points[0, 0] = 1
    assert project == Project.from_dict(plant())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_a_windows_editor_opens(encoding):
    text = json.dumps(plant(title="Süd"), indent=1, ensure_ascii=False).replace("\n", "\r\n")
    assert storage.loads(text.encode(encoding)).title == "Süd"


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "plant.qcoe"
    qcoe.save(Project.from_dict(plant()), path)
    return path


def test_a_full_disk_leaves_the_earlier_file_whole(saved, monkeypatch):
    def fill(path, content):
        with path.open("wb") as stream:
            stream.write(content[:20])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    with pytest.raises(qcoe.SaveError, match=r"plant.qcoe.*No space.*unchanged.*Free some"):
        qcoe.save(Project.from_dict(plant(title="New")), saved)
    assert qcoe.load(saved).title == "Plant layouts"
    assert list(saved.parent.iterdir()) == [saved]


def test_a_kill_during_a_save_leaves_the_earlier_file_whole(saved):
    code = """if True:
        import dataclasses, pathlib, sys, qcoe_desktop as qcoe
        def stall(path, content):
            with path.open("wb") as stream:
                stream.write(content[:20])
            print("half written", flush=True)
            sys.stdin.read()
        pathlib.Path.write_bytes = stall
        qcoe.save(dataclasses.replace(qcoe.load(sys.argv[1]), title="New"), sys.argv[1])
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, saved], **pipes) as process:
        assert process.stdout.readline().strip() == b"half written"
        process.kill()
    assert qcoe.load(saved).title == "Plant layouts"


def test_a_read_only_file_is_not_replaced(saved, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(qcoe.SaveError, match="read-only"):
        qcoe.save(Project(), saved)


@pytest.mark.skipif(os.name == "nt", reason="needs links and permission bits")
def test_saving_keeps_a_link_and_the_permissions(saved):
    link = saved.with_name("link.qcoe")
    link.symlink_to(saved)
    saved.chmod(0o600)
    qcoe.save(Project(title="New"), link)
    assert link.is_symlink()
    assert (qcoe.load(saved).title, saved.stat().st_mode & 0o777) == ("New", 0o600)


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(qcoe.SaveError, match=r"absent.*Create the folder"):
        files.write_bytes(tmp_path / "absent" / "a.qcoe", b"")


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("FILE_BYTES", "bytes"),
        ("ALTERNATIVES", "3 alternatives"),
        ("ATTRIBUTES", "2 attributes"),
        ("CELLS", "6 cells"),
        ("PAIRS", "pairs"),
        ("NESTING", "nest"),
    ],
)
def test_each_limit_refuses_clearly(saved, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(qcoe.InputError, match=f"plant.qcoe.*{words}"):
        qcoe.load(saved)
