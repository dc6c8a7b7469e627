"""Places in a ranking, as people write them: 1st, #1, "2=", "third choice"."""

import re

from qcoe_desktop.tables.cells.words import Cell, folded

_SPELLED = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
ORDINALS = {word: place for place, word in enumerate(_SPELLED.split(), 1)}
_WORD = r"(?:choice|place|preference|pick|rank|position|platz|rang|no|nr|n°|№)"
_PLACE = re.compile(
    rf"(?:(?:joint|tied?|equal) )?(?:{_WORD}\.? ?|[#=t]-? ?)*"
    rf"(?:(?P<number>\d{{1,7}})(?:st|nd|rd|th|er|re|ère|ème|e|de|ste|\.?[ºª°]|[.)位名])?"
    rf"|(?P<word>{'|'.join(ORDINALS)}))"
    rf"(?:[ -]{_WORD})? ?(?:=|\(.{{1,40}}\)|[-–:] \D{{1,40}})?"
)


def place_of(cell: Cell) -> float | None:
    """The place that a cell names, or None if it names none."""
    if not isinstance(cell, str):
        return cell
    if re.fullmatch(r"\d{1,7}(?:[.,]\d+)?(?:[eE]\+?\d\d?)?", cell):  # ties may share a mean place
        return float(cell.replace(",", "."))
    found = _PLACE.fullmatch(cell.casefold())
    return found and float(found["number"] or ORDINALS[found["word"]])


def is_ordinal(cell: Cell) -> bool:
    """Whether a cell can be nothing but a place: "2nd" or "second", but not "#2" or "2"."""
    words = folded(cell).split()
    telling = any(
        w in ORDINALS or re.fullmatch(r"\d+(?:st|nd|rd|th|e|er|re|eme|de|ste|o)", w) for w in words
    )
    return telling and place_of(cell) is not None
