"""Fonts for any script. Matplotlib falls back only on the families that it is told to try."""

from functools import cache
from pathlib import Path

from matplotlib import font_manager, get_data_path
from matplotlib.ft2font import FT2Font

#: It ships with Matplotlib, so figures look the same everywhere.
BASE_FAMILY = "DejaVu Sans"


@cache
def family_for(letter: str) -> str | None:
    """The name of a font on this system that has a letter; None if there is none."""
    if ord(letter) in _letters(str(Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))):
        return BASE_FAMILY
    return next((_family(path) for path in _system_fonts() if ord(letter) in _letters(path)), None)


@cache
def _system_fonts() -> list[str]:
    """Asked of the system: Matplotlib's own list misses any font installed since its first run."""

    def preference(path: str) -> tuple[bool, str]:
        return "sans" not in Path(path).name.lower(), path

    return sorted(font_manager.findSystemFonts(), key=preference)


@cache
def _letters(path: str) -> frozenset[int]:
    """What an upright font of normal weight can draw; nothing for any other."""
    try:
        font = FT2Font(path)
        entry = font_manager.ttfFontProperty(font)
    except (OSError, RuntimeError, NotImplementedError, ValueError):  # damaged, or only bitmaps
        return frozenset()
    usable = entry.style == "normal" and entry.weight == 400 and "lastresort" not in path.lower()
    return frozenset(font.get_charmap() if usable else ())


@cache
def _family(path: str) -> str:
    font_manager.fontManager.addfont(path)
    return font_manager.ttfFontProperty(FT2Font(path)).name
