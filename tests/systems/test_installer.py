"""The parts of the installer's build that need no Wine."""

import runpy
import sys

import pytest

if sys.platform == "win32":
    pytest.skip("the installer is built on Debian", allow_module_level=True)

from installer import building, downloads, platforms, trimming
from installer.tools import SOURCES


def test_nothing_that_the_program_imports_is_trimmed():
    assert trimming.missed_modules() == []


def test_that_check_sees_an_import_inside_a_function_and_what_it_brings(tmp_path):
    code = "def late():\n    from PySide6 import QtXml\n    from lxml import objectify\n"
    (tmp_path / "new.py").write_text(code)
    assert trimming.missed_modules([tmp_path]) == ["PySide6/QtXml.pyd", "lxml/objectify.pyd"]


@pytest.mark.parametrize(
    ("system", "python", "numba"),
    [
        ("Windows", "3.11", ["numba<0.69,>=0.62", "numba==0.68.1"]),
        ("macOS 14, Intel", "3.11", ["numba<0.63,>=0.62"]),
        ("macOS 14, Intel", "3.14", []),
    ],
)
def test_numba_is_asked_for_only_where_it_has_a_wheel(system, python, numba):
    markers = platforms.markers(system, python)
    asked = downloads.applying(downloads.dependencies(), markers)
    asked += downloads.pins(markers) if python == "3.11" else []
    assert [each for each in asked if each.startswith("numba")] == numba


def test_the_uninstaller_names_each_file_before_its_folder(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "$b.py").touch()
    lines = building.removal(tmp_path).splitlines()
    assert lines == ['Delete "$INSTDIR\\a\\$$b.py"', '!insertmacro RemoveFolder "a"']


def test_the_path_gains_and_loses_only_our_folder():
    changed = runpy.run_path(SOURCES / "path_entry.py")["changed"]
    for path in ("", r"%A%\b;C:\Q\bin2", "C:\\a;"):
        added = changed(changed(path, r"C:\Q\bin", True), r"c:\q\BIN", True)
        assert added.lower().split(";").count(r"c:\q\bin") == 1
        assert changed(added, r"C:\Q\bin", False) == path
