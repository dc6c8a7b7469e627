"""Writing small tables to read back."""

import pytest

from qcoe_desktop.tables.importing import TableOptions, import_project


@pytest.fixture
def write(tmp_path):
    """Writes text, bytes or a workbook's sheets ({name: rows}) to a file, and returns its path."""

    def write(content, name="table.csv"):
        path = tmp_path / name
        if isinstance(content, dict):
            import openpyxl

            path = path.with_suffix(".xlsx")
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(write):
    """Imports what `write` takes. Returns the project, and the notes as one text."""

    def read(content, **options):
        imported = import_project(write(content), TableOptions(**options))
        return imported.project, "\n".join(imported.notes)

    return read
