"""What an import gives."""

from dataclasses import dataclass

from qcoe_desktop.model.project import Project


@dataclass(frozen=True)
class Imported:
    """A project, and sentences on all that was assumed, guessed or left out in making it."""

    project: Project
    notes: tuple[str, ...] = ()
