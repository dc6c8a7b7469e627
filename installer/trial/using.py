"""Using the installed program as an analyst would."""

import json
import math
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from typing import Any

import xlsxwriter
from PIL import ImageGrab

import qcoe_desktop as qcoe
from installer.tools import ROOT
from installer.trial import wine
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.report.export import SUFFIXES
from qcoe_resources import EXAMPLES

HOME = wine.DRIVE / "Mes programmes" / "QCoE d'été"
WORK = wine.DRIVE / "Données à trier"
PICTURES = ROOT / "dist"
_STARTS = {".html": b"<!", ".pdf": b"%PDF", ".xlsx": b"PK", ".docx": b"PK", ".csv": b"\xef\xbb\xbf"}
_PLUGIN = """
from qcoe_desktop.plugin import hookimpl
from qcoe_desktop.plugin.commands import Command
from qcoe_desktop.plugin.solving import stream
import click

def work():
    yield "from a child"

@click.command()
def hello():
    with stream(work) as items:
        print(*filter(None, items))

@hookimpl
def qcoe_commands():
    return [Command(name="hello", summary="", make=lambda: hello)]
"""


def expect(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"It is not so that {claim}.")


def command(*arguments: object, status: int = 0) -> str:
    return wine.call(HOME / "bin" / "qcoe.exe", *arguments, cwd=WORK, status=status)


def _solved(*arguments: object) -> Any:
    return json.loads(command("solve", *arguments, "--format", "json"))["alternatives"]


def backends() -> None:
    """Each gives the values that it gives here."""
    project = qcoe.load(shutil.copy(EXAMPLES["greenhouse"], WORK / "serre été.qcoe"))
    right = qcoe.solve(project, "glop").values
    for name in default_registry().backends:
        rows = _solved("serre été.qcoe", "--backend", name, "--time-limit", 500)
        found = [row["value"] for row in rows]
        same = (math.isclose(*pair, rel_tol=1e-6) for pair in zip(found, right, strict=True))
        expect(all(same), f"{name} gives the right values")
    # These use the parts of OR-Tools and SciPy that a solve does not.
    for analysis in ("advise", "fit"):
        command(analysis, "serre été.qcoe")


def tables() -> None:
    rows = (["site", "space", "value"], ["Zürich", 1, 10], ["東京", 2, 20], ["Évry", 3, 25])
    with xlsxwriter.Workbook(WORK / "sites à voir.xlsx") as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
        sheet.write("BL1048576", "stray")
    command("import", "sites à voir.xlsx", "--value", "value", "-o", "sites.qcoe")
    names = qcoe.load(WORK / "sites.qcoe").names
    expect(names == ("Zürich", "東京", "Évry"), "a workbook with a stray cell is read")
    for name in ("sites[2]", "sites2"):
        (WORK / f"{name}.csv").write_text(f"name,x,value\n{name},1,1\nB,2,2\n", encoding="utf-8")
    expect(_solved("sites[2].csv")[0]["name"] == "sites[2]", "brackets in a name are no pattern")


def reports() -> None:
    shutil.copy(EXAMPLES["offices"], WORK)
    for suffix in SUFFIXES:
        command("report", "offices.qcoe", "-o", f"rapport é{suffix}")
        written = Path(shutil.copy(WORK / f"rapport é{suffix}", PICTURES / f"trial{suffix}"))
        expect(written.read_bytes().startswith(_STARTS[suffix]), f"a {suffix} report is written")


def plugins() -> None:
    with zipfile.ZipFile(WORK / "hello-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("hello.py", _PLUGIN)
        wheel.writestr("hello-1.dist-info/METADATA", "Name: hello\nVersion: 1\n")
        wheel.writestr("hello-1.dist-info/WHEEL", "Tag: py3-none-any\n")
        wheel.writestr("hello-1.dist-info/entry_points.txt", "[qcoe]\nhello = hello\n")
    command("plugins", "install", "hello-1-py3-none-any.whl", "--yes")
    expect("from a child" in command("hello"), "a plugin reaches a child process")
    command("plugins", "remove", "hello")
    listed = json.loads(command("plugins", "--format", "json"))["plugins"]
    expect(not [e for e in listed if e["kind"] == "broken" or e["name"] == "hello"], "all is well")


def find_window(title: str, seconds: float = 240) -> str:
    search = ["timeout", str(seconds), "xdotool", "search", "--sync", "--onlyvisible", "--name"]
    found = subprocess.run([*search, title], capture_output=True, text=True, check=False)
    expect(found.stdout, f"a window called {title} appears")
    return found.stdout.split()[0]


def press(window: str, keys: str) -> None:
    subprocess.run(["xdotool", "windowfocus", "--sync", window, "key", keys], check=False)


def photograph(name: str, pause: float) -> None:
    time.sleep(pause)
    ImageGrab.grab().save(PICTURES / f"trial-{name}.png")
