"""The plugin guide's files make one package, which is installed elsewhere and then used.

tests/gui/test_outside_window.py uses the same package in the window.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from qcoe_resources import EXAMPLES
from tests.support.cases import ROOT

GUIDE = ROOT / "docs" / "plugins"
FILE = re.compile(r'^```\w+ title="(my-plugin/.+?)"\n(.*?)^```$', re.DOTALL | re.MULTILINE)

# One process for many commands, which spares its start-up.
TERMINAL = """
import contextlib, io, json, sys
from qcoe_desktop.cli import main

results = {}
for line, words in json.loads(sys.argv[1]).items():
    sys.stdin = io.StringIO("1\\n" * 10)
    with contextlib.redirect_stdout(io.StringIO()) as out:
        results[line] = main(words), out.getvalue()
assert not {"PySide6", "pyqtgraph"} & set(sys.modules)
print(json.dumps(results))
"""


class Site:
    """A folder with the examples, and the package installed beside them."""

    def __init__(self, folder):
        self.folder = folder

    def python(self, *words):
        path = os.pathsep.join([str(self.folder / "site"), str(ROOT)])
        env = os.environ | {"PYTHONPATH": path}
        command = [sys.executable, *words]
        done = subprocess.run(command, cwd=self.folder, env=env, capture_output=True, text=True)
        assert done.returncode == 0, (done.stdout + done.stderr)[-4000:]
        return done.stdout

    def qcoe(self, *lines):
        """Each line's exit status and output. Fails if any of them loads Qt."""
        words = {line: shlex.split(line)[1:] for line in lines}
        return list(json.loads(self.python("-c", TERMINAL, json.dumps(words))).values())


def guide_commands():
    text = (GUIDE / "README.md").read_text(encoding="utf-8")
    return re.search(r"```console\n(.*?)```", text, re.DOTALL)[1].splitlines()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = Site(folder := tmp_path_factory.mktemp("outside"))
    (folder / "my-plugin").mkdir()
    for page in GUIDE.glob("*.md"):
        for name, text in FILE.findall(page.read_text(encoding="utf-8")):
            (folder / name).write_text(text, encoding="utf-8")
    for example in EXAMPLES.values():
        shutil.copy(example, folder)
    install = shlex.split(guide_commands()[0])[1:]
    site.python(*install, "--no-index", "--no-build-isolation", "--target", "site")
    shutil.rmtree(folder / "my-plugin")
    return site


def test_the_guides_commands_run_and_list_every_kind_without_qt(site):
    *tried, (_, listing), (_, help_text) = site.qcoe(
        *guide_commands()[1:], "qcoe plugins --format json", "qcoe --help"
    )
    assert [status for status, _ in tried] == [0] * 4
    rows = json.loads(listing)["plugins"]
    assert {(row["kind"], row["name"]) for row in rows if row["from"] == "my-plugin 1.0"} == {
        ("constraint", "priority"),
        ("constraint", "favourite"),
        ("backend", "highs"),
        ("panel", "shortlist"),
        ("strategy", "knockout"),
        ("command", "above"),
    }
    assert re.search(r"above +List the alternatives", help_text)


def test_its_constraint_strategy_and_command_work_in_the_terminal(site):
    # B has more of what matters more, so it is worth as much as A.
    project = {
        "format": "qcoe",
        "version": 1,
        "attributes": [{"name": "labour"}, {"name": "capital"}],
        "alternatives": [{"name": "A", "at": [1, 2], "lower": 5}, {"name": "B", "at": [2, 1]}],
        "constraints": [{"type": "monotone"}],
    }
    (site.folder / "plain.qcoe").write_text(json.dumps(project))
    project["constraints"].append({"type": "priority", "first": "labour", "second": "capital"})
    (site.folder / "priority.qcoe").write_text(json.dumps(project))
    (site.folder / "flats.csv").write_text("flat,rent,score\nA,900,2\nB,500,6\nC,400,\n")
    plain, priority, table, costs, report, asked = site.qcoe(
        "qcoe above plain.qcoe --level 5 --backend glop --format json",
        "qcoe above priority.qcoe --level 5 --backend glop --format json",
        "qcoe above flats.csv --value score --less-is-better rent --level 3 --format csv",
        "qcoe above flats.csv --value score --quasiconvex --level 3",
        "qcoe report priority.qcoe -o report.html --backend glop",
        "qcoe ask plain.qcoe --strategy knockout -o asked.qcoe --format json",
    )
    assert json.loads(plain[1]) == {"above": {"A": 5}}
    assert json.loads(priority[1]) == {"above": {"A": 5, "B": pytest.approx(5)}}
    assert table == [0, "name,value\nB,6.0\nC,6.0\n"]
    assert costs == [2, ""]
    assert report[0] == 0
    written = (site.folder / "report.html").read_text(encoding="utf-8")
    assert "Getting more labour matters at least 1 times as much as more capital." in written
    end = json.loads(asked[1])
    assert (end["status"], end["places"], end["proved"]) == ("A won the knock-out.", [["A"]], False)
    assert '"better": "A", "worse": "B"' in (site.folder / "asked.qcoe").read_text()
