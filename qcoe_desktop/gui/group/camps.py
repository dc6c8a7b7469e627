"""Who differs from whom, about which alternatives and attributes, as two shaded tables."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from qcoe_desktop.analysis.people.camps import camps_of
from qcoe_desktop.analysis.people.grouping import RULE
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.listing import CENTRE, DRAWN, LEFT, Cell, CellsTable, Column
from qcoe_desktop.gui.group.finding import GroupView
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.tables import Index
from qcoe_desktop.gui.widgets.text import local_text
from qcoe_desktop.model.arrays import Floats


class _Shades(QStyledItemDelegate):
    """Draws (series, strength from 0 to 1) beneath the text."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if drawn := index.data(DRAWN):
            colour = QColor(theme.colours().series[int(drawn[0])])
            colour.setAlphaF(0.6 * drawn[1])
            painter.fillRect(option.rect.adjusted(1, 1, -1, -1), colour)
        super().paint(painter, option, index)


class CampsPanel(GroupView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Who differs")
        self.differences = paragraph()
        self.body.addWidget(self.differences)
        captions = (
            "Likely value, from 0 for their worst to 1 for their best. ★ is their favourite.",
            "Likely share of their weight, for the attributes where they differ most",
        )
        self.values, self.weights = tables = [CellsTable(each) for each in captions]
        for caption, table in zip(captions, tables, strict=True):
            table.setItemDelegate(_Shades(table))
            table.setAlternatingRowColors(False)
            self.body.addWidget(theme.muted(caption))
            self.body.addWidget(table, 1)
        self.body.addWidget(theme.muted(RULE))

    def present(self) -> None:
        camps = camps_of(self.found)
        bare = unquoting(self.found.project)
        self.differences.setText("\n".join(map(bare, group_words(self.found).differences)))
        strengths = [_strengths(camps.values), _strengths(camps.weights)]

        def value(column: int, line: int) -> Cell:
            liked = camps.favourites[line] == column
            text = "★ " * liked + local_text(f"{camps.values[line, column]:.2f}")
            return Cell(text, bold=liked, drawn=(0, float(strengths[0][line, column])))

        def weight(column: int, line: int) -> Cell:
            return Cell(
                f"{camps.weights[line, column]:.0%}", drawn=(1, float(strengths[1][line, column]))
            )

        names = Column("Who", lambda line: Cell(camps.labels[line]), alignment=LEFT)
        parts = ((self.values, camps.alternatives, value), (self.weights, camps.attributes, weight))
        for table, headings, cell in parts:
            columns: Sequence[Column] = [
                Column(heading, partial(cell, at), alignment=CENTRE, stretch=True)
                for at, heading in enumerate(headings)
            ]
            table.fill([names, *columns], len(camps.labels))


def _strengths(numbers: Floats) -> Floats:
    """From 0 to 1, but never making much of a small spread."""
    least, most = float(numbers.min(initial=1.0)), float(numbers.max(initial=0.0))
    return (numbers - least) / max(most - least, 0.2)
