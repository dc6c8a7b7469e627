"""A plot as a PNG or an SVG file, written whole or not at all."""

import html
import os
import re
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QFileDialog, QGraphicsView, QMessageBox

from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.errors import InputError, QcoeError
from qcoe_desktop.model.files import PathLike, write_bytes

_FILTERS = {"PNG picture (*.png)": ".png", "SVG drawing (*.svg)": ".svg"}
#: Picture pixels to each of the screen's, which is enough for print.
_SHARPNESS = 2


def image_of(view: QGraphicsView) -> QImage:
    image = QImage(view.viewport().size() * _SHARPNESS, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_SHARPNESS)
    # Text is sized in points, so the picture must share the screen's idea of an inch.
    image.setDotsPerMeterX(round(view.logicalDpiX() / 0.0254))
    image.setDotsPerMeterY(round(view.logicalDpiY() / 0.0254))
    _render(view, image)
    return image


def save_picture(view: QGraphicsView, path: PathLike) -> None:
    """Write what a view shows, in the format that the name's ending says."""
    ending, buffer = Path(path).suffix.lower(), QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if ending == ".png":
        QImageWriter(buffer, b"png").write(image_of(view))
        content = bytes(buffer.data().data())
    elif ending == ".svg":
        # pyqtgraph's own SVG exporter fails on this Qt, and the default SVG Tiny cannot clip.
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        drawing.setOutputDevice(buffer)
        drawing.setResolution(view.logicalDpiX())
        drawing.setSize(view.viewport().size())
        drawing.setViewBox(view.viewport().rect())
        drawing.setTitle(view.accessibleName())
        _render(view, drawing)
        # Qt writes an alias such as "Sans Serif", for which other programs take a serif font.
        families = f'font-family="{html.escape(view.fontInfo().family())}, sans-serif"'.encode()
        content = re.sub(rb'font-family="[^"]*"', lambda _: families, buffer.data().data())
    else:
        cure = "End the name with .png or .svg."
        raise InputError("that is not a format for pictures", cure=cure, file=os.fspath(path))
    write_bytes(path, content)


def ask_picture_path(view: QGraphicsView) -> str:
    """Where the user wants the picture; empty if they cancel."""
    dialog = QFileDialog(view, "Save picture")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(_FILTERS))
    # The dialog adds the ending itself, so that it asks before replacing the right file.
    dialog.setDefaultSuffix("png")
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_FILTERS[chosen]))
    dialog.selectFile(view.accessibleName())
    path = dialog.selectedFiles()[0] if dialog.exec() else ""
    dialog.deleteLater()
    return path


def report_failure(view: QGraphicsView, error: QcoeError) -> None:
    QMessageBox.warning(view, "The picture was not saved", as_markup(str(error)))


def _render(view: QGraphicsView, device: QImage | QSvgGenerator) -> None:
    with QPainter(device) as painter:
        area = view.viewport().rect()
        view.render(painter, QRectF(area), area)
