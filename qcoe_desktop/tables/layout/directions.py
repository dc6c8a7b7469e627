"""Which way is better, where a file says so in a row of words or in its headings."""

import re
import unicodedata
from collections.abc import Sequence

from qcoe_desktop.tables.cells.words import BURDENS, Cell, folded, text_of
from qcoe_desktop.tables.layout.vocabulary import Phrases
from qcoe_desktop.tables.table import Role

_AROUND = "the, to, da, a, zu, type, criteri(?:on|a), attributes?, is, values?"
_BETTER = (
    "(?:is |are |the |ist |es |est |e )?"
    "(?:better|best|good|preferred|besser|mejor|beter|meglio|melhor|mieux)"
)
_WORDS = {
    Role.MORE: Phrases(
        rf"gain, max, maxi?mi[sz]\w*, maximum, maks\w*, benefits?, beneficial, benefici[oa]"
        rf", (?:more|high(?:er)?|larger?|bigger|greater|mehr|hoher|mas) {_BETTER}"
        rf", (?:hoog|hoger|mayor|maior|plus|piu) {_BETTER}"
        r", profit, positive, increasing, favou?rable, massimi\w*, 越[高多]越好"
        ", nutzen, benefice, keuntungan, fayda, zysk, макс\\w*, 效益型?, 正向, 越大越好",
        _AROUND,
    ),
    Role.LESS: Phrases(
        r"costs?, min, minimi[sz]\w*, minimum, loss, (?:non|not) ?benefi\w+, negative, decreasing"
        rf", (?:less|low(?:er)?|small(?:er)?|fewer|weniger|niedriger|menos|menor) {_BETTER}, kosten"
        rf", (?:laag|lager|moins|meno) {_BETTER}, unfavou?rable, 越[低少]越好"
        ", cost[eo], custo, cout, biaya, maliyet, koszt, мин\\w*, 成本型?, 负向, 逆向, 越小越好",
        _AROUND,
    ),
}
_ARROWS = dict.fromkeys("↑⬆▲△↗⇧⇑", Role.MORE) | dict.fromkeys("↓⬇▼▽↘⇩⇓", Role.LESS)
_SIGNS = {"+": Role.MORE, "-": Role.LESS, "−": Role.LESS, "–": Role.LESS}
#: Too short or too common to mean a direction, unless a whole row keeps to one pair of them.
_CODES = (("b", "nb"), ("b", "c"), ("high", "low"), ("higher", "lower"), ("up", "down"),
          ("more", "less"), ("p", "n"), ("pos", "neg"))  # fmt: skip
#: In a heading these may be minutes, no unit, a loss in brackets or degrees Celsius.
_UNSURE = re.compile(r"min|minimum|мин|loss|negative|[-−–]")
_BRACKETS = re.compile(r"[(\[{<【〔]([^()\[\]{}<>【】〔〕]*)[)\]}>】〕]")
_AFFIX = re.compile(r"^(min|max)[ _:.-]+(.+)|(.+?)[ _:,./-]+(min|max|cost|benefit)$", re.IGNORECASE)
_PHRASE = re.compile(r"^(m(?:ax|in)imi[sz]e)\b|(?:[,:;]| [-–]) ?(\w+(?: \w+)+|m..imi[sz]e)$", re.I)


def direction(cell: Cell) -> Role | None:
    """What a cell says on its own."""
    text = text_of(cell).replace("\ufe0f", "").strip("()[]")
    if mark := _ARROWS.get(text) or _SIGNS.get(text):
        return mark
    # "Cost (min)" says it twice, but "Cost (EUR)" is a heading.
    parts = [part for part in re.split(r"[()\[\]/]", text) if part.strip()]
    for role, phrases in _WORDS.items():
        if parts and all(p in phrases or (_ARROWS | _SIGNS).get(p.strip()) is role for p in parts):
            return role
    return None


def row_directions(cells: Sequence[Cell]) -> list[Role | None]:
    """The direction in each cell of a row, if any."""
    found = [direction(cell) for cell in cells]
    rest = {folded(cell) for cell, way in zip(cells, found, strict=True) if not way} - {""}
    for more, less in _CODES:
        if rest and rest <= {more, less}:
            codes = {more: Role.MORE, less: Role.LESS}
            return [way or codes.get(folded(cell)) for cell, way in zip(cells, found, strict=True)]
    return found


def heading_directions(headings: Sequence[str]) -> list[Role | None]:
    """The directions that the headings of a table's columns of numbers state."""
    plain = [unicodedata.normalize("NFKC", heading) for heading in headings]
    marks = [_mark(heading) for heading in plain]
    affixes = [_AFFIX.fullmatch(heading) for heading in plain]
    if all(affixes) and not any(marks):
        # "Max speed" is a name, so these count only if every heading has one.
        marks = [(m[1] or m[4], m[2] or m[3]) for m in affixes if m]
        if len({direction(mark[0]) for mark in marks if mark}) < 2:
            return [None] * len(headings)
    # "Heat (min)" beside "Heat (max)" are two measurements.
    ways = {(folded(mark[1]), direction(mark[0])) for mark in marks if mark}
    twice = {stem for stem, way in ways if way is Role.LESS and (stem, Role.MORE) in ways}
    marks = [None if mark and folded(mark[1]) in twice else mark for mark in marks]
    spelt = {direction(mark[0]) for mark in marks if mark and mark[0] not in _ARROWS}

    def stated(text: str, stem: str) -> Role | None:
        if _UNSURE.fullmatch(text.casefold().rstrip(".")):
            return Role.LESS if Role.MORE in spelt else None
        if folded(text) in ("max", "maximum") and Role.LESS not in spelt:
            return None if BURDENS & set(folded(stem).split()) else Role.MORE
        return direction(text)

    return [stated(*mark) if mark else None for mark in marks]


def may_be_minutes(heading: str) -> bool:
    """Whether a heading has "(min)"."""
    mark = _mark(unicodedata.normalize("NFKC", heading))
    return mark is not None and folded(mark[0]) in ("min", "minimum", "мин")


def _mark(heading: str) -> tuple[str, str] | None:
    """The text in a heading that may be a direction, and the rest of the heading."""
    arrows = [sign for sign in heading if sign in _ARROWS]
    if len({_ARROWS[sign] for sign in arrows}) == 1:
        return arrows[0], heading.replace(arrows[0], "")
    for found in reversed(list(_BRACKETS.finditer(heading))):
        for part in reversed(re.split("[,;]", found[1])):
            if direction(part.strip()):
                return part.strip(), heading.replace(found[0], "")
    phrase = _PHRASE.search(heading)
    if phrase and direction(text := phrase[1] or phrase[2]):
        return text, heading.replace(phrase[0], "")
    return None
