"""The containers of a page, to be put in place before what they hold.

Under a style sheet, Qt styles a widget and all its children anew whenever it gets another parent.
A page that is built from the inside out pays for that at every level, and stalls the window.
"""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QSplitter, QVBoxLayout

from qcoe_desktop.gui import theme


def splitter_in(layout: QBoxLayout, name: str) -> QSplitter:
    """Side by side, in the room that is left. Its sizes are remembered under `name`."""
    splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
    splitter.setObjectName(name)
    layout.addWidget(splitter, 1)
    return splitter


def card_in(splitter: QSplitter) -> QVBoxLayout:
    """The layout of a new card."""
    splitter.addWidget(card := theme.card())
    return QVBoxLayout(card)
