"""One card for each constraint: a switch, the plugin's own words, and its form."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from PySide6.QtWidgets import QCheckBox, QFrame, QHBoxLayout, QVBoxLayout, QWidget

from qcoe_desktop.engine.constraints.definition import ConstraintType
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.form import Form, blank_settings
from qcoe_desktop.gui.assumptions.review import Verdict
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.text import as_caption, as_markup, plain_label
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.project import Constraint, Project, Settings

_FEW_DETAILS = 6
#: Puts a card's body under its title, clear of the switch.
INDENT = 23
_Title = TypeVar("_Title", bound=QWidget)


def emboldened(title: _Title) -> _Title:
    font = title.font()
    font.setBold(True)
    title.setFont(font)
    return title


class Card(QFrame):
    """The constraint at `index`, or with None the offer of one. `kind` is None if it is missing.

    `repeatable` says whether a second of its type can mean something that the first cannot.
    """

    repeatable = True

    def __init__(self, workspace: Workspace, name: str, kind: ConstraintType | None) -> None:
        super().__init__()
        theme.styled(self, "card")
        self.workspace, self.name, self.kind = workspace, name, kind
        self.index: int | None = None
        self._title = name if kind is None else kind.title
        self._verdict, self._judged = Verdict(), workspace.project
        self.switch = emboldened(QCheckBox(as_caption(self._title)))
        self.switch.setToolTip(as_markup(kind.term) if kind and kind.term else "")
        self.switch.clicked.connect(self._switch)
        self.another = theme.button("Add another", self._add_another, "flat")
        self.another.setAccessibleName(f"Add another {self._title}")
        self.remove = theme.button("Remove", self._remove, "flat", "Forget its settings too")
        self.remove.setAccessibleName(f"Remove {self._title}")
        self.summary, self.sentence = theme.muted(), plain_label()
        self.form = Form(kind.fields if kind else (), self._title)
        self.form.record.edited.connect(self._edit)
        self.notice = self.form.notice
        self.details = plain_label()
        self.more = theme.button("Show all", self._spell_out, "flat")
        self.more.setCheckable(True)
        self.head = QHBoxLayout()
        self.head.addWidget(self.switch)
        self.head.addStretch()
        self.head.addWidget(self.another)
        self.head.addWidget(self.remove)
        foot = QHBoxLayout()
        foot.addWidget(self.more)
        foot.addStretch()
        body = QVBoxLayout()
        body.setContentsMargins(INDENT, 0, 0, 0)
        body.setSpacing(8)
        # What changes with the settings comes last, or controls would move under the hand.
        for widget in (self.summary, self.form, self.sentence, self.details):
            body.addWidget(widget)
        body.addLayout(foot)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 12, 10)
        layout.setSpacing(2)
        layout.addLayout(self.head)
        layout.addLayout(body)

    @property
    def constraint(self) -> Constraint | None:
        return None if self.index is None else self.workspace.project.constraints[self.index]

    @property
    def is_on(self) -> bool:
        return self.constraint is not None and self.constraint.enabled

    def display(self, index: int | None, last: bool) -> None:
        """Follow the project. `last` says that no later card has this type."""
        self.index = index
        self.switch.setChecked(self.is_on)
        self.remove.setVisible(index is not None)
        self.another.setVisible(self.is_on and last and self.repeatable)
        self.display_form()
        if not self.is_on:
            self.judge(Verdict())

    def display_form(self) -> None:
        self.form.setVisible(self.is_on)
        if self.constraint is not None and self.is_on:
            self.form.record.display(self.shown(self.constraint.settings), self.workspace.project)

    def judge(self, verdict: Verdict) -> None:
        """Show what the review found."""
        self._verdict, self._judged, fault = verdict, self.workspace.project, verdict.fault
        summary = self.kind.summary if self.kind else ""
        if self.constraint is not None and not self.is_on:
            summary += " Switched off, with its settings kept."
        self.summary.setText(summary.strip())
        self.sentence.setText(verdict.sentence)
        self.sentence.setVisible(verdict.sentence not in ("", summary))
        self._spell_out()
        self.form.mark(fault.path if fault else None)
        if fault is None:
            self.notice.clear()
        else:
            remedies = [fault.remedy] if fault.remedy else []
            buttons = [(text, partial(self._mend, text, edit)) for text, edit in remedies]
            self.notice.say(fault.text, fault.level, buttons)

    def shown(self, settings: Settings) -> Settings:
        """What the form shows for these stored settings."""
        return settings

    def amended(self, settings: Settings) -> Settings:
        """What to store when the form reports these settings."""
        return settings

    def completed(self, edited: Project) -> Project | None:
        """An edit with whatever it needs asked of the user. None if they cancel."""
        return edited

    def first_settings(self) -> Settings:
        return blank_settings(self.kind.fields if self.kind else ())

    def _spell_out(self) -> None:
        lines = self._verdict.details
        self.details.setText("\n".join(lines if self.more.isChecked() else lines[:_FEW_DETAILS]))
        self.details.setVisible(bool(lines))
        self.more.setText(f"Show all {len(lines):,} lines")
        self.more.setVisible(len(lines) > _FEW_DETAILS)

    def _store(self, verb: str, *new: Constraint, gesture: object = None) -> None:
        """Put these constraints in the place of the card's own."""
        project = self.workspace.project
        old = project.constraints
        at = len(old) if self.index is None else self.index
        edited = replace(project, constraints=(*old[:at], *new, *old[at + 1 :]))
        if completed := self.completed(edited):
            self.workspace.document.edit(f"{verb} {quoted(self._title)}", completed, gesture)
        else:
            self.display_form()

    def _switch(self) -> None:
        on = self.switch.isChecked()
        stated = self.constraint or Constraint(self.name, self.first_settings())
        self._store("switch on" if on else "switch off", replace(stated, enabled=on))
        self.switch.setChecked(self.is_on)

    def _edit(self, settings: Settings, gesture: object) -> None:
        if self.constraint is not None:
            changed = replace(self.constraint, settings=self.amended(settings))
            self._store("change", changed, gesture=gesture)

    def _add_another(self) -> None:
        if self.constraint is not None:
            self._store("add", self.constraint, Constraint(self.name, self.first_settings()))

    def _remove(self) -> None:
        self.switch.setFocus()
        self._store("remove")

    def _mend(self, caption: str, edit: Callable[[Project], Project]) -> None:
        if self._judged is self.workspace.project:  # else its review is on the way
            self.workspace.document.edit(caption.lower(), edit(self.workspace.project))


class MissingCard(Card):
    """A constraint whose plugin is absent or unusable. It is kept exactly as it is."""

    repeatable = False

    def __init__(self, workspace: Workspace, name: str, reason: str = "") -> None:
        super().__init__(workspace, name, None)
        self._reason = reason or f"No installed plugin provides {quoted(name)}."

    def display(self, index: int | None, last: bool) -> None:
        super().display(index, last)
        self.switch.setEnabled(index is not None)
        self.judge(Verdict())

    def judge(self, verdict: Verdict) -> None:
        super().judge(verdict)
        text = self._reason
        if self.constraint is not None:
            stored = json.dumps(dict(self.constraint.settings), ensure_ascii=False)
            text += f" Its settings are kept when you save: {stored[:160]}"
            text += "…" if len(stored) > 160 else ""
        self.summary.setText(text)
        if self.is_on:
            text = "There are no results until the plugin is installed or this is switched off."
            self.notice.say(text, "error", [("Switch off", self.switch.click)])
