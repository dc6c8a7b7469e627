"""How values are written for people, the same on screen, in the terminal and in reports."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

NOTHING = "nothing guaranteed"
NO_LIMIT = "no limit"

#: A solver leaves up to this share of a value's size, so 59.99999999999 is 60 and not "59.99".
_RESIDUE = 1e-9
_EXACT = Context(prec=800)  # more digits than any float has


def number(value: float, digits: int = 6) -> str:
    """A number to `digits` significant digits, with whole parts kept whole up to 1e15."""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if 10.0 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def guaranteed(value: float, digits: int = 6) -> str:
    """A value to the nearest, or words where there is none. A bound wants `guarantee`."""
    return number(value, digits) if math.isfinite(value) else NOTHING


def rounded(value: float, places: int, side: int = 0, size: float = 0.0) -> float:
    """To `places` decimals: down if `side` is -1, up if it is 1, and to the nearest if 0.

    A solver's residue is dropped first. It is judged against the value, or against `size`, the
    usual size of such values, which is what lets -1e-15 be read as 0.
    """
    if not math.isfinite(value):
        return value
    exact, step = Decimal(repr(float(value))), Decimal(1).scaleb(-places)
    nearest = exact.quantize(step, ROUND_HALF_EVEN, _EXACT)
    residue = min(_RESIDUE * max(abs(value), size), float(step) / 1000)
    if side and abs(float(nearest - exact)) > residue:
        nearest = exact.quantize(step, ROUND_FLOOR if side < 0 else ROUND_CEILING, _EXACT)
    return float(nearest) + 0.0


def amount(value: float, digits: int = 4, *, side: int = 0, size: float = 0.0) -> str:
    """A number to read, not to parse: `digits` significant digits, and thousands separated.

    Whole parts stay whole up to 1e15. See `rounded` for `side` and `size`.
    """
    if not math.isfinite(value):
        return number(value)
    if abs(value) <= _RESIDUE * size:
        return "0"
    places = digits - 1 - Decimal(repr(float(value))).adjusted()
    if not 1e-6 <= abs(value) < 1e15:
        return f"{rounded(value, places, side, size):.{digits}g}"
    places = max(places, 0)
    text = f"{rounded(value, places, side, size):,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def floor(value: float, digits: int = 4, *, size: float = 0.0) -> str:
    """The number for "at least …", rounded down so that the sentence stays true."""
    return amount(value, digits, side=-1, size=size)


def ceiling(value: float, digits: int = 4, *, size: float = 0.0) -> str:
    """The number for "at most …", rounded up so that the sentence stays true."""
    return amount(value, digits, side=1, size=size)


def guarantee(value: float, digits: int = 4, *, costs: bool, size: float = 0.0) -> str:
    """A guaranteed value: a floor, or for `costs` a ceiling, or words where there is none."""
    if not math.isfinite(value):
        return NOTHING
    return amount(value, digits, side=1 if costs else -1, size=size)


def best_case(value: float, digits: int = 4, *, costs: bool, size: float = 0.0) -> str:
    """A best case: a ceiling, or for `costs` a floor, or words where there is none."""
    if not math.isfinite(value):
        return NO_LIMIT
    return amount(value, digits, side=-1 if costs else 1, size=size)


def counted(count: int, singular: str, plural: str = "") -> str:
    """A count with its noun: "1 pair", "2,500 pairs"."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def as_inert_text(text: str) -> str:
    """Text for a CSV cell, with an apostrophe first if a spreadsheet would run it as a formula."""
    risky = text.lstrip().startswith(tuple("=+-@＝＋－＠")) or text.startswith(("\t", "\r", "\n"))
    return f"'{text}" if risky else text


def range_text(low: str, high: str) -> str:
    """A cell that is only known to lie between two ends, either of which may be empty."""
    if low and high:
        return f"{low} to {high}"
    return f"at least {low}" if low else f"at most {high}" if high else "unknown"
