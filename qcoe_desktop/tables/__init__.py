"""Reading the tables that people bring.

These names are all that a file-format plugin needs, and are kept in every release. See
docs/plugins/formats.md.
"""

from qcoe_desktop.model import limits
from qcoe_desktop.model.annotations import LeftOut
from qcoe_desktop.model.errors import in_file
from qcoe_desktop.model.standard import Pair, Relation
from qcoe_desktop.model.standard import pairs as stated_pairs
from qcoe_desktop.tables.cells.words import Cell, cleaned
from qcoe_desktop.tables.files.archives import InputFile
from qcoe_desktop.tables.files.decoding import decode
from qcoe_desktop.tables.formats import FileFormat
from qcoe_desktop.tables.table import Column, Comparisons, Role, Table, distinct

__all__ = [
    "Cell",
    "Column",
    "Comparisons",
    "FileFormat",
    "InputFile",
    "LeftOut",
    "Pair",
    "Relation",
    "Role",
    "Table",
    "cleaned",
    "decode",
    "distinct",
    "in_file",
    "limits",
    "stated_pairs",
]
