"""Putting a theme on the application, and following the system's."""

from collections.abc import Callable
from dataclasses import asdict
from enum import Enum
from pathlib import Path
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from qcoe_desktop.gui.theme.palette import DARK, LIGHT, Colours, colours, palette_of
from qcoe_resources import FOLDER

_ICONS = FOLDER / "icons"


class Mode(Enum):
    SYSTEM = "system"
    LIGHT = "light"
    DARK = "dark"


_SCHEMES = {
    Mode.SYSTEM: Qt.ColorScheme.Unknown,
    Mode.LIGHT: Qt.ColorScheme.Light,
    Mode.DARK: Qt.ColorScheme.Dark,
}


class _Theme(QObject):
    changed = Signal()

    def __init__(self, application: QApplication) -> None:
        super().__init__(application)
        self._application = application
        self._shown: Colours | None = None
        self._mode: Mode | None = None
        application.styleHints().colorSchemeChanged.connect(self._refresh)

    def use(self, mode: Mode) -> None:
        if self._mode is None:
            self._application.setStyle("Fusion")
        self._mode = mode
        # Where the system allows it, this also turns the title bar.
        self._application.styleHints().setColorScheme(_SCHEMES[mode])
        self._refresh()

    def _refresh(self) -> None:
        application = self._application
        system_is_dark = application.styleHints().colorScheme() is Qt.ColorScheme.Dark
        dark = system_is_dark if self._mode is Mode.SYSTEM else self._mode is Mode.DARK
        chosen = DARK if dark else LIGHT
        if self._mode is None or chosen is self._shown:
            return
        self._shown = chosen
        size = application.font().pointSizeF()
        sheet = Template(Path(__file__).with_name("sheet.qss").read_text(encoding="utf-8"))
        application.setPalette(palette_of(chosen))
        colours.cache_clear()
        application.setStyleSheet(
            sheet.substitute(
                asdict(chosen),
                icons=_ICONS.as_posix(),
                tone="dark" if dark else "light",
                heading_size=f"{size * 1.15:.1f}pt",
                title_size=f"{size * 1.6:.1f}pt",
            )
        )
        self.changed.emit()


def _theme() -> _Theme:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    only_children = Qt.FindChildOption.FindDirectChildrenOnly
    return application.findChild(_Theme, options=only_children) or _Theme(application)


def apply(mode: Mode = Mode.SYSTEM) -> None:
    """Give every window of the application this look."""
    _theme().use(mode)


def on_change(method: Callable[[], object]) -> None:
    """Call a widget's method after each change of colours, for as long as the widget lives."""
    _theme().changed.connect(method)


def icon() -> QIcon:
    """The application's icon."""
    return QIcon(str(_ICONS / "qcoe.svg"))
