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

from qcoe_desktop.cli.program import program
from qcoe_desktop.engine.plugins import hookspecs
from qcoe_resources import EXAMPLES
from tests.support.cases import ROOT

DOCS = ROOT / "docs"
PAGES = {
    path.relative_to(DOCS).as_posix(): path.read_text(encoding="utf-8")
    for path in DOCS.rglob("*.md")
}
README = "../README.md"
TEXTS = PAGES | {README: (ROOT / "README.md").read_text(encoding="utf-8")}
NEEDS_QT = re.compile(r"\.pdf|responsiveness|docs\.pictures|make_screenshots|PySide6")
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
    assert [name for name in commands if f"qcoe {name}" not in PAGES["command-line.md"]] == []
