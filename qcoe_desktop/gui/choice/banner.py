"""The recommendation at the top of the results, with what must be said beside it."""

from collections.abc import Callable
from functools import partial

from qcoe_desktop.analysis.choice.recommendation import Basis, Recommendation
from qcoe_desktop.gui.choice.adviser import Adviser
from qcoe_desktop.gui.results.banner import Banner, Telling
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy


class RecommendationBanner(Banner):
    nothing = "No recommendation yet"

    def __init__(self, workspace: Workspace, show_panel: Callable[[str], object]) -> None:
        adviser = Adviser.of(workspace)
        super().__init__(workspace, adviser.work)
        self._show_panel = show_panel
        self.follower.takes_conflicts = True
        self.follower.without_bounds = adviser.work
        adviser.improved.connect(self.follower.refresh)

    def tell(self) -> Telling:
        found: Recommendation = self.follower.shown
        return Telling(found.headline, found.verdict, found.provisos, self._step(found))

    def _step(self, advice: Recommendation) -> Remedy | None:
        """The most useful thing to do next. A contradiction has its own notice."""
        go = self.workspace.page_requested.emit
        if advice.basis is Basis.CONFLICT:
            return "Resolve the conflict", partial(self._show_panel, "conflict")
        if advice.is_suspect:
            return "Check the assumptions", partial(go, "assumptions")
        if advice.contradictions:
            return None
        if advice.doubted and not advice.despite_doubts:
            pairs = [each.pair for each in advice.doubted]
            return "Ask again", partial(self.workspace.ask_again, pairs)
        if advice.default_directions:
            return "Check the directions", partial(go, "assumptions")
        if advice.question is None:
            return None
        done = advice.advice is not None and advice.advice.question is None
        return "Go to the questions" if done else "Answer a question", partial(go, "preferences")
