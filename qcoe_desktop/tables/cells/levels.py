"""Levels in words: the usual scales, their abbreviations, and yes or no."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from qcoe_desktop.tables.cells.words import Cell, folded

#: More words than this in a column are remarks, not levels.
MOST_LEVELS = 12

# Steps ascend from left to right, and commas part the words for one step. Words that share a step
# have no sure order, so a column that holds two of them is not recognised.
_MERITS = (
    "extremely poor, extremely bad, terrible, awful, worst, unacceptable < very poor, very bad"
    " < poor, bad, unsatisfactory, inadequate, insufficient"
    " < medium poor, below average, fairly poor, rather poor, mediocre"
    " < fair, average, medium, moderate, ok, okay, adequate, acceptable, satisfactory, neutral,"
    " sufficient < medium good, above average, fairly good, rather good < good < very good, great"
    " < excellent, extremely good < outstanding, exceptional, superb, perfect, best",
    "ep < vp, vb < p, b < mp, mb < f, m, a, av, avg < mg < g < vg < e, ex, exc, eg",
    "very low < low < below average < average, medium < above average < good < very good"
    " < excellent",
    "very weak < weak < fair, medium, moderate, average < strong < very strong",
    "very dissatisfied, very unsatisfied < dissatisfied, unsatisfied < somewhat dissatisfied"
    " < neutral < somewhat satisfied < satisfied < very satisfied",
    "bronze < silver < gold < platinum",
    "fail, failed < pass, passed < merit < distinction",
    "ungenugend < mangelhaft, sehr schlecht < schlecht < ausreichend < befriedigend, mittel"
    " < gut < sehr gut < ausgezeichnet, hervorragend",
    "tres mauvais < mauvais < mediocre < passable < moyen < assez bon, assez bien < bon, bien"
    " < tres bon, tres bien < excellent",
    "muy malo, muy mala < malo, mala < regular < bueno, buena < muy bueno, muy buena < excelente",
    "pessimo < ruim, mau < regular, razoavel < bom < muito bom < otimo, excelente",
    "pessimo < scarso < sufficiente < discreto < buono < molto buono < ottimo < eccellente",
    "zeer slecht < slecht < matig < voldoende, redelijk < goed < zeer goed < uitstekend",
    "sangat buruk, sangat kurang < buruk, kurang, kurang baik < cukup, cukup baik < baik"
    " < sangat baik",
    "很差 < 差 < 较差 < 中, 一般 < 较好 < 良, 好, 良好 < 优, 很好, 优秀",
)
# These say how much there is of something, and not whether it is wanted.
_AMOUNTS = (
    "no, false, absent, nein, non, nee, nao, nej, tidak, нет, 否, 无, ✗, ✘, ❌"
    " < partly, partial, partially"
    " < yes, true, present, ja, oui, si, sim, ya, да, 是, 有, ✓, ✔, ✅",
    "n < y, j",
    "f < t",
    "none < extremely low, negligible < very low < low"
    " < medium low, fairly low, below average, low medium"
    " < medium, moderate, average, mid, middle, med, normal"
    " < medium high, fairly high, above average < high < very high < extremely high, extreme",
    "el < vl < l, lo < ml < m, a, med < mh < h, hi < vh < eh",
    "tiny < very small < small < medium, mid < large, big < very large, extra large < huge",
    "xxs < xs < s < m < l < xl < xxl",
    "very short < short < medium < long < very long",
    "very slow < slow < medium, moderate, average < fast < very fast",
    "very cheap < cheap < medium, moderate, average < expensive < very expensive",
    "very easy < easy < medium, moderate < hard, difficult < very hard, very difficult",
    "very near, very close < near, close < medium, moderate < far < very far",
    "none < mild, minor < moderate < severe, major < critical",
    "never < rarely, seldom < sometimes, occasionally < often, frequently < usually < always",
    "strongly disagree < disagree < somewhat disagree < neutral, neither agree nor disagree"
    " < somewhat agree < agree < strongly agree",
    "sehr niedrig, sehr gering < niedrig, gering < mittel < hoch < sehr hoch",
    "tres faible < faible, bas < moyen, moyenne < eleve, elevee, fort < tres eleve, tres fort",
    "muy bajo, muy baja, muito baixo < bajo, baja, baixo, baixa, basso, bassa < medio, media"
    " < alto, alta < muy alto, muy alta, muito alto",
    "laag < gemiddeld < hoog",
    "sangat rendah < rendah < sedang < tinggi < sangat tinggi",
    "很低 < 低 < 较低 < 中 < 较高 < 高 < 很高",
)
_STARS = re.compile(r"([★⭐]+)☆*")
_LONGEST = 40
_SHORT_FORMS = {"v": "very", "avg": "average", "med": "medium", "mod": "moderate"}
_SHORT_FORMS |= dict.fromkeys(("exc", "excel"), "excellent")
#: "4 - good", "4 = good" or "good (4)".
_NUMBERED = re.compile(r"(\d{1,2}) ?[-–=:.)] ?([^\W\d]\D*)|([^\W\d]\D*?) ?\((\d{1,2})\)")
_TICKS = ("yes", "y", "x", "✓", "✔", "true")


@dataclass(frozen=True, kw_only=True)
class Scale:
    """A column's words in order.

    Attributes
    ----------
    levels
        Each word, as the column first spells it, with its number: 0 and 1 for two words, and
        otherwise 1, 2, 3 and so on.
    says_better
        Whether later words are better, as "good" is than "poor". "High" and "yes" may be either.
    """

    levels: Mapping[str, float]
    says_better: bool = False


def word_key(word: str) -> str:
    """What spellings of one level share. "Very-good" is "very good", but "A+" is not "A"."""
    signs = re.search(r"(?<=\w)[-+−]+$", word := word.strip())
    return folded(word).replace("\ufe0f", "") + (signs[0].replace("−", "-") if signs else "")


def distinct_words(texts: Iterable[str]) -> list[str]:
    """The first spelling of each word, in the order met."""
    first: dict[str, str] = {}
    for text in dict.fromkeys(texts):
        if text:
            first.setdefault(word_key(text), text)
    return list(first.values())


def evenly_spaced(words: Sequence[str]) -> dict[str, float]:
    """Numbers for words in ascending order: 0 and 1 for two, and otherwise from 1."""
    return {word: float(at) for at, word in enumerate(words, 0 if len(words) == 2 else 1)}


def level_of(text: str, levels: Mapping[str, float]) -> float | None:
    """The number of a word, however it is capitalised."""
    if text in levels:
        return levels[text]
    key = word_key(text)
    return next((at for word, at in levels.items() if word_key(word) == key), None)


def is_level(cell: Cell) -> bool:
    """Whether a cell holds a word of some usual scale. One cell is weak evidence: "M" is one."""
    if not isinstance(cell, str) or not 0 < len(cell) <= _LONGEST:
        return False
    key = _in_full(cell)
    return any(key in steps for steps, _ in _usual_scales()) or bool(_STARS.fullmatch(key))


def _in_full(word: str) -> str:
    """A word's key with its short forms written out: "V. good" and "VeryGood" are "very good"."""
    parts = word_key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", word)).split()
    return " ".join(_SHORT_FORMS.get(part, part) for part in parts)


def recognise(texts: Iterable[str]) -> Scale | None:
    """The order of a column's words, if they all belong to a usual scale. Leave out its gaps.

    A lone word has no order, but for "no" or a tick such as "yes", which bring the other. Words
    that come with numbers, as in "4 - good", keep those.
    """
    words = distinct_words(texts)
    keys = [_in_full(word) for word in words]
    if len(keys) == 1 and keys[0] in (*_TICKS, "no"):
        return Scale(levels=evenly_spaced([*words, "yes"] if keys == ["no"] else ["no", *words]))
    if 2 <= len(words) <= MOST_LEVELS and all(map(_NUMBERED.fullmatch, words)):
        return _numbered(words)
    if not 2 <= len(words) <= MOST_LEVELS:
        return None
    if all(map(_STARS.fullmatch, keys)) and len({key.rstrip("☆") for key in keys}) == len(keys):
        order = sorted(words, key=lambda word: len(word_key(word).rstrip("☆")))
        return Scale(levels=evenly_spaced(order), says_better=True)
    found = [
        (tuple(sorted(words, key=lambda word: steps[_in_full(word)])), says_better)
        for steps, says_better in _usual_scales()
        if len({steps[key] for key in keys if key in steps}) == len(keys) and _telling(keys)
    ]
    # "L" and "M" are low and medium, or large and medium.
    if len({order for order, _ in found}) != 1:
        return None
    return Scale(levels=evenly_spaced(found[0][0]), says_better=all(says for _, says in found))


def _numbered(words: Sequence[str]) -> Scale | None:
    """Only a usual scale is trusted: "1 - north" and "2 - south" are mere codes."""
    parts = {word: found for word in words if (found := _NUMBERED.fullmatch(word))}
    numbers = {word: float(found[1] or found[4]) for word, found in parts.items()}
    full = {found[2] or found[3]: word for word, found in parts.items()}
    if len(full) < len(words) or (scale := recognise(full)) is None:
        return None
    order = [full[word] for word in scale.levels]
    rising = all(numbers[a] < numbers[b] for a, b in pairwise(order))
    levels = {word: numbers[word] for word in order} if rising else evenly_spaced(order)
    return Scale(levels=levels, says_better=scale.says_better)


def _telling(keys: Sequence[str]) -> bool:
    """Whether these are not just as likely grades from A to G, or female and male."""
    return not (set(keys) <= set("abcdefg") or set(keys) == {"f", "m"})


@cache
def _usual_scales() -> list[tuple[dict[str, int], bool]]:
    return [
        (
            {
                _in_full(word): at
                for at, step in enumerate(scale.split("<"))
                for word in step.split(",")
            },
            scale in _MERITS,
        )
        for scale in (*_MERITS, *_AMOUNTS)
    ]
