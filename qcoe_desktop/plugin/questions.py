"""What a question strategy imports. See docs/plugins/questions.md."""

from qcoe_desktop.analysis.advice.advising import advise
from qcoe_desktop.analysis.allocation.questions import sure_question, takes_sure_questions
from qcoe_desktop.analysis.allocation.scenarios import Yardstick, with_yardsticks
from qcoe_desktop.analysis.choice.questions import interview
from qcoe_desktop.analysis.choice.strategies import (
    QuestionContext,
    QuestionStrategy,
    Step,
    next_step,
)
from qcoe_desktop.engine.plugins.registry import Registry

__all__ = [
    "QuestionContext",
    "QuestionStrategy",
    "Registry",
    "Step",
    "Yardstick",
    "advise",
    "interview",
    "next_step",
    "sure_question",
    "takes_sure_questions",
    "with_yardsticks",
]
