"""A script that reads one sheet: a workbook on standard input, JSON on standard output.

The workbook library is native code. It lays a sheet out as a full rectangle, and ends its whole
process when that does not fit in memory. So it gets a process of its own, which imports next to
nothing of this package in order to start quickly.
"""

import io
import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from qcoe_desktop.system import memory


def _cell(value: object) -> str | float:
    return float(value) if type(value) in (int, float) else str(value)  # type: ignore[arg-type]


def _send(**message: Any) -> None:
    print(json.dumps(message), flush=True)


def main(index: int, most_cells: int, most_bytes: int) -> None:
    """Send the list of sheets, then one sheet's extent, then its rows; each on a line.

    A negative `index` asks for the list alone.
    """
    # By its own name, since importing its package would load numpy.
    sys.path.append(str(Path(__file__).parent))
    import python_calamine as calamine
    from sheet_strays import tidied_ods, tidied_xlsx  # type: ignore[import-not-found]

    memory.cap(most_bytes)
    content, found = tidied_ods(sys.stdin.buffer.read())
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    except calamine.PasswordError:
        _send(locked=True)
        return
    except calamine.CalamineError:
        # An ods file is read whole as it opens. Only by its name does the library say why it fails.
        with TemporaryDirectory() as folder:
            path = Path(folder, "book.ods")
            path.write_bytes(content)
            book = calamine.CalamineWorkbook.from_path(path)
    usable = (calamine.SheetTypeEnum.WorkSheet, calamine.SheetVisibleEnum.Visible)
    sheets = sorted(
        (each for each in book.sheets_metadata if each.typ == usable[0]),
        key=lambda each: each.visible != usable[1],
    )
    _send(sheets=[each.name for each in sheets])
    if index < 0:
        return
    name = sheets[index].name
    content, more = tidied_xlsx(content, name)
    if sparse := (found | more).get(name):
        _send(**sparse)
        if (sparse["end"][0] + 1) * (sparse["end"][1] + 1) > most_cells:
            return
    if more:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheet = book.get_sheet_by_name(name)
    row, column = sheet.end or (0, 0)
    _send(end=[row, column])
    if (row + 1) * (column + 1) <= most_cells:
        _send(rows=[list(map(_cell, cells)) for cells in sheet.to_python(skip_empty_area=False)])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
