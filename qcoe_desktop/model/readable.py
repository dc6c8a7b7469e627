"""Levels and cells to read, with the thousands separated. `Project`'s own can be typed back."""

from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import amount, range_text


def readable_level(project: Project, column: int, level: float) -> str:
    """Its word, or else its number."""
    return project.attributes[column].word(level) or amount(level, 6)


def readable_cell(project: Project, row: int, column: int) -> str:
    """A word, a number, a range, or "unknown"."""
    ends = project.intervals.get((project.names[row], project.attribute_names[column]))
    if ends is None:
        return readable_level(project, column, project.points[row, column])
    return range_text(
        *("" if end is None else readable_level(project, column, end) for end in ends)
    )
