"""The answers that a result leaves out, because they are several people's."""

from qcoe_desktop.model import standard
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted


class UnheardWarning(UserWarning):
    """Several people answered, so only the answers of nobody in particular were used."""


def unheard(project: Project) -> str:
    """A sentence on the answers that are not used; empty if all are, or one person is in view."""
    if project.viewer or len(givers := standard.answer_counts(project)) < 2:
        return ""
    return (
        f"The {counted(givers.total(), 'answer')} of {len(givers):,} people are not used here, "
        "as one person's answers are never mixed with another's."
    )
