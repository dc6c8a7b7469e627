"""The colours of the two themes, named by what they are for."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtGui import QColor, QGuiApplication, QPalette


@dataclass(frozen=True)
class Colours:
    """Each is "#rrggbb". A `_tint` is a quiet background for text in the usual colour."""

    dark: bool
    window: str
    #: Cards, tables, plots and fields.
    surface: str
    #: Table headers, alternate rows, and what cannot be edited.
    shade: str
    border: str
    #: The edge of something that can be clicked or typed in.
    outline: str
    text: str
    muted: str
    disabled: str
    accent: str
    on_accent: str
    accent_tint: str
    good: str
    good_tint: str
    warning: str
    warning_tint: str
    error: str
    error_tint: str
    #: For lines and marks that must be told apart, also by colour-blind readers.
    series: tuple[str, ...]


LIGHT = Colours(
    dark=False,
    window="#f3f5f8",
    surface="#ffffff",
    shade="#f6f8fa",
    border="#dde2e9",
    outline="#c0c8d3",
    text="#1c2430",
    muted="#5a6575",
    disabled="#9aa3b0",
    accent="#2162c4",
    on_accent="#ffffff",
    accent_tint="#e1ecfb",
    good="#1a7446",
    good_tint="#e2f4e9",
    warning="#8f5a00",
    warning_tint="#fdf2d9",
    error="#b92b27",
    error_tint="#fce8e6",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
)

DARK = Colours(
    dark=True,
    window="#181c22",
    surface="#21262e",
    shade="#272d36",
    border="#343b46",
    outline="#4d5665",
    text="#e4e8ee",
    muted="#a1abb9",
    disabled="#687281",
    accent="#77adf7",
    on_accent="#0e1622",
    accent_tint="#263a57",
    good="#6fcf97",
    good_tint="#1f392c",
    warning="#eebd5c",
    warning_tint="#3d331d",
    error="#f7928b",
    error_tint="#46282a",
    series=("#56b4e9", "#f08a3c", "#35c79c", "#e39ac4", "#f0e442", "#a9b8ff"),
)


@cache  # every cell of a table asks. A change of theme clears it
def colours() -> Colours:
    """The colours in force. Ask when painting, or again after `on_change`."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def palette_of(chosen: Colours) -> QPalette:
    """Qt's palette for a theme."""
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.surface), QColor(chosen.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, chosen.text),
        ((role.Base, role.ToolTipBase, role.Light), chosen.surface),
        ((role.AlternateBase,), chosen.shade),
        ((role.Mid, role.Midlight), chosen.border),
        ((role.Dark,), chosen.outline),
        ((role.PlaceholderText,), chosen.muted),
        ((role.Highlight, role.Accent, role.Link, role.LinkVisited), chosen.accent),
        ((role.HighlightedText,), chosen.on_accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(chosen.disabled))
    return palette
