"""The manual is run, page by page, in a folder that holds the examples.

A block with a `title` is written to that file. Each other `python` block is run, in one namespace
for the page, and so is each line of a `sh` block.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys

import click
import pytest

import qcoe_desktop
from qcoe_desktop.cli.program import program
from qcoe_desktop.engine.plugins import hookspecs
from qcoe_resources import EXAMPLES
from tests.support.cases import ROOT

DOCS = ROOT / "docs"
PAGES = {
    path.relative_to(DOCS).as_posix(): path.read_text(encoding="utf-8")
    for path in DOCS.rglob("*.md")
}
README, COMMAND_LINE = "../README.md", "reference/command-line.md"
TEXTS = PAGES | {README: (ROOT / "README.md").read_text(encoding="utf-8")}
NEEDS_QT = re.compile(r"\.pdf|responsiveness|docs\.pictures|PySide6|try_form")
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.DOTALL | re.MULTILINE)
LINK = re.compile(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)")

# `qcoe` runs in the page's own process, which spares its start-up on every line.
DRIVER = """
import contextlib, importlib, pathlib, subprocess, sys
from qcoe_desktop.cli import main

def write(name, text):
    pathlib.Path(name).parent.mkdir(exist_ok=True, parents=True)
    pathlib.Path(name).write_text(text, encoding="utf-8")

def shell(words):
    if words[0] == "qcoe":
        assert main(words[1:]) == 0, words
    else:
        assert words[0] in ("python", "python3"), words
        if words[1:4] == ["-m", "pip", "install"]:
            words += ["--no-index", "--no-build-isolation", "--target", "site"]
        subprocess.run([sys.executable, *words[1:]], check=True)
        importlib.invalidate_caches()

names = {"__name__": "page"}
"""


def steps(page):
    for language, title, text in BLOCK.findall(page):
        if title:
            yield f"write({title!r}, {text!r})"
        elif language == "python":
            yield f"exec({text!r}, names)"
        elif language == "sh":
            lines = (
                shlex.split(line, comments=True) for line in text.replace("\\\n", "").split("\n")
            )
            yield from (f"shell({words!r})" for words in lines if words)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.qt] if NEEDS_QT.search("".join(steps(page))) else [])
        for name, page in sorted(PAGES.items())
        if any(steps(page))
    ],
)
def test_every_command_and_snippet_runs(name, tmp_path):
    for example in EXAMPLES.values():
        shutil.copy(example, tmp_path)
    (tmp_path / "site").mkdir()
    (tmp_path / "page.py").write_text(DRIVER + "\n".join(steps(PAGES[name])), encoding="utf-8")
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path / "site"), str(ROOT)])}
    done = subprocess.run([sys.executable, "page.py"], cwd=tmp_path, env=env, capture_output=True)
    assert done.returncode == 0, done.stderr.decode(errors="replace")[-3000:]


def test_the_first_steps_give_the_figures_that_they_quote(tmp_path):
    for _, title, text in BLOCK.findall(PAGES["guide/first-steps.md"]):
        if title:
            (tmp_path / title).write_text(text, encoding="utf-8")
    read, solve = qcoe_desktop.read_table, qcoe_desktop.solve
    workshops = read(tmp_path / "workshops.csv", value="output")
    (behind,) = (unit for unit in qcoe_desktop.benchmark(workshops).units if not unit.on_frontier)
    assert (behind.name, behind.value, set(behind.peers)) == ("Quay", 50, {"North", "South"})
    gradual = read(tmp_path / "workshops.csv", value="output", lipschitz=80)
    assert solve(gradual)([[9, 28]]).round(1).tolist() == [63.3]
    costs = ["rent", "commute"]
    sites = read(tmp_path / "sites.csv", less_is_better=costs, pairs=tmp_path / "answers.csv")
    assert qcoe_desktop.recommend(solve(sites)).choice == ("Parkside",)
    assert len(qcoe_desktop.contenders(sites)) == 3


def links(name):
    """The file and the heading that each local link on a page leads to."""
    for target, heading in LINK.findall(BLOCK.sub("", TEXTS[name])):
        yield ((DOCS / name).parent / target if target else DOCS / name).resolve(), heading


def headings(path):
    found = re.findall(r"^#+ (.+)", BLOCK.sub("", path.read_text(encoding="utf-8")), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in found]


def test_every_link_leads_to_a_file_and_a_heading():
    broken = [
        f"{name}: {path.name}#{heading}"
        for name in TEXTS
        for path, heading in links(name)
        if not path.exists() or (heading and heading not in headings(path))
    ]
    assert broken == []


def test_every_page_is_listed_in_a_readme():
    listed = {path for name in TEXTS if name.endswith("README.md") for path, _ in links(name)}
    assert [name for name in PAGES if (DOCS / name).resolve() not in listed] == []


def test_every_page_for_analysts_has_a_picture():
    assert [name for name in PAGES if name.startswith("guide/") and "![" not in PAGES[name]] == []


def test_every_hook_and_command_is_documented():
    hooks = [name for name in vars(hookspecs) if name.startswith("qcoe_")]
    assert [hook for hook in hooks if f"def {hook}(" not in "".join(PAGES.values())] == []
    commands = program.list_commands(click.Context(program))
    assert "solve" in commands
    assert [name for name in commands if f"qcoe {name}" not in PAGES[COMMAND_LINE]] == []


def test_every_top_level_name_is_documented():
    words = set(re.findall(r"(?:`|qcoe\.)(\w+)", PAGES["reference/python.md"]))
    assert [name for name in qcoe_desktop.__all__ if name not in words] == []


def test_every_page_for_analysts_has_a_module_for_its_pictures():
    modules = {path.stem.replace("_", "-") for path in (DOCS / "pictures").glob("[!_]*.py")}
    assert modules == {path.stem for path in (DOCS / "guide").glob("*.md")}


def test_every_picture_is_shown_on_a_page():
    shown = {path for name in TEXTS for path, _ in links(name)}
    assert [path.name for path in (DOCS / "images").iterdir() if path.resolve() not in shown] == []
