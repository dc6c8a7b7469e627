"""PrefLib's orders (soc, soi, toc and toi), in its present format and its earlier one.

A line "5: 3,{1,4},2" says that five people put the third alternative first, then the first and
fourth tied, then the second. The earlier format has a comma for the colon, and lists the names
after a line with their number.
"""

import re
from collections.abc import Mapping, Sequence

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.words import cleaned
from qcoe_desktop.tables.preferences.answers import Reading

SUFFIXES = (".soc", ".soi", ".toc", ".toi")
_MARK = re.compile(r"^# ?(?:DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+) ?:", re.I | re.M)
_EARLIER = re.compile(r"\s*\d+ *\r?\n(?:\d+,[^\n]*\n)+?\d+,\d+,\d+ *\r?\n\d+,[\d{]")
_TYPE = re.compile(r"# ?DATA TYPE ?: ?(.*)", re.I)
_NAME = re.compile(r"# ?ALTERNATIVE NAME (\d{1,9}) ?:(.*)", re.I)
_PLACE = re.compile(r"\{([\d,]*)\}|(\d+)")
_ORDER = re.compile(r"(\d{1,9})[:,]((?:(?:\{[\d,]*\}|\d+)(?:,|$))+)")
#: Lines with their numbers.
_Lines = Sequence[tuple[int, str]]


def is_preflib(text: str, file_name: str = "") -> bool:
    """Whether text is meant as PrefLib. The earlier format is known by its file's name too."""
    named = file_name.lower().endswith(SUFFIXES)
    return bool(
        _MARK.search(text[:10_000].replace("\xa0", " ")) or (named and _EARLIER.match(text))
    )


def read_preflib(text: str, reading: Reading) -> list[Pair]:
    """A ranking for each voter."""
    spaced = (" ".join(cleaned(line).split()) for line in text.splitlines())
    lines: _Lines = [(at, line) for at, line in enumerate(spaced, 1) if line]
    labels, lines = _earlier_head(lines) if lines[0][1].isdecimal() else _head(lines)
    orders = [_order(line, f"line {at}", labels, reading) for at, line in lines]
    voters = sum(times for times, _ in orders)
    people = iter(reading.respondents(voters))
    limits.check_count(sum(n * (len(places) - 1) for n, places in orders), limits.PAIRS, "pairs")
    reading.notes.append(f"Read PrefLib rankings by {counted(voters, 'respondent')}.")
    return [
        pair
        for times, places in orders
        for _ in range(times)
        for pair in reading.chain(places, next(people))
    ]


def _head(lines: _Lines) -> tuple[dict[str, str], _Lines]:
    for at, line in lines:
        if (kind := _TYPE.fullmatch(line)) and f".{kind[1].lower()}" not in SUFFIXES:
            problem = f"this is PrefLib data of the type {quoted(kind[1])}, which holds no orders"
            raise InputError(problem, f"line {at}", "Give a soc, soi, toc or toi file.")
    labels = {found[1]: found[2] for _, line in lines if (found := _NAME.fullmatch(line))}
    return labels, [(at, line) for at, line in lines if not line.startswith("#")]


def _earlier_head(lines: _Lines) -> tuple[dict[str, str], _Lines]:
    size = int(lines[0][1][:9])
    labels = (line.partition(",") for _, line in lines[1 : size + 1])
    return {number: name for number, _, name in labels}, lines[size + 2 :]


def _order(
    line: str, place: str, labels: Mapping[str, str], reading: Reading
) -> tuple[int, dict[str, float]]:
    found = _ORDER.fullmatch(line.replace(" ", ""))
    if found is None:
        raise InputError(f"{quoted(line)} is not an order", place, 'Write it as in "5: 3,1,2".')
    places: dict[str, float] = {}
    for rank, (tied, alone) in enumerate(_PLACE.findall(found[2])):
        for number in filter(None, (tied or alone).split(",")):
            if labels and number not in labels:
                raise InputError(f"no alternative has the number {number}", place, "Correct it.")
            label = labels.get(number, number).strip()
            name = reading.names.find(label) or reading.names.require(label.strip('"'), place)
            if name in places:
                raise InputError(f"{quoted(name)} is ranked twice", place, "Keep one place.")
            places[name] = rank
    return int(found[1]), places
