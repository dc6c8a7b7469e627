"""A chart as plain data, so that the window and a report draw the same picture."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from qcoe_desktop.model.arrays import Floats

#: A chart on screen has room for about so many rows with their names.
NAMED_ROWS = 32


@dataclass(frozen=True, eq=False, kw_only=True)
class Marks:
    """One entry of the key, and its (P,) places. Bars run from 0, and `pale` ones lie behind.

    `colour` is a position among the series' colours. `names` are the alternatives at the places.
    """

    label: str
    x: Floats
    y: Floats
    kind: Literal["line", "bold", "dashed", "dots", "bars", "pale"]
    colour: int = 0
    names: Sequence[str] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Chart:
    """The first marks lie on top. With `rows`, y counts those from 0 at the top.

    `span` is a stretch of x that is always in view.
    """

    across: str
    marks: Sequence[Marks]
    caption: str
    up: str = ""
    rows: Sequence[str] = ()
    span: tuple[float, ...] = ()


def titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
