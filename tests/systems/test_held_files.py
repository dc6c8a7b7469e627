"""Saving over a file that another program holds open."""

import errno
import sys
import threading
from pathlib import Path

import pytest

from qcoe_desktop.model import files
from qcoe_desktop.model.errors import SaveError

HELD = r"another program has it open\)\. The earlier file is unchanged\. Close it there"


@pytest.fixture
def target(tmp_path):
    (tmp_path / "plan.qcoe").write_bytes(b"old")
    return tmp_path / "plan.qcoe"


def refusing(monkeypatch, times, code):
    """Makes replacing fail as it does on Windows. Returns the list of tries."""
    tries, replace = [], Path.replace

    def refuse(path, target):
        tries.append(path)
        if len(tries) > times:
            return replace(path, target)
        error = PermissionError(errno.EACCES, "Access is denied")
        error.winerror = code
        raise error

    monkeypatch.setattr(Path, "replace", refuse)
    monkeypatch.setattr(files, "_PAUSES", (0, 0, 0))
    return tries


@pytest.mark.parametrize("code", [5, 32])
def test_a_file_held_for_a_moment_is_saved(target, monkeypatch, code):
    refusing(monkeypatch, 2, code)
    files.write_bytes(target, b"new")
    assert target.read_bytes() == b"new"


@pytest.mark.parametrize(("code", "words", "count"), [(32, HELD, 4), (None, "another name", 1)])
def test_one_that_stays_held_is_kept(target, monkeypatch, code, words, count):
    tries = refusing(monkeypatch, 99, code)
    with pytest.raises(SaveError, match=words):
        files.write_bytes(target, b"new")
    assert (len(tries), [p.read_bytes() for p in target.parent.iterdir()]) == (count, [b"old"])


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows holds an open file")
def test_with_a_file_that_is_really_open(target):
    with target.open("rb") as held:
        with pytest.raises(SaveError, match=HELD):
            files.write_bytes(target, b"new")
        threading.Timer(0.1, held.close).start()
        files.write_bytes(target, b"new")
    assert target.read_bytes() == b"new"
