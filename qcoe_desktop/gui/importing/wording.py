"""The reader's messages name flags of the command line; here they name the dialog's controls."""

import re
from pathlib import Path

from qcoe_desktop.model.errors import InputError, QcoeError
from qcoe_desktop.tables.table import Role

#: What the roles are called in a table of units to benchmark, by whether its values are costs.
UNIT_ROLES = {
    False: {Role.MORE: "Input", Role.LESS: "Other output", Role.LOWER: "Main output"},
    True: {Role.MORE: "Lowers the cost", Role.LESS: "Work done", Role.UPPER: "Cost"},
}
CONTROLS = {
    "--sheet": "Sheet",
    "--transpose": "Alternatives",
    "--no-transpose": "Alternatives",
    "--header-row": "Headings in row",
    "--last-row": "Last row",
    "--separator": "Separator",
    "--decimal": "Decimal mark",
    "--encoding": "Encoding",
    "--quasiconvex": "The values are costs",
    "--comparisons": "Pairs in the file",
    "--missing": "Empty cells",
    "--scenarios": "Scenarios",
    "--pairs": "Import preferences",
    "--job": "Job",
    "--keep-rows": "Left out",
    "--drop-rows": "Leave this row out",
}
_FLAG = re.compile(r'"[^"]*"|--[a-z-]+')


def in_window(text: str) -> str:
    def control(found: re.Match[str]) -> str:
        if found[0].startswith('"'):  # the user's own words
            return found[0]
        return f"“{CONTROLS[found[0]]}”" if found[0] in CONTROLS else "the list above it"

    return _FLAG.sub(control, text)


def error_text(error: QcoeError, name_file: bool) -> str:
    if not isinstance(error, InputError):
        return str(error)
    file = Path(error.file).name if name_file else ""
    text = in_window(str(InputError(error.problem, error.place, error.cure, file)))
    return text if file else text[:1].upper() + text[1:]
