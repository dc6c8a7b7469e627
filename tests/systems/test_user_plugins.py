"""Plugins without pip, from the command line."""

import json
import shutil
import sys
from pathlib import Path

import pytest

from qcoe_desktop.cli import main
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from tests.support.plant import plant
from tests.systems.wheels import GREETER, wheel

BACKEND = """
from qcoe_desktop.plugin import hookimpl
from qcoe_plugins.backends.glop import Glop

class Mine(Glop):
    name = "mine"

@hookimpl
def qcoe_backends():
    return [Mine()]
"""


@pytest.fixture
def run(plugin_folder, capsys, monkeypatch):
    """Runs `qcoe` as if afresh, and returns its status and all that it printed."""

    def run(*words):
        default_registry.cache_clear()
        monkeypatch.setenv("QCOE_NO_PLUGINS", "")
        return main([str(word) for word in words]), "".join(capsys.readouterr())

    return run


def listed(run, *first):
    rows = json.loads(run(*first, "plugins", "--format", "json")[1])["plugins"]
    return {(row["kind"], row["name"]) for row in rows if "qcoe-desktop" not in row["from"]}


def marking(path):
    return f"open({str(path)!r}, 'w').close()\n"


def test_a_wheel_is_installed_reaches_a_child_process_and_is_removed(run, tmp_path, plugin_folder):
    status, said = run("plugins", "install", wheel(tmp_path), "--yes")
    assert (status, "its code will run" in said) == (0, True)
    assert run("greet") == (0, "hello from a child\n")
    assert listed(run) == {("command", "greet")}
    assert run("plugins", "remove", "greeter")[0] == 0
    assert (listed(run), list(plugin_folder.iterdir())) == (set(), [])


@pytest.mark.parametrize("answer", [None, "n", "", "y"])
def test_only_a_yes_installs(run, tmp_path, plugin_folder, monkeypatch, answer):
    monkeypatch.setattr(sys.stdin, "isatty", lambda: answer is not None)
    monkeypatch.setattr("click.termui.visible_prompt_func", lambda _: answer)
    status, said = run("plugins", "install", wheel(tmp_path))
    assert "A plugin is a program" in said
    assert (status == 0, plugin_folder.exists()) == (answer == "y",) * 2


def test_installing_runs_nothing_and_nor_does_a_project_beside_a_wheel(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = wheel(
        tmp_path, code=marking(mark := tmp_path / "ran"), files={"a.pth": "import greeter"}
    )
    Path("p.qcoe").write_text(json.dumps(plant(constraints=[{"type": "greeter"}])))
    assert run("solve", "p.qcoe")[0] == 2
    assert listed(run) == set()
    assert run("plugins", "install", path, "--yes")[0] == 0
    assert not mark.exists()
    Registry()
    assert mark.exists()


def test_a_broken_plugin_is_switched_off_and_on(run, tmp_path):
    run("plugins", "install", wheel(tmp_path, "Bad-One", "1 / 0", module="bad"), "--yes")
    assert listed(run) == {("broken", "bad")}
    assert run("plugins", "off", "bad") == (0, "Switched bad-one off.\n")
    assert listed(run) == {("off", "bad")}
    run("plugins", "on", "Bad_One")
    assert listed(run) == {("broken", "bad")}
    assert "is part of QCoE Desktop" in run("plugins", "off", "glop")[1]
    assert 'Did you mean "bad-one"' in run("plugins", "off", "bad-on")[1]


def test_it_starts_without_outside_plugins_wherever_they_are(run, tmp_path):
    run("plugins", "install", wheel(tmp_path, code=marking(mark := tmp_path / "ran")), "--yes")
    shutil.unpack_archive(wheel(tmp_path, "by_pip", marking(mark)), tmp_path / "site", "zip")
    sys.path.append(str(tmp_path / "site"))
    assert listed(run, "--no-plugins") == {("off", "greeter"), ("off", "by_pip")}
    assert "remove it with pip" in run("plugins", "remove", "by_pip", "--no-plugins")[1]
    assert not mark.exists()


def test_one_that_takes_our_name_is_not_shipped(tmp_path, plugin_folder):
    path = wheel(tmp_path, "qcoe-desktop", BACKEND, module="impostor")
    shutil.unpack_archive(path, plugin_folder / "qcoe-desktop", "zip")
    for registry in (Registry(), Registry()):
        shipped = {name: registry.is_shipped(each) for name, each in registry.backends.items()}
        assert (shipped["glop"], shipped["mine"]) == (True, False)
        assert [each.faults for each in registry.plugins if not each.shipped] == [[]]


def test_an_upgrade_replaces_every_file_and_a_failed_one_none(run, tmp_path, plugin_folder):
    run("plugins", "install", wheel(tmp_path, files={"greeter_old.txt": ""}), "--yes")
    before = sorted(plugin_folder.rglob("*"))
    clashing = wheel(tmp_path, version=2, files={"a": "", "a/b": ""})
    assert run("plugins", "install", clashing, "--yes")[0] == 1
    assert [p for p in sorted(plugin_folder.rglob("*")) if "__pycache__" not in p.parts] == before
    assert run("plugins", "install", wheel(tmp_path, version=3), "--yes")[0] == 0
    names = {path.name for path in plugin_folder.glob("*/*")}
    assert names == {"greeter.py", "greeter-3.dist-info"}


def test_a_library_comes_with_its_plugin(run, tmp_path):
    plugin = wheel(tmp_path, code="import helpful\n" + GREETER, about="Requires-Dist: helpful>=1\n")
    library = wheel(tmp_path, "helpful", "", plugin=False)
    assert "needs helpful>=1" in run("plugins", "install", plugin, "--yes")[1]
    assert run("plugins", "install", library, plugin, "--yes")[0] == 0
    assert listed(run) == {("command", "greet")}


def test_a_damaged_folder_is_listed_and_can_be_removed(run, plugin_folder):
    (plugin_folder / "remains").mkdir(parents=True)
    assert listed(run) == {("broken", "remains")}
    assert run("plugins", "remove", "remains")[0] == 0


REFUSED = {
    "not made for": {"tag": "cp27-cp27m-win32"},
    "not made for Python": {"about": "Requires-Python: <3\n"},
    "the version here is": {"about": "Requires-Dist: numpy<1\n"},
    "holds no plugin": {"plugin": False},
    "QCoE Desktop itself": {"name": "qcoe_desktop"},
    '"json" is installed already': {"module": "json"},
    "outside its folder": {"files": {"../escaped.py": ""}},
    "write outside": {"files": {"C:/escaped.py": ""}},
    "is no wheel": {"files": {"second.dist-info/METADATA": ""}},
}


@pytest.mark.parametrize("problem", REFUSED)
def test_an_unfit_wheel_is_refused_with_its_name(run, tmp_path, plugin_folder, problem):
    path = wheel(tmp_path, **REFUSED[problem])
    status, said = run("plugins", "install", path, "--yes")
    assert (status, plugin_folder.exists()) == (2, False)
    assert said.index(path.name) < said.index(problem)
