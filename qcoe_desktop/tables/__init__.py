"""Reading the tables that people bring.

These names are all that a file-format plugin needs, and are kept in every release. See
docs/tables.md.
"""

from qcoe_desktop.tables.files.archives import InputFile
from qcoe_desktop.tables.formats import FileFormat
from qcoe_desktop.tables.table import Column, Comparisons, Role, Table

__all__ = ["Column", "Comparisons", "FileFormat", "InputFile", "Role", "Table"]
