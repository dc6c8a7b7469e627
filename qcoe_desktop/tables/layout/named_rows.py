"""Finding the rows that someone means, by name or by their number in the file."""

import re
from collections.abc import Mapping

from qcoe_desktop.model.errors import InputError, quoted, suggestion
from qcoe_desktop.tables.cells.words import cleaned, folded
from qcoe_desktop.tables.options import ColumnName, ColumnNames


def find_rows(labels: Mapping[int, str], wanted: ColumnNames, flag: str) -> set[int]:
    """Among the rows with these `labels`, by index. A name that repeats means each such row."""
    if isinstance(wanted, str):
        wanted = [wanted] if _find(labels, wanted) else [w for w in wanted.split(",") if w.strip()]
    found: set[int] = set()
    for each in wanted:
        if not (rows := _find(labels, each)):
            cure = suggestion(str(each), filter(None, labels.values()))
            raise InputError(f"there is no row {quoted(each)} under the headings", flag, cure)
        found |= rows
    return found


def _find(labels: Mapping[int, str], wanted: ColumnName) -> set[int]:
    if not isinstance(wanted, str):
        return {wanted - 1} & labels.keys()
    for form in (cleaned, folded):
        key = form(wanted)
        if found := {index for index, label in labels.items() if form(label) == key}:
            return found
    number = re.fullmatch(r"(?:row )?(\d{1,9})", wanted.strip(), re.IGNORECASE)
    return {int(number[1]) - 1} & labels.keys() if number else set()
