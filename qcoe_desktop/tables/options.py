"""How to read a table: the same choices on the command line, in Python and in the window."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, fields
from numbers import Real
from typing import Any, Literal, TypeAlias

from qcoe_desktop.model import checks
from qcoe_desktop.model.elements import JOBS, Job
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.files import PathLike

#: A column's heading, its number from 1, or its letter.
ColumnName: TypeAlias = str | int
#: Several columns: a list, or text with commas between them.
ColumnNames: TypeAlias = str | Sequence[ColumnName]
#: What an empty cell of an attribute means: leave its row out, not known, or none.
Missing: TypeAlias = Literal["leave", "unknown", "zero"]

FIT = "fit"
MISSING: tuple[Missing, ...] = ("leave", "unknown", "zero")
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
#: The flags that also reach points, and so may be given with a project.
POINT_FLAGS = ("--decimal", "--encoding")
DECIMALS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class TableOptions:
    """Whatever is left out is worked out from the table. See docs/reference/import-options.md.

    Each has the name of its flag, so that a message can point to "--decimal" on every surface.
    """

    value: ColumnName | None = None
    attributes: ColumnNames = ()
    name: ColumnName | None = None
    less_is_better: ColumnNames = ()
    non_monotone: ColumnNames = ()
    lower: ColumnName | None = None
    upper: ColumnName | None = None
    rank: ColumnName | None = None
    ignore: ColumnNames = ()
    lipschitz: float | Literal["fit"] | None = None
    scale: Literal["range", "none"] = "range"
    pairs: PathLike | None = None
    quasiconvex: bool = False
    comparisons: Literal["use", "ignore"] | None = None
    sheet: str | int | None = None
    header_row: int | None = None
    last_row: int | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    _: KW_ONLY
    transpose: bool | None = None
    keep_rows: ColumnNames = ()
    drop_rows: ColumnNames = ()
    more_is_better: ColumnNames = ()
    notes: ColumnNames = ()
    scenarios: bool = False
    #: "comfort=poor<fair<good", several such, or {"comfort": ["poor", "fair", "good"]}.
    levels: str | Sequence[str] | Mapping[Any, Collection[str]] = ()
    #: "seats=5", several such, or {"seats": 5}.
    ideal: str | Sequence[str] | Mapping[Any, float | str] = ()
    #: None is "leave", unless that would lose most rows.
    missing: Missing | None = None
    #: "rent<=4000", or several such.
    require: str | Sequence[str] = ()
    exclude: ColumnNames = ()
    job: Job | None = None
    #: Whether pairs that state no relation are strict. None leaves it to the kind of file.
    strict: bool | None = None

    def __post_init__(self) -> None:
        if self.missing is not None:
            checks.choice(self.missing, MISSING, "--missing")
        if self.job is not None:
            checks.choice(self.job, JOBS, "--job", "a job")
        checks.choice(self.scale, ("range", "none"), "--scale")
        if self.comparisons is not None:
            checks.choice(self.comparisons, ("use", "ignore"), "--comparisons")
        if self.decimal is not None:
            mark = DECIMALS.get(self.decimal, self.decimal)
            if mark not in DECIMALS.values():
                checks.choice(mark, DECIMALS, "--decimal", "a decimal mark")
            object.__setattr__(self, "decimal", mark)
        if self.separator is not None:
            mark = (SEPARATORS | {"\\t": "\t"}).get(self.separator, self.separator)
            if len(mark) != 1 or mark in '"\r\n':
                checks.choice(mark, SEPARATORS, "--separator", "a separator")
            object.__setattr__(self, "separator", mark)
        limit = self.lipschitz
        if limit not in (None, FIT) and not (isinstance(limit, Real) and 0 <= limit < math.inf):
            cure = f"Give a number from 0 up, or {quoted(FIT)}."
            raise InputError(f"{quoted(limit)} cannot be a steepest change", "--lipschitz", cure)

    def given(self) -> list[str]:
        """The flags of the options that differ from their defaults."""
        changed = (each for each in fields(self) if getattr(self, each.name) != each.default)
        return ["--" + each.name.replace("_", "-") for each in changed]


def without_flags(text: str, but: Collection[str] = ()) -> str:
    """A message less its last sentence, if that points to a flag that is not among `but`."""
    found = re.search(r"(?:^|(?<=\.) )[A-Z][^.]* (--[a-z-]+)\.$", text)
    return text[: found.start()] if found and found[1] not in but else text


@contextmanager
def with_only_flags(flags: Collection[str]) -> Iterator[None]:
    """For reading points or pairs. Only these `flags` reach them, so no other is a cure."""
    try:
        yield
    except InputError as error:
        if (cure := without_flags(error.cure, flags)) != error.cure:
            plain = "Save it as UTF-8 CSV, with a decimal point and no thousands separators."
            error.cure = cure or plain
        raise
