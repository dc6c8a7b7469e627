"""Finding the alternative that someone means."""

from collections.abc import Mapping

from qcoe_desktop.model.errors import InputError, quoted, suggestion
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.words import Cell, folded, text_of


class Names:
    """A project's alternatives, found by their exact names or else loosely.

    `real` lists those that a message may offer: not the reference rows, nor the yardsticks.
    Given `aliases`, they are found by those alone.
    """

    def __init__(self, project: Project, aliases: Mapping[str, str] | None = None) -> None:
        self._aliases = aliases or {}
        self.project = project
        self.real = [project.names[row] for row in project.real_rows.tolist()]
        self._loose: dict[str, list[str]] = {}
        self._found: dict[Cell, str | None] = {}

    def find(self, cell: Cell) -> str | None:
        if cell not in self._found:
            self._found[cell] = self._look_up(text_of(cell))
        return self._found[cell]

    def require(self, cell: Cell, place: str) -> str:
        if (name := self.find(cell)) is not None:
            return name
        if cell == "":
            raise InputError("a name is missing", place, "Name both alternatives of a pair.")
        cure = suggestion(text_of(cell), self.real)
        raise InputError(f"{quoted(text_of(cell))} is not an alternative", place, cure)

    def _look_up(self, text: str) -> str | None:
        if self._aliases:
            return self._aliases.get(text.removesuffix(".0"))
        for spelling in (text, text.removeprefix("'"), text.removesuffix(".0")):
            if spelling in self.project.row_of:
                return spelling
        if not text:
            return None
        if not self._loose:
            for name in self.project.names:
                self._loose.setdefault(self._key(name), []).append(name)
        found = self._loose.get(self._key(text), [])
        return found[0] if len(found) == 1 else None

    @staticmethod
    def _key(name: str) -> str:
        if name.isdecimal():
            return name.lstrip("0")  # a spreadsheet drops the zeros of "007"
        # Signs tell names apart: "A+" is not "A-".
        return "".join(folded(letter) for letter in text_of(name) if not letter.isspace())
