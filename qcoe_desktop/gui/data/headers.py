"""What the editor's column headers say, beyond their titles."""

from collections.abc import Mapping
from dataclasses import dataclass

from qcoe_desktop.gui.data.cells import Column, Fixed, Note
from qcoe_desktop.model.project import Bound, Direction, Project

_WAYS = {Direction.MORE: "↑ more", Direction.LESS: "↓ less", Direction.FREE: "↕ middle"}
_TIPS = {
    Fixed.NAME: "One of the things to choose between (θ in the paper).",
    Bound.LOWER: "Its value is known to be at least this (lower bound). It may be left empty.",
    Bound.UPPER: "Its value is known to be at most this (upper bound). It may be left empty.",
    Fixed.VALUE: "The worst that its value can be, given all that is stated (the envelope, ψ).",
}
_NOTES = "Notes, which are kept with their rows and change no result."
_DEFAULT = "It is only a default: confirm or change it on the right."


@dataclass(frozen=True)
class Headers:
    project: Project
    directions: Mapping[str, Direction]

    def is_default(self, column: Column) -> bool:
        """Whether a column's direction is a mere default."""
        if not isinstance(column, str) or self.directions.get(column) in (None, Direction.FREE):
            return False
        return self.project.attributes[self.project.column_of[column]].default_direction

    def tip(self, column: Column) -> str:
        if not isinstance(column, str):
            return _NOTES if isinstance(column, Note) else _TIPS[column]
        tip = f"{column}: {way.value}" if (way := self.directions.get(column)) else column
        return f"{tip}. {_DEFAULT}" if self.is_default(column) else tip

    def detail(self, column: Column) -> str:
        """The second line."""
        project = self.project
        if isinstance(column, str):
            attribute = project.attributes[project.column_of[column]]
            direction, words = self.directions.get(column), [*attribute.levels]
            way = _WAYS[direction] if direction else ""
            if words and direction in (Direction.MORE, Direction.LESS):  # name the better end
                way = f"{way[0]} {words[-1 if direction is Direction.MORE else 0]}"
            return " · ".join(filter(None, [way + "?" * self.is_default(column), attribute.unit]))
        if column is Fixed.NAME or isinstance(column, Note):
            return "" if column is Fixed.NAME else "notes"
        value = project.value_name or ("value" if project.sign > 0 else "cost")
        return value if column is Fixed.VALUE else f"{value}, if known"
