"""The list of plugins, with a generated one that is broken."""

import os
import tempfile
from pathlib import Path
from unittest.mock import patch

from docs.pictures._studio import Pictures, Studio
from qcoe_desktop import Registry
from qcoe_desktop.engine.plugins import user_folder, user_wheels
from qcoe_desktop.gui.shell.plugin_list import PluginDialog
from tests.systems.wheels import wheel


def pictures(studio: Studio) -> Pictures:
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.dict(os.environ, {user_folder.FOLDER_VARIABLE: f"{folder}/plugins"}),
    ):
        broken = wheel(Path(folder), "example-plugin", "import forecasts")
        user_wheels.install(user_wheels.examine([broken]))
        dialog = PluginDialog(studio.window, Registry())
        dialog.resize(620, 400)
        yield "plugins", dialog
