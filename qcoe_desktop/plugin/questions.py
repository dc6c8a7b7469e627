"""What a question strategy imports. See docs/plugins/questions.md."""

from qcoe_desktop.analysis.advice.advising import advise
from qcoe_desktop.analysis.choice.questions import interview
from qcoe_desktop.analysis.choice.strategies import (
    QuestionContext,
    QuestionStrategy,
    Step,
    next_step,
)

__all__ = ["QuestionContext", "QuestionStrategy", "Step", "advise", "interview", "next_step"]
