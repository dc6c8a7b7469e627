"""XMCDA files as trees of elements, and the values in them."""

import math
import re
from contextlib import suppress
from xml.etree.ElementTree import Element, ParseError, TreeBuilder
from xml.parsers import expat

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from qcoe_desktop.plugin import InputError
from qcoe_desktop.tables import Cell, cleaned, decode, limits

_MOST_TAGS = 5_000_000
_DECLARED = re.compile(rb"<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")


class _Builder(TreeBuilder):
    """Keeps local names only, since the namespaces differ even within one version."""

    depth = 0

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self.depth += 1
        limits.check_count(self.depth, limits.NESTING, "levels of nested elements")
        return super().start(tag.rpartition("}")[2], attrs)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


def parse(content: bytes, encoding: str | None) -> tuple[Element, list[str]]:
    """A file's root element, and any note on its encoding."""
    limits.check_count(content.count(b"<"), _MOST_TAGS, "tags")
    # The parser itself cannot read encodings of several bytes to a letter, other than Unicode's.
    declared = _DECLARED.match(content)
    if not encoding and declared and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    text, notes = decode(content, encoding)
    if not text.strip():
        raise InputError("the file is empty", cure="Get a fresh copy, or leave it out.")
    skipped = text[: len(text) - len(text.lstrip())].count("\n")
    parser = XMLParser(target=_Builder(), encoding="utf-8")
    try:
        parser.feed(text.lstrip().encode())
        return parser.close(), notes
    except ParseError as error:
        line, column = error.position
        reason = str(expat.ErrorString(error.code)).removeprefix("not well-formed (").rstrip(")")
        raise InputError(
            f"the XML is malformed ({reason})",
            f"line {line + skipped}, column {column + 1}",
            "Mend it there, or choose the files of the set without this one.",
        ) from None
    except DefusedXmlException:
        problem = "it defines entities, which XMCDA has no use for"
        raise InputError(problem, cure="Remove the <!DOCTYPE …> part.") from None


def text_at(element: Element, path: str) -> str:
    return cleaned(element.findtext(path) or "")


def label(element: Element) -> str:
    """What an element calls itself."""
    stated = (element.get(key, "") for key in ("name", "mcdaConcept", "id"))
    return cleaned(next(filter(None, stated), ""))


def value_in(holder: Element) -> Cell | None:
    """The number that an element holds, or else a text for it; None if it has no value at all."""
    values = holder.findall("value") + holder.findall("values/value")
    if len(values) != 1:
        return "several values" if values else None
    kind = next((child for child in values[0] if child.tag != "description"), None)
    if kind is None or kind.tag == "NA":
        return ""
    text = text_at(kind, ".")
    if kind.tag == "boolean":
        return float(text in ("true", "1"))
    with suppress(ValueError, ZeroDivisionError, OverflowError):
        if kind.tag == "rational":
            return int(text_at(kind, "numerator")) / int(text_at(kind, "denominator"))
        if kind.tag in ("real", "integer") and "_" not in text and math.isfinite(float(text)):
            return float(text)
    return text if kind.tag in ("real", "integer", "label") else f"<{kind.tag}>"
