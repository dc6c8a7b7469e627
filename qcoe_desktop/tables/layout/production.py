"""Inputs and outputs, as tables for data envelopment analysis mark them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from qcoe_desktop.tables.cells.words import folded
from qcoe_desktop.tables.table import Column

_INPUT = r"inputs?|inp|in|i|insumos?|entradas?|intrants?|girdi|投入"
_OUTPUT = r"outputs?|outp|out|o|productos?|produtos?|salidas?|saidas?|extrants?|c[iı]kt[iı]|产出"
_SIDE = rf"(?:({_INPUT})|({_OUTPUT}))"
#: As DEA-Solver and EMS write it.
_BRACKETED = re.compile(rf"^[(\[{{]{_SIDE}[)\]}}]|[(\[{{]{_SIDE}[)\]}}]$", re.IGNORECASE)
_WHOLE = re.compile(rf"{_SIDE} ?(\d*)")
_AFFIXED = re.compile(rf"{_SIDE} ?\d* (.+)|(.+) {_SIDE} ?\d*")


@dataclass(frozen=True)
class Sides:
    inputs: list[int]
    outputs: list[int]


def side_of(text: str) -> str:
    """For a heading that is just "Inputs", "O2" or the like: "input" or "output"."""
    found = _WHOLE.fullmatch(folded(text))
    return "" if found is None else "input" if found[1] else "output"


def find_sides(columns: Sequence[Column], among: Sequence[int]) -> Sides:
    """Which of these columns of numbers are marked. "In stock" alone is no mark."""
    marks = {c: _bracketed(columns[c].name) or columns[c].side for c in among}
    if "output" not in marks.values():
        marks = {c: side_of(columns[c].name) for c in among}
        # O2 and O3 are gases.
        first = any(
            re.fullmatch(r"\D+0*1?", columns[c].name) for c in among if marks[c] == "output"
        )
        if "input" not in marks.values() or not first:
            marks = _affixed(columns, among) or _lettered(columns, among)
    return Sides(*([c for c, mark in marks.items() if mark == s] for s in ("input", "output")))


def _bracketed(heading: str) -> str:
    found = _BRACKETED.search(unicodedata.normalize("NFKC", heading))
    return "" if found is None else "input" if found[1] or found[3] else "output"


def _lettered(columns: Sequence[Column], among: Sequence[int]) -> dict[int, str]:
    """x1, x2, y1, y2, as textbooks write them. Alone, they may be corners or coordinates."""
    found = [m for c in among if (m := re.fullmatch(r"([xy])\d+", folded(columns[c].name)))]
    marks = ["input" if each[1] == "x" else "output" for each in found]
    of_units = folded(columns[0].name) in ("dmu", "dmus", "firm", "unit")
    whole = of_units and len(found) == len(among) and marks.count("output") > 1 < len(set(marks))
    return dict(zip(among, marks, strict=True)) if whole else {}


def _affixed(columns: Sequence[Column], among: Sequence[int]) -> dict[int, str]:
    """Marks such as "in_staff", if all have one. Input price and output price are two prices."""
    found = [m for c in among if (m := _AFFIXED.fullmatch(folded(columns[c].name)))]
    marks = ["input" if each[1] or each[5] else "output" for each in found]
    stems = {each[3] or each[4] for each in found}
    whole = len(stems) == len(among) > 2 and len(set(marks)) == 2
    return dict(zip(among, marks, strict=True)) if whole else {}
