"""The words that tables use for names, values, units and totals."""

import re
import unicodedata
from typing import TypeAlias

#: Text, or a number that a workbook stored as one. An empty cell is "".
Cell: TypeAlias = str | float

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\u200b\ufeff]")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_WORD = re.compile(r"[^\W_]+")
_ACCENTS = re.compile("[\u0300-\u036f]")


def _words(text: str) -> frozenset[str]:
    return frozenset(text.replace("\n", ",").replace(", ", ",").strip(",").split(","))


#: Headings of a column that labels the rows, even where it holds numbers.
LABELS = _words("""
name, names, alternative, alternatives, option, label, id, no, nr, code, key, row, obs, firm, dmu
country, company, candidate, nom, nombre, nome, naam, unnamed 0
""")
#: The same, but only where no column holds text: a car's year is an attribute.
WEAK_LABELS = _words("year, period, index, number, unit, site, plant, item, case, model, project")
DATES = _words("year, period, time period, quarter, month, jahr, annee, ano, anno")
VALUES = _words("value, values, output, utility, worth, score, overall, overall score, total score")
LOWER = _words("lower, lower bound, at least, min value, minimum value")
UPPER = _words("upper, upper bound, at most, max value, maximum value")
RANKS = _words("rank, ranks, ranking, rang")
#: Words in the heading of an attribute of which one probably wants less.
BURDENS = _words("""
cost, costs, price, rent, fee, fees, risk, time, commute, delay, distance, emissions, co2, noise
consumption, loss, losses, errors, defects, waste
""")
#: Labels of a row that sums up the others, or gives the weights of another method.
SUMMARIES = _words("""
total, totals, grand total, subtotal, sum, mean, average, avg, median, std, std dev, stdev, count
standard deviation, min, max, minimum, maximum, weight, weights, summe, gesamt, mittelwert, totale
totaal, suma, somme, moyenne, promedio, итого, всего, 合计, 总计, 合計, 합계
""")
CURRENCIES = _words("""
usd, eur, gbp, chf, jpy, cny, rmb, cad, aud, nzd, sgd, hkd, inr, brl, mxn, cop, rub, sek, nok, dkk
pln, czk, huf, krw, zar, kr, kr., zł, kč, руб, руб., r$, us$, a$, c$, s$, hk$, 元, 円
fr., sfr., rs, rs.
""")
UNITS = CURRENCIES | _words("""
%, kg, g, mg, t, lb, lbs, m, km, cm, mm, mi, ft, m2, m3, ha, l, ml, s, ms, sec, min, h, hr, hrs
hours, days, weeks, months, years, w, kw, mw, kwh, mwh, gwh, hp, km/h, mph, mpg, l/100km, g/km, °c
°f, kb, mb, gb, tb, ghz, pcs, pts, points, units, fte
""")


def cleaned(text: str) -> str:
    """Text on one line, without stray spaces or invisible marks, its accents joined on."""
    if not text.isprintable():
        text = " ".join(filter(None, map(str.strip, _CONTROLS.split(_INVISIBLE.sub("", text)))))
    return (text if text.isascii() else unicodedata.normalize("NFC", text)).strip()


def text_of(cell: Cell) -> str:
    """A cell as a name: 7.0 is "7"."""
    return cleaned(cell) if isinstance(cell, str) else f"{cell:.15g}"


def folded(cell: Cell) -> str:
    """The words alone, in lower case and without accents, for matching loosely."""
    text = text_of(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
    return " ".join(_WORD.findall(text.casefold())) or text


def is_unit(text: str) -> bool:
    """Whether text is a usual unit or a currency sign."""
    return is_currency(text) or unicodedata.normalize("NFKC", text).casefold() in UNITS


def is_currency(text: str) -> bool:
    return text.casefold() in CURRENCIES or (len(text) == 1 and unicodedata.category(text) == "Sc")


def letter(position: int) -> str:
    """A column's letter in a spreadsheet: A for position 0."""
    quotient, remainder = divmod(position, 26)
    return (letter(quotient - 1) if quotient else "") + chr(ord("A") + remainder)
