import gzip
import io
import zipfile
from dataclasses import replace

import pytest

from qcoe_desktop import InputError
from qcoe_desktop.tables.files.delimited import cells_from_text

CLEAN = "name,value,price,size\nCafé,12.5,1200.5,3\nZürich 2,10.25,950.75,4\nGamma,8,2300,5\n"
TABS = CLEAN.replace(",", "\t")
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in members.items():
            archive.writestr(f"folder/{name}.csv", text)
        archive.writestr("__MACOSX/._a.csv", b"\0\5")
    return buffer.getvalue()


SPELLINGS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": TABS.encode("utf-16"),
    "utf-16 unmarked": TABS.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": CLEAN.encode("cp1252"),
    "stray byte": CLEAN.encode().replace("é".encode(), b"\xe9"),
    "accents apart": CLEAN.replace("é", "e\u0301"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "end-of-file mark": CLEAN + "\x1a",
    "semicolons": EUROPEAN,
    "tabs and decimal commas": TABS.replace(".", ","),
    "sep line": "sep=;\n" + EUROPEAN,
    "thousands": EUROPEAN.replace("1200", "1.200").replace("2300", "2.300"),
    "spaces after commas": CLEAN.replace(",", " , "),
    "all quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "trailing separators": CLEAN.replace("\n", ",,\n") + ",,,,,\n",
    "lined up": CLEAN.replace(",", "   "),
    "single spaces": CLEAN.replace("Zürich 2", '"Zürich 2"').replace(",", " "),
    "spaces and decimal commas": EUROPEAN.replace("Zürich 2", '"Zürich 2"').replace(";", " "),
    "tabs and spaces": TABS.replace("Zürich 2", '"Zürich 2"').replace("5\t", "5 "),
    "doubled tabs": TABS.replace("Café\t", "Café\t\t"),
    "markdown": "```\n"
    + "".join(f"| {line} |\n" for line in CLEAN.replace(",", " | ").splitlines()).replace(
        "|\n", "|\n|---|---:|---:|---:|\n", 1
    )
    + "```\n",
    "commented headings": "# made by a script\n# " + CLEAN,
    "gzip": gzip.compress(EUROPEAN.encode()),
    "zip": zipped(table=CLEAN),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_project_of_the_clean_file(read, spelling):
    clean, _ = read(CLEAN)
    assert clean.points.tolist() == [[1200.5, 3], [950.75, 4], [2300, 5]]
    assert clean.names == ("Café", "Zürich 2", "Gamma")
    assert replace(read(SPELLINGS[spelling])[0], left_out=()) == clean


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Москва", "Новосибирск", "Екатеринбург", "Нижний Новгород"]),
        ("cp932", ["東京の工場", "おおさか支店", "なごやセンター", "さっぽろ"]),
        ("gbk", ["北京第一工厂", "上海分公司", "广州的中心", "深圳生产基地"]),
    ],
)
def test_a_code_page_is_detected_and_reported(read, encoding, names):
    text = "name,x,value\n" + "".join(f"{name},{n},1\n" for n, name in enumerate(names))
    project, notes = read(text.encode(encoding))
    assert list(project.names) == names
    assert "--encoding" in notes


def test_a_named_encoding_is_obeyed_or_refused(read):
    content = "name,x,value\nŁódź,1,1\n".encode("cp1250")
    assert read(content, encoding="cp1250")[0].names == ("Łódź",)
    with pytest.raises(InputError, match="line 2: this is not utf-8 text"):
        read(content, encoding="utf-8")
    for nonsense in ("klingon", "hex"):
        with pytest.raises(InputError, match="is not an encoding"):
            read(content, encoding=nonsense)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,x,y\nA,1,2\nB,1,5,2\nC,3,4\n", "row 3: it has 4 cells"),
        ("name,x\nA,1,5\nB,2,5\n", "row 2: it has 3 cells"),
        ("name x y\nA 1 2\nB 2\nC 3 4\n", "row 3: it has 2 cells"),
        ('name,x,y\nA,1,2\n"B,2,3\nC,3,4\n', "row 3: a quotation mark"),
        ('name,x,y\nA,"1,2\nB,2",3\nC,3,4\n', "row 2: a quotation mark"),
        ("", "it is empty"),
        ("name,x,y\n", "no rows of numbers"),
        ("<html><table><tr><td>1</td></tr></table></html>", "web page"),
        ("[[1, 2], [3, 4]]", "JSON"),
        (b"%PDF-1.7\n1 0 obj", "not a table"),
        (bytes(range(256)) * 4, "not a table"),
        (gzip.compress(CLEAN.encode())[:-12], "cannot be unpacked"),
        (zipped(a=CLEAN, b=CLEAN), 'several tables: "a.csv" and "b.csv"'),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_file_that_would_be_misread_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_spaces_within_cells_do_not_pass_for_separators(read):
    project, _ = read("plant name,value,x\nPlant 20,5,1\nPlant 30,6,2\n")
    assert project.names == ("Plant 20", "Plant 30")
    with pytest.raises(InputError, match='"about 900"'):
        read("site\trent\tvalue\nA\t1200\t7\nB\tabout 900\t\nC\t1500\t8\n")


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("a\t1\r\n\t\r\n\r\nb\t2\r\n", [["a", "1"], ["", ""], [""], ["b", "2"]]),
        ('"two\nlines"\t1\n', [["two lines", "1"]]),
        ('"5 inch\t1\nb\t2', [['"5 inch', "1"], ["b", "2"]]),
        ("1,5\n2,5\n", [["1,5"], ["2,5"]]),
        ("Plant 1\nPlant 2", [["Plant 1"], ["Plant 2"]]),
        ("Hong Kong, China\nKorea, Rep.", [["Hong Kong, China"], ["Korea, Rep."]]),
        ("a,1,2\nb,3,4", [["a", "1", "2"], ["b", "3", "4"]]),
        ("7", [["7"]]),
        ("", []),
    ],
)
def test_a_clipboard_block_keeps_its_rows_and_cells(text, cells):
    assert cells_from_text(text) == cells
