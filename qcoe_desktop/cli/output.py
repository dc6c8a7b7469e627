"""Results on standard output: an aligned table, CSV or JSON."""

import csv
import json
import math
import sys
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

import click
import numpy as np

from qcoe_desktop.cli.terminal import printable
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import as_inert_text

format_option = click.option(
    "--format",
    "form",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    show_default=True,
    help="How to print the result.",
)


def guarantee_heading(project: Project) -> str:
    return "Guaranteed at least" if project.sign > 0 else "Guaranteed at most"


def print_text(text: str = "") -> None:
    print(printable(text))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], left: Sequence[int]) -> None:
    """Aligned columns; those whose positions are in `left` hold text, and the rest numbers."""
    lines = [[" ".join(printable(cell).splitlines()) for cell in row] for row in (header, *rows)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        pads = (" " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True))
        cells = (
            cell + pad if column in left else pad + cell
            for column, (cell, pad) in enumerate(zip(line, pads, strict=True))
        )
        print("  ".join(cells).rstrip())


def print_csv(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Numbers in full, an empty cell for an infinite one, and no text that runs as a formula."""
    writer = csv.writer(sys.stdout, lineterminator="\n")
    for row in (header, *rows):
        writer.writerow(
            as_inert_text(cell) if isinstance(cell, str) else _plain(cell) for cell in row
        )


def print_json(data: Mapping[str, Any]) -> None:
    """Arrays become lists, and infinite numbers null."""
    print(json.dumps(_plain(data), indent=2, ensure_ascii=False, allow_nan=False))


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    seen = (letter for letter in text if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in seen)
