"""The Data page."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QInputDialog,
    QLineEdit,
    QMenu,
    QPushButton,
    QScrollArea,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.contradiction import ContradictionNotice
from qcoe_desktop.gui.data import cells
from qcoe_desktop.gui.data.editor import Editor
from qcoe_desktop.gui.data.guidance import Guidance
from qcoe_desktop.gui.data.model import TableModel
from qcoe_desktop.gui.data.side import AttributePanel, ProjectPanel
from qcoe_desktop.gui.data.view import TableView
from qcoe_desktop.gui.importing.dialog import ask_import
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.keys import native
from qcoe_desktop.gui.widgets.skeleton import splitter_in
from qcoe_desktop.gui.widgets.text import as_caption, plain_label
from qcoe_desktop.model.wording import counted

_CENTRE = Qt.AlignmentFlag.AlignHCenter


class DataPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.table = TableModel(workspace)
        self.view = TableView(self.table)
        self.editor = Editor(workspace, self.view)
        self.guidance, self.reply = Guidance(workspace, self.view, self.editor), theme.Notice()
        self.hint, self.contradiction = theme.Notice(), ContradictionNotice(workspace)
        self.filter = QLineEdit(placeholderText="Filter by name, or cost < 100")
        self._count = theme.muted(wrap=False)
        self._tools, self._invitation = self._toolbar(), self._invite()
        self._stack = QStackedWidget()
        self.attribute, self.about = AttributePanel(workspace, self.editor), ProjectPanel(workspace)
        self._menu = self._commands()
        self._lay_out()
        self._connect()
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()
        self._follow_selection()

    def _toolbar(self) -> QWidget:
        self.filter.setAccessibleName("Filter the rows")
        self.filter.setClearButtonEnabled(True)
        self.filter.setFixedWidth(17 * self.fontMetrics().height())
        row = QHBoxLayout(tools := QWidget())
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(theme.button("Add alternative", self.editor.add_alternative, tip="Insert"))
        row.addWidget(
            theme.button("Add attribute", self._add_attribute, tip=native("Ctrl+Shift+A"))
        )
        self._more = QPushButton("Rows and columns  ")
        row.addWidget(self._more)
        row.addStretch()
        row.addWidget(self._count)
        row.addWidget(self.filter)
        return tools

    def _invite(self) -> QWidget:
        layout = QVBoxLayout(card := theme.card())
        layout.setSpacing(theme.SPACING)
        self._paste = theme.button("Paste a table", self.editor.paste, "primary", native("Ctrl+V"))
        buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self._paste)
        buttons.addWidget(theme.button("Type one in", self.editor.start_table))
        buttons.addStretch()
        layout.addStretch(2)
        for label in (
            theme.styled(plain_label("Start with a table"), "title"),
            theme.muted(
                "One row for each alternative, and one column for each attribute.\n"
                "Copy it from a spreadsheet with its headings, or drop its file here."
            ),
        ):
            label.setAlignment(_CENTRE)
            layout.addWidget(label)
        layout.addLayout(buttons)
        layout.addStretch(3)
        return card

    def _commands(self) -> QMenu:
        menu, editor = QMenu(self), self.editor

        def add(caption: str, act: Callable[[], object], *keys: str) -> QAction:
            action = menu.addAction(caption)
            action.setShortcuts([QKeySequence(each) for each in keys])
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.setShortcutVisibleInContextMenu(True)
            action.triggered.connect(lambda: act())
            self.view.addAction(action)
            return action

        self.view.commands = {
            QKeySequence.StandardKey.Cut: editor.cut,
            QKeySequence.StandardKey.Copy: editor.copy,
            QKeySequence.StandardKey.Paste: editor.paste,
            QKeySequence.StandardKey.Delete: editor.clear,
        }
        for keys, caption in zip(
            self.view.commands, ("Cut", "Copy", "Paste", "Clear"), strict=True
        ):
            shown = QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)
            add(f"{caption}\t{shown}", self.view.commands[keys])
        self._words = menu.addMenu("Set to")
        menu.addSeparator()
        add("Add alternative", editor.add_alternative, "Ins", "Ctrl++")
        add("Add attribute", self._add_attribute, "Ctrl+Shift+A")
        add("Add a column of notes", editor.add_notes)
        menu.addSeparator()
        self._excluding = add("", editor.toggle_excluded, "Ctrl+Shift+X")
        add("Delete selected alternatives", editor.delete_alternatives, "Ctrl+-")
        self._deleting = add("Delete selected columns", editor.delete_attributes)
        menu.addSeparator()
        self._sorting = {
            "smallest": add("", partial(self._sort, descending=False), "Alt+Up"),
            "largest": add("", partial(self._sort, descending=True), "Alt+Down"),
        }
        add("Show in the original order", lambda: self.table.arrange(by=None))
        menu.aboutToShow.connect(self._word_menu)
        self._more.setMenu(menu)
        return menu

    def _lay_out(self) -> None:
        outer = QVBoxLayout(self)
        outer.setContentsMargins(*[theme.MARGIN] * 4)
        splitter = splitter_in(outer, "data")
        splitter.addWidget(main := QWidget())
        splitter.addWidget(scroller := QScrollArea(widgetResizable=True))
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        left, right = QVBoxLayout(main), QVBoxLayout(side := QWidget())
        scroller.setWidget(side)
        for layout in (left, right):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(theme.SPACING)
        for part in (self.contradiction, self._tools, self.reply, self.hint):
            left.addWidget(part)
        left.addWidget(self._stack, 1)
        self._stack.addWidget(self._invitation)
        self._stack.addWidget(self.view)
        left.addWidget(self.guidance)
        right.addWidget(self.attribute)
        right.addWidget(self.about, 1)
        scroller.setMinimumWidth(side.minimumSizeHint().width() + theme.MARGIN)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1000, 310])

    def _connect(self) -> None:
        view, header, workspace = self.view, self.view.horizontalHeader(), self._workspace
        for widget in (view, header, view.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(partial(self._pop_menu, widget))
        header.sectionDoubleClicked.connect(self._name_attribute)
        view.selectionModel().currentChanged.connect(self._follow_cursor)
        view.selectionModel().selectionChanged.connect(self._share_selection)
        self.filter.textEdited.connect(lambda text: self.table.arrange(wanted=text))
        self.table.modelReset.connect(self._show_arrangement)
        self.editor.refused.connect(self._refuse)
        self.editor.guessed.connect(self._own_up)
        self.editor.unreadable.connect(self._import)
        workspace.document.changed.connect(self.reply.clear)
        workspace.document.changed.connect(self._refresh)
        workspace.selection_changed.connect(self._follow_selection)
        paste = QAction(self._invitation, shortcut=QKeySequence(QKeySequence.StandardKey.Paste))
        paste.triggered.connect(self.editor.paste)
        self._invitation.addAction(paste)

    def _refresh(self) -> None:
        project = self._workspace.project
        started = bool(project.attributes or project.names)
        self._tools.setVisible(started)
        self.attribute.setVisible(bool(project.attributes))
        self._stack.setCurrentWidget(self.view if started else self._invitation)
        self.setFocusProxy(self.view if started else self._paste)
        if self.isVisible():
            for part in (self.guidance, self.attribute, self.about):
                part.refresh()
            self._show_arrangement()

    def _show_arrangement(self) -> None:
        project, wanted = self.table.project, self.table.arrangement.wanted
        if wanted != self.filter.text():
            self.filter.setText(wanted)
        rows = len(cells.own_rows(project))
        count = counted(rows - len(project.yardsticks), "alternative")
        shown = len(self.table.own(self.table.rows))
        if withdrawn := int(self.table.withdrawn.sum()):
            count += f", {withdrawn:,} not on offer"
        if project.yardsticks:
            count += f", and {len(project.yardsticks):,} to compare with"
        if wanted.strip():
            count = f"{shown:,} of {counted(rows, 'row') if project.yardsticks else count}"
        self._count.setText(count)
        self.hint.say("" if shown else self.table.arrangement.hint(project))

    def _follow_cursor(self) -> None:
        here = self.view.currentIndex()
        if not here.isValid() or not self.isVisible():
            return
        if isinstance(self.table.columns[here.column()], str):
            self.attribute.refresh()
            self.attribute.picker.setCurrentIndex(here.column() - 1)
        if self.table.project.unfinished or self.table.withdrawn.any():
            self.guidance.refresh()

    def _share_selection(self) -> None:
        if self.view.hasFocus() and self.view.current_name is not None:
            self._workspace.select(self.view.current_name)

    def _follow_selection(self) -> None:
        name = self._workspace.selected
        if not self.isVisible() or name == self.view.current_name:
            return
        if (line := self.table.line_of(name)) >= 0:
            self.view.go_to(line, max(0, self.view.currentIndex().column()))

    def _current_column(self) -> cells.Column:
        return self.table.columns[max(0, self.view.currentIndex().column())]

    def _sort(self, descending: bool) -> None:
        place = max(0, self.view.currentIndex().column())
        self.table.arrange(by=self._current_column(), descending=descending)
        self.view.go_to(0, place)

    def _word_menu(self) -> None:
        title = as_caption(cells.heading(self._current_column())[:40])
        for first, action in self._sorting.items():
            action.setText(f"Sort by {title}, {first} first")
        editor, places = self.editor, self.view.extent()[1]
        self._deleting.setEnabled(bool(editor.selected_columns()))
        verb = "Put back" if editor.selection_is_excluded() else "Exclude"
        self._excluding.setText(f"{verb} selected alternatives")
        self._words.clear()
        words = self.table.words(int(places[0])) if len(places) == 1 else []
        for word in (*words, "unknown"):
            self._words.addAction(as_caption(word), partial(editor.fill, word, "set cells"))
        columns = [self.table.columns[place] for place in places]
        self._words.setEnabled(bool(columns) and all(isinstance(each, str) for each in columns))

    def _pop_menu(self, widget: QWidget, point: QPoint) -> None:
        view, (lines, places) = self.view, self.view.extent()
        if widget is view.horizontalHeader():
            if (place := view.columnAt(point.x())) not in places or len(places) == 1:
                view.selectColumn(place)
        elif widget is view.verticalHeader() and (line := view.rowAt(point.y())) not in lines:
            view.selectRow(line)
        self._menu.popup((view.viewport() if widget is view else widget).mapToGlobal(point))

    def _add_attribute(self) -> None:
        self.editor.add_attribute()
        self._name_attribute(len(self._workspace.project.attributes))

    def _name_attribute(self, section: int) -> None:
        if isinstance(column := self.table.columns[section], cells.Note):
            text, given = QInputDialog.getText(self, "Notes", "Heading", text=column.heading)
            if given:
                self.editor.rename_notes(column.heading, text.strip())
        elif isinstance(column, str):
            self.attribute.picker.setCurrentIndex(section - 1)
            self.attribute.name.setFocus()
            self.attribute.name.selectAll()

    def _refuse(self, text: str) -> None:
        self.reply.say(text, "error", [("Dismiss", self.reply.clear)])

    def _own_up(self, text: str, notes: list[str]) -> None:
        self.reply.say(
            " ".join(notes) or "The table was pasted.",
            "info",
            [("Read it differently…", partial(self._import, text)), ("Dismiss", self.reply.clear)],
        )

    def _import(self, text: str) -> None:
        if table := ask_import(self, self._workspace.document.registry, text=text):
            self.editor.adopt(table)
