"""Recovery copies whose locks Qt alone would never give up."""

import os

import pytest

from qcoe_desktop.gui.files import autosave
from tests.support.window import example

LOCKS = {
    "empty": "",
    "garbled": "\0\0\0\0",
    "another host": "1234\npython\nanother-host\nanother-machine\nanother-boot\n",
    "a number that another process now has": f"{os.getpid()}\n",
}


@pytest.fixture
def slot():
    slot = autosave.Slot(autosave.folder() / "window-crashed")
    slot.write("New office", autosave.Origin(), example("offices"))
    return slot


@pytest.mark.parametrize("kind", LOCKS)
def test_the_copy_is_offered(slot, kind):
    slot.stem.with_suffix(".lock").write_text(LOCKS[kind])
    assert [found for found, _ in autosave.abandoned()] == [slot]


def test_but_not_while_its_window_lives(slot):
    lock = slot.lock()
    assert (autosave.abandoned(), slot.lock()) == ([], None)
    lock.unlock()
    assert autosave.abandoned()
