"""What is drawn on a page, as plain data in points, so one thread can set it and another paint."""

from dataclasses import dataclass, field
from typing import Protocol, TypeAlias

from qcoe_desktop.report import colours


@dataclass(frozen=True)
class Style:
    size: float = 10.0
    bold: bool = False
    colour: str = colours.INK

    @property
    def leading(self) -> float:
        return self.size * 1.42


@dataclass(frozen=True)
class Text:
    """One line, whose box starts at `x`, `y`."""

    x: float
    y: float
    text: str
    style: Style


@dataclass(frozen=True)
class Box:
    """A rectangle filled with a colour, or with a PNG image."""

    x: float
    y: float
    width: float
    height: float
    fill: str | bytes


Mark: TypeAlias = Text | Box


@dataclass
class Strip:
    """A slice across the page that is never split.

    Attributes
    ----------
    keep
        It stays on the page of the strip that follows.
    space
        The gap above it, dropped at the top of a page.
    header
        Put above it when it starts a page.
    opens
        It always starts one.
    """

    height: float
    marks: list[Mark] = field(default_factory=list)
    keep: bool = False
    space: float = 0.0
    header: "Strip | None" = None
    opens: bool = False


#: Strips, each with the height on the page at which it starts.
Page: TypeAlias = list[tuple[float, Strip]]


class Ruler(Protocol):
    """Measures text in the fonts that will paint it."""

    def width(self, text: str, style: Style) -> float: ...

    def wrap(self, text: str, style: Style, width: float) -> list[str]: ...
