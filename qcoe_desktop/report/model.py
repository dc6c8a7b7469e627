"""A report as plain data, which every writer lays out in its own way. All text is plain text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

#: None is an empty cell.
Value: TypeAlias = str | float | None
Level: TypeAlias = Literal["finding", "caution", "warning", "error"]

#: The sheet that a workbook puts second, wherever its table stands in the report.
RESULTS_SHEET = "Results"


@dataclass(frozen=True)
class Heading:
    """A heading within a section."""

    text: str


@dataclass(frozen=True)
class Paragraph:
    """A "note" is small, for how to read or get something."""

    text: str
    tone: Literal["plain", "note"] = "plain"


@dataclass(frozen=True)
class Notice:
    """A box that cannot be missed. A "caution" is a finding with a doubt upon it."""

    title: str
    text: str
    level: Level = "warning"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Facts:
    """Terms, each with its text or number."""

    items: Sequence[tuple[str, Value]]


@dataclass(frozen=True)
class Column:
    """One column of a table. `infinite` is shown in place of an infinite number.

    Its numbers share one count of decimals, unless they are `mixed` in their units. In print, a
    `side` of -1 rounds them down, as floors, and one of 1 rounds them up, as ceilings, and
    `places` fixes their decimals.
    """

    title: str
    values: Sequence[Value]
    infinite: str = "no limit"
    mixed: bool = False
    side: int = field(default=0, kw_only=True)
    places: int | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Table:
    """Columns of equal length.

    Attributes
    ----------
    sheet
        The name of the table's own sheet in a workbook. Without one it stands among the text.
    keys
        How many leading columns say which row this is. They repeat when a page is too narrow.
    workbook_only
        It is data to work on, which other forms leave out. It needs a `sheet`.
    """

    columns: Sequence[Column]
    caption: str = ""
    sheet: str = ""
    keys: int = 1
    workbook_only: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        if len({len(column.values) for column in self.columns}) != 1:
            raise ValueError("a table needs one or more columns, all of one length")

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def rows(self) -> Iterator[tuple[Value, ...]]:
        return zip(*(column.values for column in self.columns), strict=True)


@dataclass(frozen=True)
class Picture:
    """A PNG image, as wide as the text, whose height is `aspect` times its width."""

    png: bytes
    aspect: float
    caption: str


Block: TypeAlias = Heading | Paragraph | Notice | Bullets | Facts | Table | Picture


@dataclass(frozen=True, kw_only=True)
class FirstPage:
    """A job's answer, for a reader who goes no further. It must fit on one page.

    Attributes
    ----------
    headline, verdict
        The answer in a few words, and in a sentence or two.
    figures
        The winner's own numbers, in up to six rows.
    picture
        Of an aspect up to 0.4.
    reasons, sure, assumed
        A few sentences each: why, how sure it is, and what only this job assumes.
    """

    headline: str
    verdict: str
    level: Level = "finding"
    figures: Table | Facts | None = None
    picture: Picture | None = None
    reasons: Sequence[str] = ()
    sure: Sequence[str] = ()
    assumed: Sequence[str] = ()


@dataclass(frozen=True)
class Section:
    """An `appendix` is detail for the back. In a workbook its text goes on `sheet`.

    One that stands `alone` is fitted to its page, and the next starts a new one.
    """

    name: str
    title: str
    blocks: Sequence[Block]
    appendix: bool = False
    sheet: str = "Summary"
    alone: bool = field(default=False, kw_only=True)

    @property
    def to_read(self) -> list[Block]:
        """The blocks, less those that are only for a workbook."""
        return [each for each in self.blocks if not (type(each) is Table and each.workbook_only)]


@dataclass(frozen=True)
class Report:
    """`preface` describes the project, and `alarm` is a warning for every page and sheet.

    A `full` report cuts no table short.
    """

    title: str
    subtitle: str
    sections: Sequence[Section]
    preface: str = ""
    alarm: str = ""
    full: bool = False
    paper: str = field(default="a4", kw_only=True)
