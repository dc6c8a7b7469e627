import datetime
import io
import zipfile
from pathlib import Path

import pytest

from qcoe_desktop import InputError
from qcoe_desktop.model import limits
from qcoe_desktop.tables.importing import import_project

DATA = [["name", "x", "value"], ["A", 1.5, 3], [7, "2,5", 4], ["C", 0.1 + 0.2, 5]]
OTHER = [["name", "x", "value"], ["Z", 9, 9]]


def open_document(rows):
    """An OpenDocument spreadsheet with these rows of markup."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="One">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return buffer.getvalue()


def open_row(values, rows=1, columns=1):
    cells = "".join(
        f'<table:table-cell office:value-type="float" office:value="{value}" '
        f'table:number-columns-repeated="{columns}"/>'
        for value in values
    )
    return f'<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>'


def test_the_first_sheet_of_data_is_read_and_the_others_are_named(read):
    project, notes = read({"Cover": [["Made in", 2024]], "Data": DATA, "Other": OTHER})
    assert project.names == ("A", "7", "C")
    assert project.points[:, 0] == pytest.approx([1.5, 2.5, 0.3], rel=1e-15)
    assert 'Read the sheet "Data", and not "Cover" and "Other"' in notes


@pytest.mark.parametrize("sheet", ["Other", " other", "2", 2])
def test_a_sheet_is_chosen_by_name_or_number(read, sheet):
    assert read({"Data": DATA, "Other": OTHER}, sheet=sheet)[0].names == ("Z",)


def test_an_unknown_sheet_gets_a_suggestion(read):
    with pytest.raises(InputError, match=r'no sheet "Dta"\. Did you mean "Data"'):
        read({"Data": DATA}, sheet="Dta")


def test_a_number_that_a_spreadsheet_turned_into_a_date_is_refused(read):
    with pytest.raises(InputError, match=r'row 5, column "x": "2024-05-01'):
        read({"Data": [*DATA, ["D", datetime.date(2024, 5, 1), 6]]})


def test_an_open_document_spreadsheet_is_read_whatever_its_name(read):
    project, _ = read(open_document(open_row([1, 2.5]) + open_row([3, 4], rows=2)), value="B")
    assert project.lower.tolist() == [2.5, 4, 4]


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_a_workbook_saved_by_libreoffice_is_read(suffix):
    """Made-up sites behind a cover sheet, with a title, formulas, percentages and a total."""
    imported = import_project(Path(__file__).with_name(f"sites{suffix}"))
    project = imported.project
    assert (project.names, project.attribute_names) == (("Zürich", "東京", "7"), ("rent", "share"))
    assert project.points.tolist() == [[1200.5, 0.125], [-3, 0.5], [1e7, 1]]
    assert project.lower.tolist() == [1.25, 5, 10]
    assert '"Total" (row 7)' in " ".join(imported.notes)


def reaching(*cells):
    """A workbook with the data, a number in each of these cells, and formats in empty ones."""
    import xlsxwriter

    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        book.add_worksheet("Cover")
        sheet, bold = book.add_worksheet("Data"), book.add_format({"bold": True})
        for line, row in enumerate(DATA):
            sheet.write_row(line, 0, row)
        for cell in ("E1", "A999999"):
            sheet.write_blank(cell, None, bold)
        for cell in cells:
            sheet.write(cell, 1)
    return buffer.getvalue()


@pytest.mark.parametrize("strays", [["BL1048576"], ["XFD1048576"], ["XFD2", "B5000"]])
def test_stray_cells_far_from_the_table_are_left_out_and_named(read, strays):
    project, notes = read(reaching(*strays))
    assert (project.names, project.lower.tolist()) == (("A", "7", "C"), [3, 4, 5])
    assert f"{' and '.join(strays)}, far beyond the table" in notes


def test_so_is_one_in_an_open_document_spreadsheet(read):
    blank = '<table:table-cell table:number-columns-repeated="63"/>'
    gap = f'<table:table-row table:number-rows-repeated="1048572">{blank}</table:table-row>'
    last = open_row([9]).replace("><", f">{blank}<", 1)
    content = open_document(open_row([1, 2.5]) + open_row([3, 4], rows=2) + gap + last)
    project, notes = read(content, value="B")
    assert (project.lower.tolist(), "the cell BL1048576" in notes) == ([2.5, 4, 4], True)


def test_many_far_cells_are_no_strays_and_are_refused_before_they_are_laid_out(read):
    with pytest.raises(InputError, match=r"reach to XFD1000199, .*20,000,000 cells.*Ctrl\+End"):
        read(reaching(*(f"XFD{1_000_000 + row}" for row in range(200))))


def test_a_far_corner_that_fits_in_memory_is_named(read, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 1_000)
    with pytest.raises(InputError, match="the cells reach to Z100"):
        read(reaching("Z100"))


def test_a_cell_repeated_over_a_whole_sheet_is_refused(read):
    with pytest.raises(InputError, match="limit of 20,000,000 cells"):
        read(open_document(open_row([1], rows=1_000_000, columns=16_000)))


@pytest.mark.parametrize("content", [b"\xd0\xcf\x11\xe0" + bytes(600), open_document("<a")[:-40]])
def test_a_damaged_workbook_is_refused(read, content):
    with pytest.raises(InputError, match="damaged"):
        read(content)
