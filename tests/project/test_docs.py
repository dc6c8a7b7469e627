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

import pytest

from qcoe_desktop.cli.program import COMMANDS
from qcoe_desktop.engine.plugins import hookspecs
from qcoe_resources import EXAMPLES
from tests.support.cases import ROOT

PAGES = {path.stem: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md")}
README = (ROOT / "README.md").read_text(encoding="utf-8")
NEEDS_QT = re.compile(r"\.pdf|responsiveness|make_screenshots")
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.DOTALL | re.MULTILINE)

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


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    for folder, text in [(ROOT, README), *((ROOT / "docs", page) for page in PAGES.values())]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", BLOCK.sub("", text)):
            assert (folder / target).exists(), target
    assert [name for name in PAGES if f"(docs/{name}.md)" not in README] == []


def test_every_hook_and_command_is_documented():
    hooks = [name for name in vars(hookspecs) if name.startswith("qcoe_")]
    assert [hook for hook in hooks if f"def {hook}(" not in "".join(PAGES.values())] == []
    assert [name for name in COMMANDS if f"qcoe {name}" not in PAGES["command-line"]] == []
