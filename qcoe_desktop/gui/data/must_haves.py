"""An attribute's must-haves as one line of text, such as "at least 3 and under 8"."""

import re

from qcoe_desktop.engine.editing.offers import condition_text
from qcoe_desktop.gui.widgets.text import decimal_mark
from qcoe_desktop.model.annotations import RELATIONS, MustHave
from qcoe_desktop.model.elements import Attribute, Direction, Interval
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.entries import read_entry
from qcoe_desktop.tables.cells.levels import level_of

_SPELLINGS = (
    {sign: sign for sign in RELATIONS}
    | {words: sign for sign, words in RELATIONS.items()}
    | {"≤": "<=", "≥": ">=", "less than": "<", "below": "<", "more than": ">", "above": ">"}
)
_CONDITION = re.compile(f"({'|'.join(_SPELLINGS)}) *(.+)", re.I)
_JOINT = re.compile(f" *(?:[;,] | and ) *(?={'|'.join(_SPELLINGS)})", re.I)
_BARE = {Direction.MORE: ">=", Direction.LESS: "<="}


def as_line(project: Project, attribute: Attribute) -> str:
    own = (each for each in project.must_haves if each.attribute == attribute.name)
    line = " and ".join(condition_text(project, each) for each in own)
    return line if attribute.levels else line.replace(".", decimal_mark())


def from_line(line: str, attribute: Attribute, way: Direction | None) -> list[MustHave]:
    """A bare number is a limit on the attribute's bad side, and a bare word is that very word."""
    conditions: list[tuple[str, float | None]] = []
    for part in filter(None, _JOINT.split(line.strip())):
        stated = _CONDITION.fullmatch(part) if level_of(part, attribute.levels) is None else None
        text = stated[2] if stated else part
        level = read_entry(text, attribute.levels, decimal_mark(), attribute.unit)
        if not isinstance(level, Interval):
            bare = "=" if attribute.levels or way is None else _BARE.get(way, "=")
            conditions.append((_SPELLINGS[stated[1].lower()] if stated else bare, level))
        elif stated or level == Interval():
            cure = 'Write "at most", "at least" or "exactly", and one level.'
            raise InputError(f"{quoted(part)} is not a condition", cure=cure)
        else:
            conditions += [(">=", level.low), ("<=", level.high)]
    return [
        MustHave(attribute=attribute.name, relation=relation, level=level)
        for relation, level in conditions
        if level is not None
    ]
