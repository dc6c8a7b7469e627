"""The table as it will be read, with a list above each column for choosing its role."""

import re
from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHeaderView, QPushButton, QTableView, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.importing.cells import PreviewModel
from qcoe_desktop.gui.widgets.text import as_caption, as_markup
from qcoe_desktop.tables.drafts import Draft
from qcoe_desktop.tables.table import Role, Table

_Data = Qt.ItemDataRole
_PAD = 4
#: A long heading widens its column up to the first, or to its share of the second.
_WIDEST, _ROOM = 210, 1_080
#: Lists for this many columns are made at once, for the Tab key; the rest as they come into view.
_EAGER = 16
_TIPS = {
    Role.NAME: "The names of the alternatives.",
    Role.MORE: "An attribute of which more is never worse.",
    Role.LESS: "An attribute of which less is never worse.",
    Role.FREE: "An attribute whose best level may lie in the middle (non-monotone).",
    Role.LOWER: "Each alternative is worth at least this (lower bound).",
    Role.UPPER: "Each alternative is worth, or costs, at most this (upper bound).",
    Role.EXACT: "Both the lower and the upper bound.",
    Role.RANK: "Places in a ranking, read as preferences. Ties and gaps are allowed.",
    Role.NOTE: "Text that stays with its row, and counts for nothing.",
    Role.IGNORE: "Leave this column out.",
}
_NO_TABLE = Table((), ())


class _Header(QHeaderView):
    """Headings at the foot, which leaves room above them for the lists, and perhaps links."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        sample = QComboBox()
        sample.addItems([role.value for role in Role])
        self.list_size = sample.sizeHint()
        self.link_height = 0
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setDefaultSectionSize(self.list_size.width() + 2 * _PAD)

    def sizeHint(self) -> QSize:
        return QSize(
            0, self.list_size.height() + self.link_height + self.fontMetrics().height() + 4 * _PAD
        )


class Preview(QTableView):
    """`lists` holds the lists of roles made so far, by column.

    Beneath them, `links` lead to the order of a column's words, or to its ideal level.
    `captions` gives some roles the names that the job has for them.
    """

    role_chosen = Signal(int, object)
    order_wanted = Signal(int)
    ideal_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.lists: dict[int, QComboBox] = {}
        self.links: dict[int, QPushButton] = {}
        self.captions: Mapping[Role, str] = {}
        self._model = PreviewModel(self)
        self._header = _Header(self)
        self.setHorizontalHeader(self._header)
        self.setModel(self._model)
        self.setAccessibleName("Preview of the table")
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 2 * _PAD)
        self._header.sectionResized.connect(self._place_lists)
        self._header.geometriesChanged.connect(self._place_lists)
        self.horizontalScrollBar().valueChanged.connect(self._place_lists)

    def show_draft(self, draft: Draft) -> None:
        model, table = self._model, draft.table or _NO_TABLE
        model.draft = draft
        if table is not model.table:
            model.beginResetModel()
            model.table = table
            for each in (*self.lists.values(), *self.links.values()):
                each.hide()
                each.deleteLater()
            self.lists, self.links = {}, {}
            model.endResetModel()
            self._fit_headings()
        linked = draft.levels or draft.unordered or draft.roles.having(Role.FREE)
        self._header.link_height = self.fontMetrics().height() + _PAD if linked else 0
        self.updateGeometries()
        for column in self.lists:
            self._show_role(column)
        self._place_lists()
        self.viewport().update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() is QEvent.Type.FocusIn and isinstance(watched, QComboBox):
            self.scrollTo(self._model.index(max(self.rowAt(0), 0), watched.property("column")))
        # Scrolling across the table must not change the roles that pass under the pointer.
        return event.type() is QEvent.Type.Wheel or super().eventFilter(watched, event)

    def _fit_headings(self) -> None:
        header, columns = self._header, self._model.table.columns
        widest = max(_WIDEST, _ROOM // max(len(columns), 1))
        for column, each in enumerate(columns[:_EAGER]):
            width = header.fontMetrics().horizontalAdvance(each.name[:200]) + 6 * _PAD
            header.resizeSection(column, max(min(width, widest), header.defaultSectionSize()))

    def _place_lists(self) -> None:
        header, count = self._header, self._model.columnCount()
        first = max(header.logicalIndexAt(0), 0)
        in_view = 2 + header.width() // header.defaultSectionSize()
        for column in range(count):
            wanted = column < _EAGER or first <= column < first + max(in_view, _EAGER)
            if wanted and column not in self.lists:
                self._add_list(column)
        for column, each in self.lists.items():
            left, width = header.sectionViewportPosition(column), header.sectionSize(column)
            each.setGeometry(left + _PAD, _PAD, width - 2 * _PAD, header.list_size.height())
            link, caption = self.links[column], self._link_text(column)
            link.setGeometry(
                left + _PAD, each.geometry().bottom() + 2, each.width(), header.link_height
            )
            room = each.width() - 2 * _PAD
            short, metrics = caption, link.fontMetrics()
            if metrics.horizontalAdvance(caption) > room:
                short = re.sub(" < .* < ", " … ", caption)
            link.setText(as_caption(metrics.elidedText(short, Qt.TextElideMode.ElideRight, room)))
            link.setToolTip(as_markup(caption))
            link.setVisible(bool(caption))

    def _link_text(self, column: int) -> str:
        draft = self._model.draft
        if column in draft.unordered:
            return "Put in order…"
        if draft.roles.of[column] is Role.FREE:
            ideal = draft.choices.ideals.get(draft.names[column])
            return f"Best at {ideal}" if ideal else "Best at…"
        return " < ".join(draft.levels.get(column, ()))

    def _follow_link(self, column: int) -> None:
        draft = self._model.draft
        is_ideal = draft.roles.of[column] is Role.FREE and column not in draft.unordered
        (self.ideal_wanted if is_ideal else self.order_wanted).emit(column)

    def _show_role(self, column: int) -> None:
        """A direction that is a mere guess has a question mark, and stands out."""
        roles, each = self._model.draft.roles, self.lists[column]
        guess = roles.of[column] if column in roles.unsettled else None
        for index, role in enumerate(Role):
            each.setItemText(index, self.captions.get(role, role.value) + "?" * (role is guess))
            each.setItemData(index, "" if role in self.captions else _TIPS[role], _Data.ToolTipRole)
        each.setCurrentIndex(list(Role).index(roles.of[column]))
        look = (
            f"Preview QComboBox {{ background: {theme.colours().warning_tint}; }}" if guess else ""
        )
        if look != each.styleSheet():
            each.setStyleSheet(look)

    def _add_list(self, column: int) -> None:
        self.lists[column] = each = QComboBox(self._header)
        each.addItems([role.value for role in Role])
        self._show_role(column)
        each.setAccessibleName(f"Role of the column {self._model.table.columns[column].name}")
        each.setProperty("column", column)
        each.activated.connect(self._choose)
        each.installEventFilter(self)
        self.links[column] = link = theme.button("", partial(self._follow_link, column), "flat")
        link.setParent(self._header)
        link.setStyleSheet(f"padding: 0 {_PAD}px; min-height: 0; text-align: left")
        link.setAccessibleName(f"Levels of the column {self._model.table.columns[column].name}")
        QWidget.setTabOrder(self.links.get(column - 1, self), each)
        QWidget.setTabOrder(each, link)
        each.show()

    def _choose(self, index: int) -> None:
        self.role_chosen.emit(self.sender().property("column"), list(Role)[index])
