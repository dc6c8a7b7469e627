"""File formats that plugins add, through the hook `qcoe_file_formats`."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from qcoe_desktop.engine.plugins.registry import Registry, blaming, default_registry
from qcoe_desktop.model import files
from qcoe_desktop.model.errors import InputError, listed
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.files.archives import InputFile
from qcoe_desktop.tables.table import Table


class FileFormat:
    """A kind of file that can be read as a table, written from a project, or both.

    A format that reads overrides `recognises` and `read`. One that writes sets `writes` and
    overrides `write`. All may run off the interface thread, and raise `InputError` for bad input.
    """

    name: str
    #: For file dialogs, such as "XMCDA".
    title: str
    summary: str = ""
    #: In lower case, with the dot.
    suffixes: tuple[str, ...] = ()
    writes: bool = False

    def recognises(self, file: InputFile) -> bool:
        """Whether a file is of this format, even if damaged. It is asked of every file."""
        return False

    def read(self, files: Sequence[InputFile], encoding: str | None) -> Table:
        """The one table that these files make up together. `encoding` is the user's choice."""
        raise NotImplementedError

    def write(self, project: Project) -> tuple[bytes, Sequence[str]]:
        """A file's contents, and a sentence for each part of the project that it cannot hold."""
        raise NotImplementedError


def file_formats(registry: Registry | None = None) -> Mapping[str, FileFormat]:
    """The installed formats, by name."""
    return (registry or default_registry()).gather("qcoe_file_formats", FileFormat, "file format")


def writable_formats(registry: Registry | None = None) -> list[FileFormat]:
    return [each for each in file_formats(registry).values() if each.writes]


def export_project(
    project: Project, path: files.PathLike, registry: Registry | None = None
) -> list[str]:
    """Write a project in the format that the path's suffix names. Returns what it left out."""
    writers = writable_formats(registry)
    for writer in writers:
        if Path(path).suffix.lower() in writer.suffixes:
            with blaming(writer.name):
                content, notes = writer.write(project)
            files.write_bytes(path, content)
            return list(notes)
    known = listed((f"{each.suffixes[0]} ({each.title})" for each in writers), joint="or")
    cure = f"End the name with {known}." if writers else "Install a plugin that writes it."
    raise InputError("no installed format writes this kind of file", cure=cure, file=str(path))
