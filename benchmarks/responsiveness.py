"""The longest stall of the interface thread, as the real window works on large projects.

    python -m benchmarks.responsiveness [--rows 10000] [--attributes 5] [--quick]

A timer beats every 2 ms on the interface thread, from a step's start until all the background work
that it caused is done. A stall is the time between two beats. "Working" is the processor time
that the interface thread itself used in a stall, which other programs on the machine affect less.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeAlias
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from benchmarks.experiment import experiment
from benchmarks.groups import committee
from benchmarks.machine import hardware, withheld
from benchmarks.mixes import funds
from qcoe_desktop import Monitor, save
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.gui import app
from qcoe_desktop.gui.data.page import DataPage
from qcoe_desktop.gui.exporting.dialog import ExportDialog
from qcoe_desktop.gui.files import autosave
from qcoe_desktop.gui.importing.dialog import ImportDialog
from qcoe_desktop.gui.results.tabs import Tabs
from qcoe_desktop.gui.shell.pages import load_modules
from qcoe_desktop.gui.shell.window import MainWindow
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.widgets.text import decimal_mark
from qcoe_desktop.model.elements import JOBS
from qcoe_desktop.qt_libraries import has_display
from qcoe_desktop.system.tuning import tune_process
from qcoe_desktop.tables.table import Role

LIMIT_MS = 100
Step: TypeAlias = tuple[str, Callable[[], object]]


@contextmanager
def private_window() -> Iterator[tuple[MainWindow, Path]]:
    """The real window at 1366 × 728, past its start-up, with a scratch folder for its files."""
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ[autosave.FOLDER_VARIABLE] = folder
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        with app.main_window() as window:
            load_modules(Monitor())
            list(window.pages.making(window.pages))
            window.resize(1366, 728)
            window.show()
            window.activateWindow()
            yield window, Path(folder)
            window.shut_down()


def stall(window: QWidget, act: Callable[[], object], quiet: float = 0.3) -> tuple[float, float]:
    """Act, and wait until nothing has run for `quiet` s. The longest stall and working, in ms."""
    loop, timer = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    longest = working = 0.0
    last, used = time.perf_counter(), time.thread_time()
    busy = looked = last

    def beat() -> None:
        nonlocal longest, working, last, used, busy, looked
        now = time.perf_counter()
        longest, working = max(longest, now - last), max(working, time.thread_time() - used)
        if now - looked > 0.05:
            looked = now
            if now - last > 0.05 or any(each.running for each in window.findChildren(Worker)):
                busy = now
            elif now - busy > quiet:
                loop.quit()
        last, used = time.perf_counter(), time.thread_time()

    timer.timeout.connect(beat)
    timer.start()
    QTimer.singleShot(0, act)
    loop.exec()
    timer.stop()
    return 1e3 * longest, 1e3 * working


def steps(window: MainWindow, path: Path) -> Iterator[Step]:
    data = window.pages["data"]
    assert isinstance(data, DataPage)
    view, history = data.view, window.workspace.document.history

    def press(*shortcuts: str) -> None:
        for shortcut in shortcuts:
            keys = QKeySequence(shortcut)[0]  # type: ignore[index]
            target = view.focusWidget() or view
            QTest.keyClick(target, keys.key(), keys.keyboardModifiers())

    def enter(column: int, text: str) -> None:
        view.go_to(3, column)
        data.table.setData(view.currentIndex(), text)

    def page_down_while_solving() -> None:
        enter(1, "4.5")
        for turn in range(20):
            QTimer.singleShot(40 * turn, partial(press, "PgDown"))

    def paste_changed() -> None:
        clipboard, mark = QApplication.clipboard(), decimal_mark()
        clipboard.setText(clipboard.text().replace(f"{mark}5", f"{mark}6"))
        data.editor.paste()

    def delete_unasked() -> None:
        with patch("qcoe_desktop.gui.data.asking.rather_exclude", return_value=False):
            data.editor.delete_alternatives()

    yield "open", partial(window.filing.open, path)
    yield "show Data", partial(window.show_page, "data")
    yield "edit a number", partial(enter, 1, "5.5")
    yield "scroll during a solve", page_down_while_solving
    yield "rename an alternative", partial(enter, 0, "Renamed")
    yield "add an alternative", data.editor.add_alternative
    yield "undo", history.undo
    yield "add an attribute", data.editor.add_attribute
    yield "undo", history.undo
    yield "delete an alternative", delete_unasked
    yield "select a column", partial(view.selectColumn, 1)
    yield "select all", view.selectAll
    yield "copy all", data.editor.copy
    yield "paste all", paste_changed
    yield "clear all", data.editor.clear
    yield "undo", history.undo
    yield "sort by name", partial(data.table.arrange, by=data.table.columns[0], descending=True)
    yield "sort by a number", partial(data.table.arrange, by="x1")
    yield "filter", partial(QTest.keyClicks, data.filter, "7")
    yield "save", window.filing.save
    for name in list(window.pages)[1:]:
        yield from page_steps(window, name)
        yield f"undo on {name.title()}", history.undo
        yield f"redo on {name.title()}", history.redo
    for job in JOBS[::-1]:
        changed = replace(window.workspace.project, job=job)
        yield f"change the job to {job}", partial(window.workspace.document.edit, "job", changed)
    yield from _dialog_steps(window, path.with_suffix(".csv"))


def page_steps(window: MainWindow, name: str) -> Iterator[Step]:
    yield f"show {name.title()}", partial(window.show_page, name)
    for tabs in window.pages[name].findChildren(QTabWidget):
        first = tabs.currentIndex()
        for index in range(tabs.count()):
            title = f"  its tab {tabs.tabText(index).replace('&', '')}"
            if not isinstance(tabs, Tabs):
                yield title, partial(tabs.setCurrentIndex, index)
            elif tabs.offers(tabs.keys[index]):  # also those that are listed under More
                yield title, partial(tabs.choose, tabs.keys[index])
        tabs.setCurrentIndex(first)


def other_steps(window: MainWindow) -> Iterator[Step]:
    """The panels that need people or scenarios."""
    for title, project in (
        ("50 people on 100 × 5", with_reference_rows(committee(50, 100, 5, 30, 0)[0])),
        ("50 funds × 120 scenarios", funds(50, 120)),
    ):
        yield f"open {title}", partial(window.filing.adopt, project)
        for name in window.pages:
            yield from page_steps(window, name)


def _dialog_steps(window: MainWindow, table: Path) -> Iterator[Step]:
    project, registry = window.workspace.project, window.workspace.document.registry
    header = ",".join(project.attribute_names)
    np.savetxt(table, project.points, delimiter=",", header=header, comments="")
    yield "open the export dialog", lambda: ExportDialog(window.workspace, parent=window).show()
    (export,) = window.findChildren(ExportDialog)
    yield "  save a PDF", partial(export.save_as, table.with_suffix(".pdf"))
    yield "  save a workbook", partial(export.save_as, table.with_suffix(".xlsx"))
    yield "  close it", export.reject
    yield "open the import dialog", lambda: ImportDialog(window, registry, [table]).show()
    (dialog,) = window.findChildren(ImportDialog)
    yield "  change a role", partial(dialog.preview.role_chosen.emit, 1, Role.LESS)
    dialog.accept()
    assert dialog.project is not None
    yield "  import", partial(window.filing.adopt, dialog.project, saved=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("--rows", type=int, default=10_000)
    parser.add_argument("--attributes", type=int, default=5)
    parser.add_argument("--quick", action="store_true", help="only check that it runs")
    options = parser.parse_args()
    rows, size = (12, 2) if options.quick else (options.rows, options.attributes)
    with private_window() as (window, folder):
        save(experiment(rows, size), path := folder / "large.qcoe")
        print(f"{hardware()}; Qt platform {QApplication.platformName()}")
        print(f"{rows:,} rows, {rows:,} pairs, {size} attributes\n")
        print(f"{'Step':34}{'stall, ms':>10}{'working, ms':>13}{'took, s':>9}{'withheld, ms':>14}")
        registry, worst = window.workspace.document.registry, (0.0, "")

        def prepare(monitor: Monitor) -> None:
            app.prepare_backends(registry, monitor)

        stall(window, lambda: None)  # the first paint
        before = withheld()
        first: list[Step] = (
            [] if options.quick else [("prepare", partial(Worker(window).start, prepare))]
        )
        for group in (first, steps(window, path), () if options.quick else other_steps(window)):
            for name, act in group:
                # Long enough for the autosave to begin.
                quiet, began = 0.0 if options.quick else 0.9, time.perf_counter()
                lost = withheld()
                longest, working = stall(window, act, quiet)
                took, lost = time.perf_counter() - began - quiet, 1e3 * (withheld() - lost)
                worst = max(worst, (longest, name.strip()))
                over = "  over" if longest > LIMIT_MS else ""
                print(
                    f"{name:34}{longest:10.0f}{working:13.0f}{took:9.1f}{lost:14.0f}{over}",
                    flush=True,
                )
        print(f"\nLongest stall: {worst[0]:.0f} ms ({worst[1]}). The limit is {LIMIT_MS} ms.")
        if after := withheld():
            print(f"The host withheld the cores for {after - before:.1f} s, which adds to stalls.")


if __name__ == "__main__":
    if "OPENBLAS_NUM_THREADS" not in os.environ:  # the program sets it before it loads numpy
        tune_process()
        sys.exit(subprocess.call([sys.executable, *sys.orig_argv[1:]]))
    main()
