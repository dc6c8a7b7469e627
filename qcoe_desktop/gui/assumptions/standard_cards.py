"""Cards for the types whose keys the file format fixes, where the plain form needs a touch more."""

from dataclasses import replace

import numpy as np

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.constraints.definition import ConstraintType
from qcoe_desktop.engine.plugins.registry import blaming
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.cards import Card, MissingCard
from qcoe_desktop.gui.assumptions.editors import NumberEditor
from qcoe_desktop.gui.assumptions.review import Verdict
from qcoe_desktop.gui.data.asking import with_ideals_asked
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import PluginError
from qcoe_desktop.model.project import Project, Settings


def fitted_steepness(workspace: Workspace) -> float | None:
    """The value that an automatic steepest change has taken; None while that is not known."""
    envelope = workspace.results.envelope
    if envelope is None or envelope.project is not workspace.project:
        return None
    return envelope.lipschitz if envelope.problem.slopes.automatic else None


def starting_steepness(project: Project) -> float:
    """A round number at which the stated values could just be crossed from end to end."""
    stated = np.concatenate([project.lower, project.upper])
    stated = stated[np.isfinite(stated)]
    if len(set(stated)) < 2 or not project.attributes:
        return reference_rows.SPAN
    points = project.points / project.scales
    width = np.fmax.reduce(np.fmax.reduce(points) - np.fmin.reduce(points))
    return float(f"{np.ptp(stated) / (width if width > 0 else 1.0):.2g}")


class DirectionCard(Card):
    repeatable = False


class MiddleCard(DirectionCard):
    """Asks for each new ideal level first, as the reference rows would go without it."""

    def completed(self, edited: Project) -> Project | None:
        document = self.workspace.document
        before = reference_rows.missing_ideals(document.project, document.in_force)
        new = set(edited.attribute_names) - set(before)
        return with_ideals_asked(self, edited, document.registry, new)


class SteepnessCard(Card):
    """An automatic steepest change is shown at its value in force. Typing makes it the user's."""

    repeatable = False

    def __init__(self, workspace: Workspace, name: str, kind: ConstraintType) -> None:
        super().__init__(workspace, name, kind)
        self._shown: Settings = {}
        self._known = True
        number = self.form.record.editors["constant"]
        assert isinstance(number, NumberEditor)
        self.number = number

    def first_settings(self) -> Settings:
        # Automatic, as nobody chose it: no alternative is ruled out on its strength.
        return {"constant": starting_steepness(self.workspace.project), "automatic": True}

    def shown(self, settings: Settings) -> Settings:
        self._shown, self._known, waiting = settings, True, False
        if settings.get("automatic") is True:
            fitted = fitted_steepness(self.workspace)
            if fitted is not None and fitted != settings.get("constant"):
                self._shown = {**settings, "constant": _rounded_up(fitted)}
            waiting = self.workspace.results.state is State.SOLVING
            self._known = fitted is not None
        if not self._known:  # greyed and not hidden, or the cards below would jump at every edit
            self.details.setEnabled(False)
        self.number.box.line.setPlaceholderText("fitting…" if waiting else "")
        return {**settings, "constant": None} if waiting else self._shown

    def judge(self, verdict: Verdict) -> None:
        # The fields' help and the lines per unit say all that these two would.
        super().judge(replace(verdict, sentence=""))
        self.summary.setVisible(not self.is_on)
        self.details.setEnabled(self._known)

    def amended(self, settings: Settings) -> Settings:
        was, now = (each.get("automatic") is True for each in (self._shown, settings))
        if now and not was:
            start = self.first_settings()  # from the least, if reference rows say what that is
            own = settings.get("constant")
            return start if self.workspace.project.references or own is None else settings
        own = {key: value for key, value in settings.items() if key != "automatic"}
        return own | {"constant": self._shown.get("constant")} if was and not now else own


def _rounded_up(value: float) -> float:
    """To six digits. Rounded down, a fitted value would conflict once the user adopts it."""
    near = float(f"{value:.6g}")
    return near if near >= value * (1 - NEGLIGIBLE) else float(f"{value * (1 + 5e-6):.6g}")


class RankingCard(Card):
    """Points to the Preferences page. Its form shows only to mend pairs that a file got wrong."""

    repeatable = False

    def __init__(self, workspace: Workspace, name: str, kind: ConstraintType) -> None:
        super().__init__(workspace, name, kind)
        self._mending = False
        self.go = theme.button("Go to Preferences", self._go, "flat")
        self.head.insertWidget(2, self.go)
        workspace.document.replaced.connect(self._stop_mending)

    def display_form(self) -> None:
        self.remove.setVisible(self._mending and self.index is not None)
        if self._mending:
            super().display_form()
        else:
            self.form.hide()

    def judge(self, verdict: Verdict) -> None:
        if verdict.fault is not None and not self._mending:
            self._mending = True  # and it stays, so as not to vanish at the last keystroke
            self.display_form()
        super().judge(verdict)

    def _stop_mending(self) -> None:
        self._mending = False

    def _go(self) -> None:
        self.workspace.page_requested.emit("preferences")


#: In the order of the page. Other types follow.
STANDARD_CARDS: dict[str, type[Card]] = {
    standard.MONOTONE: DirectionCard,
    standard.NON_MONOTONE: MiddleCard,
    standard.LIPSCHITZ: SteepnessCard,
    standard.RANKING: RankingCard,
    standard.PERMUTATION: Card,
}


def card_for(workspace: Workspace, name: str) -> Card:
    kind = workspace.document.registry.constraint_types.get(name)
    if kind is None:
        return MissingCard(workspace, name)
    try:
        with blaming(name):  # its declarations may be anything
            return STANDARD_CARDS.get(name, Card)(workspace, name, kind)
    except PluginError as error:
        return MissingCard(workspace, name, str(error))
