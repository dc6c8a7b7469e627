"""Checking a section's blocks as they come, so that a faulty one cannot stop a writer later."""

from collections.abc import Callable
from dataclasses import replace

from qcoe_desktop.report.figures.sketches import Sketch
from qcoe_desktop.report.model import (
    Block,
    Bullets,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Picture,
    Table,
    Value,
)

_PNG = b"\x89PNG\r\n\x1a\n"


def checked(block: object, reword: Callable[[str], str]) -> Block:
    """A block that holds only plain text and numbers; a `TypeError` for anything else."""

    def words(text: object) -> str:
        return reword(_text(text))

    def cell(value: Value) -> Value:
        if value is None:
            return None
        return words(value) if isinstance(value, str) else float(value)

    match block:
        case Heading():
            return Heading(words(block.text))
        case Paragraph(tone="plain" | "note"):
            return Paragraph(words(block.text), block.tone)
        case Notice(level="finding" | "caution" | "warning" | "error"):
            return Notice(words(block.title), words(block.text), block.level)
        case Bullets():
            return Bullets([words(item) for item in block.items])
        case Facts():
            return Facts([(words(term), cell(value)) for term, value in block.items])
        case Table():
            columns = [
                replace(each, title=words(each.title), values=list(map(cell, each.values)))
                for each in block.columns
            ]
            caption, sheet = words(block.caption), _text(block.sheet)
            return replace(
                block, columns=columns, caption=caption, sheet=sheet, keys=int(block.keys)
            )
        case Sketch():
            return replace(block, caption=words(block.caption))
        case Picture() if block.png.startswith(_PNG) and block.aspect > 0:
            return Picture(block.png, float(block.aspect), words(block.caption))
    raise TypeError(f"this {type(block).__name__} is not a valid block of a report")


def _text(text: object) -> str:
    if not isinstance(text, str):
        raise TypeError(f"text was expected, not {type(text).__name__}")
    # Not `str`: a subclass could mark itself as HTML that is safe to leave unescaped.
    return text.encode("utf-8", "replace").decode()
