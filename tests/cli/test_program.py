"""The contract of the command line: what goes where, and with which status."""

import csv
import errno
import io
import json
import os
import subprocess
import sys

import pytest

import qcoe_desktop as qcoe
from benchmarks.experiment import experiment
from qcoe_desktop.cli import main, terminal
from qcoe_desktop.engine.plugins.commands import commands
from tests.support.plant import plant, plant_with


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `qcoe` beside plant.qcoe, which holds `data`."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, data=None):
        text = data if isinstance(data, str) else json.dumps(data or plant())
        (tmp_path / "plant.qcoe").write_text(text, encoding="utf-8")
        return main(arguments), *capsys.readouterr()

    return run


def test_solve_prints_json_in_input_order_with_null_for_nothing(run):
    data = plant_with("constraints", 1, "enabled", value=False)
    status, out, _ = run("solve", "plant.qcoe", "--format", "json", "--backend", "glop", data=data)
    printed = json.loads(out)
    assert (status, printed["backend"]) == (0, "glop")
    assert printed["alternatives"] == [
        {"name": "A", "value": 70},
        {"name": "B", "value": 70},
        {"name": "C", "value": None},
    ]
    assert run("solve", "plant.qcoe", data=data)[1].endswith(" nothing guaranteed\n")


def test_names_stay_text_in_csv_and_in_the_terminal(run):
    data = plant_with("alternatives", 2, "name", value="=1+1\x1b[2J")
    rows = list(csv.reader(io.StringIO(run("solve", "plant.qcoe", "--format=csv", data=data)[1])))
    assert (rows[3][0][:5], float(rows[3][1])) == ("'=1+1", pytest.approx(60))
    assert "\x1b" not in run("solve", "plant.qcoe", data=data)[1]


def test_eval_matches_columns_by_name(run, tmp_path):
    (tmp_path / "points.csv").write_text("cost,capacity\n300,3\n100,20\n")
    status, out, _ = run("eval", "plant.qcoe", "--at", "points.csv", "--format", "json")
    assert (status, json.loads(out)["values"]) == (0, pytest.approx([50, 70]))


def test_a_violation_is_told_with_its_rows(run):
    data = plant_with("alternatives", 2, "upper", value=55)
    status, out, err = run("solve", "plant.qcoe", "--format", "json", data=data)
    printed = json.loads(out)
    assert (status, printed["consistent"]) == (0, False)
    assert printed["violations"][0]["involved"] == ["B", "A"]
    assert '"C" must be at least 60, above its upper bound of 55' in err


def with_groups(*groups):
    return plant_with("constraints", 2, value={"type": "permutation", "groups": groups})


BAD_INPUT = {
    "nan": (plant_with("alternatives", 1, "at", 1, value=float("nan")), '("B"), cost', "finite"),
    "text": (plant_with("alternatives", 1, "lower", value="7"), '("B"), lower', "unquoted"),
    "length": (plant_with("alternatives", 1, "at", value=[1]), '("B"), at', "each attribute"),
    "duplicate": (plant_with("alternatives", 2, "name", value="A"), "alternatives[2]", "Rename"),
    "crossed": (plant_with("alternatives", 0, "upper", value=1), '"A"', "Correct"),
    "scale": (plant_with("attributes", 1, "scale", value=0), '"cost", scale', "positive"),
    "key": (plant_with("alternatives", 0, "lowr", value=1), '("A")', 'mean "lower"'),
    "plugin's key": (
        plant_with("constraints", 0, "less_better", value=[]),
        "[0]",
        "less_is_better",
    ),
    "name": (
        plant_with("constraints", 2, "pairs", 0, "worse", value="a"),
        "pairs[0].worse",
        '"A"?',
    ),
    "negative": (plant_with("constraints", 1, "constant", value=-1), "constant", "0 or more"),
    "plugin": (plant_with("constraints", 1, "type", value="convex"), "constraints[1]", "Install"),
    "version": (plant(version=3, novelty=1), "version", "Update"),
    "no bound": (plant_with("alternatives", 0, "lower", value=None), "alternatives", '"lower"'),
    "empty": (plant(alternatives=[], constraints=[]), "alternatives", "Add"),
    "syntax": ('{"format": "qcoe",\n "version" 1}', "line 2", "comma"),
    "repeat": ('{"name": "A", "lower": 1, "lower": 2}', '"A"', "Keep only one"),
    "groups": (with_groups(["cost"], ["capacity"]), "(permutation)", "same scale"),
    "ragged": (with_groups(["cost"], []), "(permutation)", "same number"),
}


@pytest.mark.parametrize("kind", BAD_INPUT)
def test_bad_input_gets_one_message_with_the_file_the_place_and_the_cure(run, kind):
    data, place, cure = BAD_INPUT[kind]
    status, out, err = run("solve", "plant.qcoe", data=data)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.index("plant.qcoe") < err.index(place) < err.rindex(cure)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "absent.qcoe"], "absent.qcoe: there is no such file"),
        (["absent.qcoe"], "absent.qcoe: there is no such file"),
        (["absent.csv"], "absent.csv: there is no such file"),
        (["slove", "plant.qcoe"], 'Did you mean "solve"?'),
        (["solve", "plant.qcoe", "--backend", "glpo"], 'Did you mean "glop"?'),
        (["solve", "plant.qcoe", "--format", "xml"], "--format"),
        (["solve", "plant.qcoe", "--time-limit", "nan"], "--time-limit"),
    ],
)
def test_bad_arguments_have_status_2(run, arguments, words):
    status, _, err = run(*arguments)
    assert (status, words in err) == (2, True)


def test_a_timed_out_solve_prints_no_answer(run):
    data = experiment(100).to_dict()
    status, out, err = run("solve", "plant.qcoe", "--backend=cbc", "--time-limit=0.2", data=data)
    assert (status, out, "no result" in err) == (1, "", True)


@pytest.mark.parametrize("on_screen", [False, True])
def test_long_work_shows_progress_on_standard_error_only(run, monkeypatch, on_screen):
    monkeypatch.setattr(terminal, "PATIENCE" if on_screen else "LOG_PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: on_screen)
    monkeypatch.setenv("TTY_COMPATIBLE", str(int(on_screen)))
    monkeypatch.setenv("TERM", "xterm")
    _, out, err = run("solve", "plant.qcoe", "--format", "json", "--backend", "glop")
    assert json.loads(out)["consistent"]
    assert "Ranking the alternatives" in err
    assert ("━" in err) == on_screen


def test_a_log_is_spared_the_progress_that_a_screen_would_show(run, monkeypatch):
    monkeypatch.setattr(terminal, "PATIENCE", 0)
    monkeypatch.setattr(terminal, "LOG_PATIENCE", 1e6)
    assert "%" not in run("solve", "plant.qcoe", "--backend", "glop")[2]


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EPIPE])
def test_results_that_cannot_be_written_are_a_failure(run, monkeypatch, code):
    class Refusing(io.StringIO):
        def flush(self):
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(sys, "stdout", Refusing())
    status, _, err = run("solve", "plant.qcoe", "--backend", "glop")
    assert (status, "may be incomplete" in err) == (1, code == errno.ENOSPC)


def test_with_standard_error_closed_messages_stay_out_of_the_results(run, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert run("solve", "plant.qcoe", data="{")[:2] == (2, "")
    sys.stderr.close()


def test_plugins_lists_every_shipped_one_as_working(run):
    listed = json.loads(run("plugins", "--format", "json")[1])["plugins"]
    kinds = {each["name"]: each["kind"] for each in listed}
    assert {"monotone", "non_monotone", "lipschitz", "ranking", "permutation"} < set(kinds)
    assert {"tradeoff", "glop", "cbc", "kernel", "xmcda"} < set(kinds)
    assert "broken" not in kinds.values()


def test_help_and_version(run):
    assert all(f"  {name} " in run("--help")[1] for name in commands(qcoe.Registry()))
    assert "...\n" not in run("--help")[1].partition("Commands:")[2]
    assert run("--version")[:2] == (0, f"QCoE Desktop {qcoe.__version__}\n")


def test_a_small_solve_loads_no_heavy_library(tmp_path):
    (tmp_path / "plant.qcoe").write_text(json.dumps(plant()))
    code = """if True:
        import sys
        from qcoe_desktop.cli import main
        assert not main(["solve", "plant.qcoe"])
        sys.exit(" ".join({"PySide6", "numba", "matplotlib", "scipy"} & set(sys.modules)) or 0)
    """
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("display", ["", "nonsense"], ids=["none", "unusable"])
def test_with_no_display_the_window_says_so_and_does_not_abort(display):
    env = os.environ | {"DISPLAY": display, "WAYLAND_DISPLAY": "", "QT_QPA_PLATFORM": ""}
    command = [sys.executable, "-m", "qcoe_desktop"]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=120)
    assert (done.returncode, "no display" in done.stderr) == (1, True)


@pytest.mark.skipif(sys.platform != "linux", reason="Qt's wheels need system libraries on Linux")
def test_a_missing_system_library_gives_the_install_line(tmp_path):
    (tmp_path / "libEGL.so.1").write_text("not a library")
    env = os.environ | {"LD_LIBRARY_PATH": str(tmp_path), "QT_QPA_PLATFORM": "offscreen"}
    command = [sys.executable, "-m", "qcoe_desktop"]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=120)
    assert done.returncode == 1
    assert "libEGL.so.1" in done.stderr
    assert "apt-get install libegl1" in done.stderr
    assert "Traceback" not in done.stderr
