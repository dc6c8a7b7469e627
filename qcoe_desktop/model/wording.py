"""How values are written for people, the same on screen, in the terminal and in reports."""

import math

NOTHING = "nothing guaranteed"


def number(value: float, digits: int = 6) -> str:
    """A number to `digits` significant digits, with whole parts kept whole up to 1e15."""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if 10.0 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def guaranteed(value: float, digits: int = 6) -> str:
    """A guaranteed value, or words where there is none."""
    return number(value, digits) if math.isfinite(value) else NOTHING


def counted(count: int, singular: str, plural: str = "") -> str:
    """A count with its noun: "1 pair", "2,500 pairs"."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def as_inert_text(text: str) -> str:
    """Text for a CSV cell, with an apostrophe first if a spreadsheet would run it as a formula."""
    risky = text.lstrip().startswith(tuple("=+-@＝＋－＠")) or text.startswith(("\t", "\r", "\n"))
    return f"'{text}" if risky else text
