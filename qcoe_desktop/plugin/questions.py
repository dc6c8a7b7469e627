"""What a question strategy imports. See docs/plugins/questions.md."""

from qcoe_desktop.analysis.choice.questions import Interview, interview
from qcoe_desktop.analysis.choice.strategies import (
    QuestionContext,
    QuestionStrategy,
    Step,
    next_step,
)

__all__ = ["Interview", "QuestionContext", "QuestionStrategy", "Step", "interview", "next_step"]
