"""The form that says what to export."""

from dataclasses import dataclass

from PySide6.QtCore import QLocale, QSettings, Qt, Signal
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.analysis.preferences.unheard import unheard
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import NameBox
from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.people import people_of
from qcoe_desktop.report import export
from qcoe_desktop.report.building import report_sections, title_of
from qcoe_desktop.report.paper import PAPERS
from qcoe_desktop.report.results import FEWEST_STEPS, MOST_STEPS
from qcoe_desktop.report.section import GROUP, ReportOptions, job_reported

_NAME = Qt.ItemDataRole.UserRole
_PAPER_KEY = "export/paper"
_LETTER_COUNTRIES = ("US", "CA", "MX", "PH", "CL", "CO")


@dataclass(frozen=True)
class Kind:
    """A kind of file: its button, its ending, its name in a file dialog, and what it holds."""

    caption: str
    suffix: str
    title: str
    tip: str
    grid: bool = False


KINDS = (
    Kind("&PDF report", export.PDF, "PDF", "Numbered pages, for printing."),
    Kind("Word &document", export.DOCX, "Word document", "The same report, to edit and send."),
    Kind("&Web page", export.HTML, "Web page", "One file that opens in any browser."),
    Kind(
        "&Excel workbook", export.XLSX, "Excel workbook", "The report, with every number in full."
    ),
    Kind("CSV of the &results", export.CSV, "CSV", "One row for each alternative."),
    Kind("CSV of a &grid", export.CSV, "CSV", "The guarantee at evenly spaced points.", grid=True),
)


class Choices(QWidget):
    """Shows only the options that bear on the chosen kind of file."""

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        project = workspace.project
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(theme.heading("Save as"))
        self.kinds = QButtonGroup(self)
        for index, kind in enumerate(KINDS):
            button = QRadioButton(kind.caption)
            button.setToolTip(kind.tip)
            button.setChecked(not index)
            self.kinds.addButton(button, index)
            layout.addWidget(button)
        layout.addSpacing(theme.SPACING)

        self._include = theme.heading("Include, where it applies")
        self.sections = _section_list(workspace)
        self.full = QCheckBox("&Full report")
        self.full.setToolTip("Work out and print everything, at any size. It may take long.")
        layout.addWidget(self._include)
        layout.addWidget(self.sections, 100)
        layout.addWidget(self.full)
        self.anonymous = QCheckBox("Leave out people's &names")
        self.anonymous.setToolTip("They are called Person 1, Person 2 and so on.")
        self._has_people = bool(people_of(project))
        layout.addWidget(self.anonymous)
        self.paper = _paper_picker()

        self.across = _picker("Across", project.attribute_names)
        self.up = _picker("Up", project.attribute_names)
        self.hold = _picker("Others as in", project.names)
        self.hold.setToolTip("The alternative whose levels the other attributes keep.")
        if workspace.selected is not None:
            self.hold.setCurrentIndex(project.row_of[workspace.selected] + 1)
        self.steps = QSpinBox(minimum=FEWEST_STEPS, maximum=MOST_STEPS, value=50)
        self.steps.setKeyboardTracking(False)
        self._attributes = project.attribute_names
        self._form = QFormLayout()
        self._form.addRow("Paper s&ize", self.paper)
        self._form.addRow("&Across", self.across)
        self._form.addRow("&Up", self.up)
        self._form.addRow("&Others as in", self.hold)
        self._form.addRow("S&teps each way", self.steps)
        layout.addLayout(self._form)
        layout.addStretch(1)

        self.kinds.idToggled.connect(self._change)
        self.sections.itemChanged.connect(self._change)
        self.full.toggled.connect(self._change)
        self.anonymous.toggled.connect(self._change)
        self.paper.currentIndexChanged.connect(self._change)
        self.paper.activated.connect(
            lambda: QSettings().setValue(_PAPER_KEY, self.paper.currentData())
        )
        self.steps.valueChanged.connect(self._change)
        for picker in (self.across, self.up, self.hold):
            picker.currentIndexChanged.connect(self._change)
        self._change()

    @property
    def kind(self) -> Kind:
        return KINDS[self.kinds.checkedId()]

    @property
    def options(self) -> ReportOptions:
        items = (self.sections.item(row) for row in range(self.sections.count()))
        off = (item for item in items if item.checkState() == Qt.CheckState.Unchecked)
        return ReportOptions(
            full=self.full.isChecked(),
            without=tuple(item.data(_NAME) for item in off),
            axes=self._axes(),
            hold=_picked(self.hold),
            grid=self.steps.value() if self.kind.grid else None,
            paper=self.paper.currentData(),
            anonymous=self.anonymous.isChecked(),
        )

    def _axes(self) -> tuple[str, ...]:
        """The same attribute twice is one axis. An automatic one is the first that is free."""
        picked = _picked(self.across), _picked(self.up)
        if not any(picked):
            return ()
        spare = next(name for name in self._attributes if name not in picked or all(picked))
        return tuple(dict.fromkeys(name or spare for name in picked))

    def _change(self) -> None:
        is_report = self.kind.suffix != export.CSV
        for widget in (self._include, self.sections, self.full):
            widget.setVisible(is_report)
        self.anonymous.setVisible(self._has_people and not self.kind.grid)
        self._form.setRowVisible(self.paper, is_report and self.kind.suffix != export.HTML)
        for picker in (self.across, self.up, self.hold):
            self._form.setRowVisible(
                picker, len(self._attributes) > 1 and (is_report or self.kind.grid)
            )
        self._form.setRowVisible(self.steps, self.kind.grid)
        self.changed.emit()


def _section_list(workspace: Workspace) -> QListWidget:
    made = QListWidget()
    made.setAccessibleName("Sections to include")
    made.setSpacing(2)
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    project, registry = workspace.project, workspace.document.registry
    job = job_reported(project, registry)
    for section in report_sections(registry):
        if (
            job in section.jobs
            and not section.essential
            and (section.name != GROUP or unheard(project))
        ):
            item = QListWidgetItem(title_of(section), made)
            item.setData(_NAME, section.name)
            item.setToolTip(as_markup(section.summary))
            item.setCheckState(Qt.CheckState.Checked)
    return made


def _paper_picker() -> QComboBox:
    """It starts at the last one picked, or else at the country's."""
    made = QComboBox()
    made.setAccessibleName("Paper size")
    for name, paper in PAPERS.items():
        made.addItem(paper.title, name)
    usual = "letter" if QLocale().name()[-2:] in _LETTER_COUNTRIES else "a4"
    made.setCurrentIndex(max(made.findData(QSettings().value(_PAPER_KEY, usual)), 0))
    return made


def _picker(purpose: str, names: tuple[str, ...]) -> QComboBox:
    made = NameBox(purpose)
    made.offer(("Automatic", *names), 0)
    return made


def _picked(picker: QComboBox) -> str | None:
    return picker.currentText() if picker.currentIndex() > 0 else None
