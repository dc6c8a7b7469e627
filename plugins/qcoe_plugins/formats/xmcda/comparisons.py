"""Pairs in XMCDA. The same tags carry preferences, outranking degrees and much else."""

import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from qcoe_desktop.tables import Cell, Comparisons, Relation
from qcoe_plugins.formats.xmcda.documents import text_at, value_in

TAGS = ("alternativesComparisons", "alternativesMatrix")

_OTHER_RELATIONS = re.compile(
    "outrank|possib|incompar|cordance|credib|intens|distance|similar|veto|correl|probab"
    r"|\b(?:not|non|less|dominated|unequal)\b"
)
#: Names that put the worse alternative first.
_REVERSED = re.compile(
    r"\b(?:at most|worse|inferior|leq|lt|(?:no|not) better|less (?:good|prefer\w*"
    r"|than|or|equal)|(?:dominated|beaten|outperformed) by|moins bon\w*|au plus|schlechter|peor)\b"
)
#: The same words, with the better first after all.
_NO_WORSE = re.compile(r"\b(?:no|not) (?:worse|inferior|less \w+)\b")
_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+")
_SIGNS: dict[Cell | None, Relation] = {"geq": "weak", "eq": "equal", "gt": "strict"}
_REVERSED_SIGNS: dict[Cell | None, Relation] = {"leq": "weak", "lt": "strict"}


def stated(block: Element) -> Iterator[tuple[str, str, Cell | None]]:
    """Each pair's two identifiers, and its value if it has one."""
    for pair in block.iterfind("pairs/pair"):
        ends = (text_at(pair, f"{end}/alternativeID") for end in ("initial", "terminal"))
        yield next(ends), next(ends), value_in(pair)
    for row in block.iterfind("row"):
        first = text_at(row, "alternativeID")
        for column in row.iterfind("column"):
            yield first, text_at(column, "alternativeID"), value_in(column)


def read_comparisons(block: Element, name: str, row_of: Mapping[str, int]) -> Comparisons:
    """The pairs among the alternatives in `row_of`, with a doubt if they look like degrees."""
    marks = (mark for each in (block, *block.iterfind("pairs")) for mark in each.attrib.values())
    marked = " ".join([name, *marks, text_at(block, "comparisonType")])
    said = " ".join(_WORD.findall(marked)).lower()
    said = _NO_WORSE.sub("better or equal", said)
    backwards = _REVERSED.search(said) is not None or bool(re.search("[<≤≼⪯≺]", marked))
    said = _REVERSED.sub("better", said)
    relation: Relation = "weak"
    if re.search("indif|equiv|equal", said):
        # "Preferred or indifferent" and "greater equal" are the weak relation.
        relation = "weak" if re.search(r"\bor\b|great|better|preferred", said) else "equal"
    elif re.search("strict|strong", said):
        relation = "strict"
    values = {(a, b): value for a, b, value in stated(block) if a in row_of and b in row_of}
    if set(values.values()) == {""}:
        values = dict.fromkeys(values)  # a matrix must give a value, so bare pairs get NA
    degrees = {ends: value for ends, value in values.items() if isinstance(value, float)}
    pairs = [
        (row_of[b], _REVERSED_SIGNS.get(value, relation), row_of[a])
        if value in _REVERSED_SIGNS or (backwards and value not in _SIGNS)
        else (row_of[a], _SIGNS.get(value, relation), row_of[b])
        for (a, b), value in values.items()
        if a != b
        and value != ""
        and (not isinstance(value, float) or (value > 0 and value >= degrees.get((b, a), 0)))
    ]
    doubt = ""
    if _OTHER_RELATIONS.search(said):
        doubt = "their name suggests another relation than preference"
    elif block.find(".//alternativesSet") is not None:
        doubt = "others beside them compare sets of alternatives, which cannot be read"
    elif len(set(degrees.values()) - {0.0}) > 1:
        doubt = "their values look like degrees of outranking, not like stated preferences"
    elif any(
        isinstance(value, str) and value not in ("", *_SIGNS, *_REVERSED_SIGNS)
        for value in values.values()
    ):
        doubt = "they carry labels whose meaning is not known"
    return Comparisons(name, pairs, doubt, backwards=backwards)
