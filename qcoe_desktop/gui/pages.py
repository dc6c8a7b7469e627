"""The pages along the analyst's path, in order."""

import importlib
import importlib.util
from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from qcoe_desktop.gui.workspace import Workspace


def _page(package: str, name: str) -> Callable[[Workspace], QWidget]:
    def make(workspace: Workspace) -> QWidget:
        try:
            module = importlib.import_module(f"qcoe_desktop.gui.{package}.page")
        except ModuleNotFoundError:
            return QWidget()
        page: QWidget = getattr(module, name)(workspace)
        return page

    return make


PAGES = {
    "data": _page("data", "DataPage"),
    "assumptions": _page("assumptions", "AssumptionsPage"),
    "preferences": _page("preferences", "PreferencesPage"),
    "results": _page("views", "ResultsPage"),
}
