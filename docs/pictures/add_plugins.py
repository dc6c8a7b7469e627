"""The list of plugins, with a generated one that is broken."""

import os
import tempfile
from pathlib import Path
from unittest.mock import patch
from zipfile import ZipFile

from docs.pictures._studio import Pictures, Studio
from qcoe_desktop import Registry
from qcoe_desktop.engine.plugins import user_folder, user_wheels
from qcoe_desktop.gui.shell.plugin_list import PluginDialog

_WHEEL = {
    "example.py": "import forecasts",
    "example_plugin-1.dist-info/METADATA": "Name: example-plugin\nVersion: 1\n",
    "example_plugin-1.dist-info/WHEEL": "Tag: py3-none-any\n",
    "example_plugin-1.dist-info/entry_points.txt": "[qcoe]\nexample_plugin = example\n",
}


def pictures(studio: Studio) -> Pictures:
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.dict(os.environ, {user_folder.FOLDER_VARIABLE: f"{folder}/plugins"}),
    ):
        with ZipFile(broken := Path(folder, "example_plugin-1-py3-none-any.whl"), "w") as wheel:
            for name, text in _WHEEL.items():
                wheel.writestr(name, text)
        user_wheels.install(user_wheels.examine([broken]))
        dialog = PluginDialog(studio.window, Registry())
        dialog.resize(620, 400)
        yield "plugins", dialog
