"""Oversized and damaged input: a project or an InputError, and nothing else."""

import gzip
import io
import subprocess
import sys
import zipfile
from functools import partial
from pathlib import Path

import pytest

from qcoe_desktop import InputError, TableOptions, with_pairs
from qcoe_desktop.engine.constraints.parts import read_parts
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.model import limits, standard, storage
from qcoe_desktop.tables.files.delimited import cells_from_text
from qcoe_desktop.tables.formats import export_project
from qcoe_desktop.tables.importing import import_project
from qcoe_desktop.tables.pairs import read_pairs
from qcoe_desktop.tables.points import read_points
from qcoe_resources import EXAMPLES
from tests.support.damage import damaged

TABLE = 'Title\n\nname;value;x;y;rank\n;;min;max\n"A; a";1,5;2;30%;1\nB;..;3;45%;2\nC;4;1;5%;2\n'


def outcomes(read, contents):
    """Whether each was accepted. Any error but an InputError that names its file fails the test."""
    found = []
    for content in contents:
        try:
            read(content)
        except InputError as error:
            assert error.file, content
            assert error.cure, content
            found.append(False)
        else:
            found.append(True)
    return set(found)


@pytest.fixture
def reopen(write):
    def reopen(content, **options):
        project = import_project(write(content), TableOptions(**options)).project
        assert storage.loads(storage.dumps(project)) == project

    return reopen


@pytest.mark.parametrize("separator", [";", "\t", "  "])
def test_damaged_tables(reopen, separator):
    content = TABLE.replace(";", separator).encode()
    assert outcomes(reopen, (damaged(content, seed) for seed in range(250))) == {True, False}


def test_damaged_archives(reopen):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("a.csv"), TABLE)
    for content in (buffer.getvalue(), gzip.compress(TABLE.encode(), mtime=0)):
        assert False in outcomes(reopen, (damaged(content, seed) for seed in range(150)))


def test_damaged_xml(reopen, read, tmp_path):
    export_project(read(TABLE)[0], tmp_path / "set.xml")
    content = b"".join((tmp_path / "set.xml").read_bytes().split(b"  "))
    assert outcomes(reopen, (damaged(content, seed) for seed in range(400))) == {True, False}


def test_damaged_workbooks(reopen, write):
    whole = zipfile.ZipFile(io.BytesIO(write({"A": [["x", "y"], [1, 2], [3, 4]]}).read_bytes()))

    def broken(seed):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name in whole.namelist():
                part = whole.read(name)
                archive.writestr(name, damaged(part, seed) if "sheet1" in name else part)
        return buffer.getvalue()

    assert outcomes(reopen, map(broken, range(16))) == {True, False}


def test_damaged_points_pairs_and_clipboard_blocks(read, write):
    project = read(TABLE)[0]
    for content, reader in (
        (b"x,y\n1,2\n3,4\n", lambda path: read_points(path, project, say=len)),
        (b"better,worse,relation\nB,C,strict\nC,B,\n", lambda path: read_pairs(path, project)),
        (b"name,rank\nB,1\nC,2\n", lambda path: read_pairs(path, project)),
    ):
        texts = [damaged(content, seed) for seed in range(120)]
        assert outcomes(reader, (write(text) for text in texts)) == {True, False}
        for text in texts:
            assert all(cells_from_text(text.decode("latin-1")))


HALLS = "Hall,Seats,Stage\nAsh,4,2\nBeech,3,4\nCherry,2,5\n"
PREFERENCES = {
    "people": "person,better,worse,relation\n1,Ash,Beech,strict\n2,Beech,Ash,equal\n",
    "row numbers": "0,1\n2,1\n0,2\n",
    "ratios": ",Ash,Beech,Cherry\nAsh,1,3,1/5\nBeech,1/3,1,1/7\nCherry,5,7,1\n",
    "wins": ",Ash,Beech,Cherry,Total\nAsh,-,7,2,9\nBeech,3,-,4,7\nCherry,8,4,-,12\n",
    "picks": "Judge,Hall A,Hall B,Choice\nx,Ash,Beech,B\ny,Ash,Cherry,tie\n",
    "survey grid": "Time,Rank [Ash],Rank [Beech],Rank [Cherry]\n9:15,2,3,1\n9:20,1,2,3\n",
    "ratings": "Rate [Ash],Rate [Beech],Rate [Cherry]\n5,2,4\n1,2,2\n",
    "choices": "Email,First choice,Second choice\nx,Ash,Beech\ny,Cherry,Ash\n",
    "orders": "ID,Email,Rank them\n1,anonymous,Beech;Ash;\n2,anonymous,Ash;Beech;\n",
    "long ranks": "voter,hall,rank\nx,Ash,2\nx,Beech,1\ny,Ash,1\ny,Beech,2\n",
    "PrefLib": "# DATA TYPE: toi\n# ALTERNATIVE NAME 1: Ash\n# ALTERNATIVE NAME 2: Beech\n"
    "# ALTERNATIVE NAME 3: Cherry\n2: 3,{1,2}\n1: 2, 1\n",
    "earlier PrefLib": "2\n1,Ash \n2,Beech\n3,3,2\n2,2,1\n1,1,2\n",
}


@pytest.mark.parametrize("kind", PREFERENCES)
def test_damaged_preferences(read, write, kind):
    project, content = read(HALLS)[0], PREFERENCES[kind].encode()

    def add(content):
        pairs = read_pairs(
            write(content, "pairs.soc" if "PrefLib" in kind else "pairs.csv"), project
        )
        assert read_parts(with_pairs(project, pairs[0]), default_registry())

    add(content)
    assert outcomes(add, (damaged(content, seed) for seed in range(80))) == {True, False}


CARS = (
    "car,price,comfort,tow bar,boot,trim,remarks\nA,17900,good,yes,290,base,In stock\n"
    "B,23000-25500,poor,no,?,plus,\nC,28400,fair,yes,at least 400,base,\n"
    "D,<30000,good,no,610,top,\n"
)
MEANINGS = {
    "words and gaps": (CARS, {"missing": "unknown"}),
    "offers": (
        CARS,
        {
            "missing": "unknown",
            "levels": {"trim": ["base", "plus", "top"]},
            "ideal": {"boot": "400"},
        }
        | {"require": ["price<=26000"], "exclude": ["A"], "notes": ["remarks"]},
    ),
    "scenarios": (
        "month,Gold,Bonds\n2024-01,1.2%,0.3%\n2024-02,-0.4%,0.2%\n2024-03,2%,0.1%\n",
        {"scenarios": True},
    ),
    "units": ("unit,staff (I),vans (I),parcels (O)\nA,1,3,10\nB,3,1,12\n", {"job": "benchmark"}),
}


@pytest.mark.parametrize("kind", MEANINGS)
def test_damaged_words_gaps_scenarios_and_units(reopen, kind):
    text, options = MEANINGS[kind]
    reopen(content := text.encode(), **options)
    contents = (damaged(content, seed) for seed in range(70))
    assert outcomes(partial(reopen, **options), contents) == {True, False}


def test_damaged_tables_of_each_layout(reopen):
    paths = sorted(Path(__file__).with_name("layouts").glob("*.csv"))
    contents = (damaged(path.read_bytes(), seed) for path in paths for seed in range(10))
    assert outcomes(reopen, contents) == {True, False}


def bomb():
    """Gzip members may be joined, which makes a small file of a thousand megabytes quickly."""
    return gzip.compress(b"1,2\n" * 250_000) * 1000


def overstated_zip(member):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(member, "1")
        archive.getinfo(member).file_size = limits.UNPACKED_BYTES + 1
    return buffer.getvalue()


OVERSIZED = {
    "gzip": (bomb, "unpacks to more"),
    "zip": (lambda: overstated_zip("a.csv"), "unpacks to more"),
    "xlsx": (lambda: overstated_zip("xl/workbook.xml"), "unpacks to more"),
    "ods": (lambda: overstated_zip("content.xml"), "unpacks to more"),
    "rows": (lambda: b"1,2\n" * 1_100_000, "1,100,000 lines"),
    "columns": (lambda: (b"1," * 20_000 + b"1\n") * 2, "20,001 columns"),
    "attributes": (lambda: b"1," * 1_000 + b"1\n" + b"2," * 1_000 + b"2\n", "1,001 attributes"),
    "line": (lambda: b"1," * 2_000_000, "characters on one line"),
    "cells": (lambda: b"1,2\n" * 5_000 + b"," * 16_000 + b"1\n", "cells"),
    "nesting": (lambda: b"<xmcda>" + b"<a>" * 1_000_000, "levels of nested elements"),
    "tags": (lambda: b"<xmcda>" + b"<a/>" * 5_000_000, "tags"),
    "entities": (lambda: b'<!DOCTYPE a [<!ENTITY b "c">]><xmcda>&b;</xmcda>', "entities"),
}
CAPPED = """
import resource, sys
from qcoe_desktop import InputError
from qcoe_desktop.tables.importing import import_project
from qcoe_desktop.tables.formats import file_formats
file_formats()
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 250_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sys.argv[1:]:
    try:
        print(import_project(path).project)
    except InputError as error:
        print(error.problem)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory that is enforced")
def test_oversized_files_are_refused_under_a_cap_on_memory_and_time(write):
    paths = [write(make(), f"{name}.dat") for name, (make, _) in OVERSIZED.items()]
    paths.append(write(b"", "sparse.csv"))
    with paths[-1].open("r+b") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    ended = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    messages = [message for _, message in OVERSIZED.values()] + ["bytes in the file"]
    for message, line in zip(messages, ended.stdout.splitlines(), strict=True):
        assert message in line


def test_pairs_added_to_a_project_count_with_those_that_it_has(tmp_path, monkeypatch):
    project = storage.load(EXAMPLES["offices"])
    first, second = project.names[:2]
    (pairs := tmp_path / "more.csv").write_text(f"better,worse\n{first},{second}\n")
    monkeypatch.setattr(limits, "PAIRS", len(standard.pairs(project)))
    with pytest.raises(InputError, match="pairs in all"):
        import_project(EXAMPLES["offices"], TableOptions(pairs=pairs))
