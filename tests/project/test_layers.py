"""The import rules hold, and each one is seen to reject a violation."""

import os
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter

import grimp
import pytest

from tests.support.cases import ROOT

VIOLATIONS = {
    "Each layer imports only those below it": ("qcoe_desktop/model", "qcoe_desktop.engine.lp.form"),
    "The core never imports a plugin": ("qcoe_desktop/cli", "qcoe_plugins.backends.glop"),
    "Only the window and the PDF writer use Qt": ("qcoe_desktop/engine", "PySide6.QtCore"),
    "Plugins import only public modules": ("qcoe_plugins", "qcoe_desktop.tables.table"),
    "No imports go round in a circle": ("qcoe_desktop/gui/shell", "qcoe_desktop.gui.shell.window"),
}


def verdicts(folder):
    code = "from importlinter.cli import lint_imports; lint_imports(no_cache=True)"
    env = os.environ | {"COLUMNS": "200", "PYTHONUTF8": "1", "NO_COLOR": "1"}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True).stdout.decode()


@pytest.fixture
def copy(tmp_path):
    for package in ("qcoe_desktop", "plugins/qcoe_plugins"):
        source = ROOT / package
        shutil.copytree(source, tmp_path / source.name, ignore=shutil.ignore_patterns("__pyc*"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    return tmp_path


@pytest.mark.parametrize("rule", VIOLATIONS)
def test_a_rule_rejects_its_violation(copy, rule):
    folder, module = VIOLATIONS[rule]
    (copy / folder / "violation.py").write_text(f"import {module}\n")
    if "circle" in rule:
        (copy / folder / "menus.py").write_text("import qcoe_desktop.gui.shell.violation\n")
    assert f"{rule} BROKEN" in verdicts(copy)


def test_no_module_imports_itself_by_way_of_others():
    graph = grimp.build_graph("qcoe_desktop", "qcoe_plugins", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)


def test_the_tree_keeps_every_rule_even_with_a_plugins_widget(copy):
    (copy / "qcoe_plugins" / "strategies" / "widget.py").write_text("import PySide6.QtWidgets\n")
    assert f"{len(VIOLATIONS)} kept, 0 broken" in verdicts(copy)
