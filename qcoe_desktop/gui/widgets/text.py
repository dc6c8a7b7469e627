"""Showing users' text as text. Qt would read a name such as "<b>" as markup."""

import html
from typing import Literal

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QLabel

from qcoe_desktop.model import wording


def plain_label(text: str = "", wrap: bool = True) -> QLabel:
    """A label that never reads its text as markup."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def as_markup(text: str) -> str:
    """Text for a place that may read markup: a tooltip, or a label of pyqtgraph."""
    return f"<span>{html.escape(text).replace(chr(10), '<br>')}</span>"


def as_caption(text: str) -> str:
    """Text for a button, tab or menu item, where "&" would mark a shortcut."""
    return text.replace("&", "&&")


def local_number(value: float, digits: int = 6) -> str:
    """A number with the user's decimal mark."""
    return wording.number(value, digits).replace(".", QLocale().decimalPoint())


def local_text(figure: str) -> str:
    """A number that `wording` has written, with the user's decimal and thousands marks."""
    locale = QLocale()
    return figure.translate({ord("."): locale.decimalPoint(), ord(","): locale.groupSeparator()})


def local_guaranteed(value: float, digits: int = 6, *, costs: bool = False) -> str:
    """A guaranteed value, rounded to the safe side, or words where there is none."""
    return local_text(wording.guarantee(value, digits, costs=costs))


def decimal_mark() -> Literal[".", ","]:
    """The user's decimal mark, as the readers of numbers take it."""
    return "," if QLocale().decimalPoint() == "," else "."


def exact_number(value: float, decimal: str | None = None) -> str:
    """A number for editing or copying, with all the digits that restore it."""
    return repr(float(value)).removesuffix(".0").replace(".", decimal or decimal_mark())


def in_two_lines(text: str, metrics: QFontMetrics, width: int) -> str:
    """A name that fits a width: broken at its most even space if need be, and only then cut."""
    words = text.split()
    lines = [" ".join(words)]
    if metrics.horizontalAdvance(lines[0]) > width:
        ways = ([" ".join(words[:at]), " ".join(words[at:])] for at in range(1, len(words)))
        lines = min(ways, key=lambda way: max(map(metrics.horizontalAdvance, way)), default=lines)
    return "\n".join(
        metrics.elidedText(line, Qt.TextElideMode.ElideMiddle, width) for line in lines
    )
