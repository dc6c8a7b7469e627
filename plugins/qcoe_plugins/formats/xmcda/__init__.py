"""XMCDA, the exchange format of multi-criteria tools: versions 2 to 4 in, version 4 out."""

import re
from collections.abc import Sequence

from qcoe_desktop.plugin import Project, hookimpl
from qcoe_desktop.tables import FileFormat, InputFile, Table

_ROOT = re.compile(rb"<(?:[\w.-]+:)?xmcda[\s>/]", re.IGNORECASE)


class Xmcda(FileFormat):
    name = "xmcda"
    title = "XMCDA"
    summary = "Reads XMCDA 2, 3 and 4, and writes XMCDA 4."
    suffixes = (".xml", ".xmcda")
    writes = True

    def recognises(self, file: InputFile) -> bool:
        # Without its zero bytes, UTF-16 markup reads as ASCII.
        head = file.content[:20_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
        # An empty file is claimed too: passing it over would lose a part of the set in silence.
        emptied = not head and file.name.lower().endswith(self.suffixes)
        return emptied or (head.startswith(b"<") and _ROOT.search(head) is not None)

    def read(self, files: Sequence[InputFile], encoding: str | None) -> Table:
        from qcoe_plugins.formats.xmcda.reading import read_set

        return read_set(files, encoding)

    def write(self, project: Project) -> tuple[bytes, Sequence[str]]:
        from qcoe_plugins.formats.xmcda.writing import write_set

        return write_set(project)


@hookimpl
def qcoe_file_formats() -> list[FileFormat]:
    return [Xmcda()]
