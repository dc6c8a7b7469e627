"""Plugins without pip, in the window."""

import pytest
from PySide6.QtWidgets import QFileDialog

from qcoe_desktop import Registry
from qcoe_desktop.engine.plugins import user_folder, user_wheels
from qcoe_desktop.gui.shell.plugin_list import PluginDialog
from tests.support.window import button_in
from tests.systems.wheels import wheel


@pytest.fixture
def manage(open_window, plugin_folder):
    """Opens the list. Returns it, and a function that presses a button and gives answers."""

    def open_list():
        user = open_window(registry=Registry())
        dialog = PluginDialog(user.window, user.workspace.document.registry)
        dialog.show()
        user.settle()

        def press(caption, *answers):
            user.will_answer(*answers)
            button_in(dialog, caption).click()
            user.settle()
            return user.asked

        return dialog.plugins, press

    return open_list


def test_a_wheel_is_installed_after_a_warning_and_removed(manage, tmp_path, monkeypatch):
    chosen = [str(wheel(tmp_path))]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (chosen, ""))
    plugins, press = manage()
    asked = press("Install a plugin…", lambda box: box.defaultButton().click())
    assert (user_wheels.WARNING in asked[0], user_folder.homes()) == (True, [])
    press("Install a plugin…", "Install")
    assert "Installed greeter 1. Restart" in plugins.notice.text()
    assert [home.name for home in user_folder.homes()] == ["greeter"]
    press("Remove…", "Remove")
    assert user_folder.homes() == []
    chosen[0] = __file__
    press("Install a plugin…")
    assert "is no wheel" in plugins.notice.text()


def test_a_broken_plugin_is_switched_off(manage, tmp_path):
    user_wheels.install(user_wheels.examine([wheel(tmp_path, "bad", "1 / 0")]))
    plugins, press = manage()
    assert "ZeroDivisionError" in plugins.notices[0].text()
    press("Switch off")
    assert [each.faults for each in Registry().plugins if each.off] == [[]]
    press("Switch on")
    assert user_folder.switched_off() == set()


def test_the_file_menu_opens_the_list_with_no_project(open_window):
    user = open_window()
    user.will_answer("Close")
    user.choose("File", "Plugins…")
    assert user.asked == ["Plugins"]
