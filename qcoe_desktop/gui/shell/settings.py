"""What is remembered between runs: recent files, the theme and the layout."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtWidgets import QSplitter, QWidget

from qcoe_desktop.gui.theme import Mode

_MOST_RECENT = 8


def _store() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "QCoE", "desktop")


def recent_files() -> list[Path]:
    """The latest first."""
    stored = _store().value("recent")
    # A list of one comes back as its only item.
    names = stored if isinstance(stored, list) else [stored]
    return [Path(name) for name in names if name and isinstance(name, str)]


def note_recent(path: Path, keep: bool = True) -> None:
    """Put a file at the top of the recent ones, or take it off the list."""
    paths = [path] * keep + [each for each in recent_files() if each != path]
    _store().setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])


def last_folder() -> Path:
    return next((path.parent for path in recent_files()), Path.home())


def theme_mode() -> Mode:
    stored = _store().value("theme")
    return next((mode for mode in Mode if mode.value == stored), Mode.SYSTEM)


def set_theme_mode(mode: Mode) -> None:
    _store().setValue("theme", mode.value)


def _splitters(window: QWidget) -> dict[str, QSplitter]:
    named = (each for each in window.findChildren(QSplitter) if each.objectName())
    return {f"splitters/{each.objectName()}": each for each in named}


def save_layout(window: QWidget) -> None:
    """Remember a window's place, and that of each named splitter in it."""
    store = _store()
    store.setValue("geometry", window.saveGeometry())
    for key, splitter in _splitters(window).items():
        if splitter.property("moved"):  # one that was never shown has no true sizes
            store.setValue(key, splitter.saveState())


def restore_layout(window: QWidget) -> None:
    if isinstance(geometry := _store().value("geometry"), QByteArray):
        window.restoreGeometry(geometry)


def restore_splitters(page: QWidget) -> None:
    store = _store()
    for key, splitter in _splitters(page).items():
        if isinstance(state := store.value(key), QByteArray):
            splitter.restoreState(state)
        splitter.splitterMoved.connect(lambda *_, each=splitter: each.setProperty("moved", True))
