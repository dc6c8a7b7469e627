"""A report's first page, and the export dialog with its preview."""

from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QLabel

import qcoe_desktop as qcoe
from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop.gui.exporting.dialog import ExportDialog
from qcoe_desktop.gui.exporting.preview import sample
from qcoe_desktop.report.building import build_report

#: The foot of the page is blank.
_SHARE_SHOWN = 0.8


def pictures(studio: Studio) -> Pictures:
    page = sample(build_report(qcoe.solve(example("offices"))), 1.0, qcoe.Monitor()).pages[0]
    shown = QLabel()
    shown.setPixmap(QPixmap(page.copy(0, 0, page.width(), round(_SHARE_SHOWN * page.height()))))
    shown.setFixedSize(shown.pixmap().size())
    yield "report-first-page", shown
    studio.open(example("offices"), "results")
    yield "export", ExportDialog(studio.workspace, (), studio.window)
