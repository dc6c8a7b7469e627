"""Checking a section's blocks as they come, so that a faulty one cannot stop a writer later."""

from dataclasses import replace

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


def checked(block: object) -> Block:
    """A block that holds only plain text and numbers; a `TypeError` for anything else."""
    match block:
        case Heading():
            return Heading(_text(block.text))
        case Paragraph(tone="plain" | "note"):
            return Paragraph(_text(block.text), block.tone)
        case Notice(level="finding" | "warning" | "error"):
            return Notice(_text(block.title), _text(block.text), block.level)
        case Bullets():
            return Bullets([_text(item) for item in block.items])
        case Facts():
            return Facts([(_text(term), _value(value)) for term, value in block.items])
        case Table():
            columns = [
                replace(each, title=_text(each.title), values=list(map(_value, each.values)))
                for each in block.columns
            ]
            return Table(columns, _text(block.caption), _text(block.sheet), int(block.keys))
        case Picture() if block.png.startswith(_PNG) and block.aspect > 0:
            return Picture(block.png, float(block.aspect), _text(block.caption))
    raise TypeError(f"this {type(block).__name__} is not a valid block of a report")


def _text(text: object) -> str:
    if not isinstance(text, str):
        raise TypeError(f"text was expected, not {type(text).__name__}")
    # Not `str`: a subclass could mark itself as HTML that is safe to leave unescaped.
    return text.encode("utf-8", "replace").decode()


def _value(value: Value) -> Value:
    if value is None:
        return None
    return _text(value) if isinstance(value, str) else float(value)
