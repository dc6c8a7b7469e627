"""The account of the rows that reading leaves out, and the question about one that it keeps."""

from collections.abc import Collection, Iterator, Sequence

from qcoe_desktop.model.annotations import LeftOut
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.files.grid import letter
from qcoe_desktop.tables.layout.body import Certainty, Finding
from qcoe_desktop.tables.layout.headings import Row, label_of
from qcoe_desktop.tables.layout.workings import LEGEND, SIGNS
from qcoe_desktop.tables.table import Answer, Doubt, rows_listed

ABOVE, BELOW, ASKED = "above the table", "set apart below the table", "on request"
TEXT = LEGEND
_REASONS = {TEXT: "text with no data", ASKED: "left out on request"}


class Omissions:
    """Rows by their index in the grid. If that is `transposed`, they are the file's columns."""

    def __init__(self, rows: Sequence[Row], transposed: bool) -> None:
        self._rows, self._transposed = rows, transposed
        self._why: dict[int, tuple[str, str]] = {}
        self.spare: set[int] = set()

    def add(self, index: int, kind: str, reason: str = "", spare: bool = False) -> None:
        """A `spare` row is one that could be an alternative after all."""
        self._why[index] = kind, reason or _REASONS.get(kind, kind)
        (self.spare.add if spare else self.spare.discard)(index)

    def remove(self, indices: Collection[int]) -> None:
        self._why = {index: why for index, why in self._why.items() if index not in indices}

    def of(self, *kinds: str) -> list[int]:
        return sorted(index for index, (kind, _) in self._why.items() if kind in kinds)

    def records(self) -> dict[int, LeftOut]:
        """By number, from 1."""
        return {
            index + 1: LeftOut(
                kind="column" if self._transposed else "row",
                name=label_of(self._rows[index]) or _place(index, self._transposed).title(),
                reason=reason,
            )
            for index, (_, reason) in sorted(self._why.items())
        }

    def notes(self, cures: bool = True) -> Iterator[str]:
        """A sentence for each kind."""
        for kind in dict.fromkeys(kind for _, (kind, _) in sorted(self._why.items())):
            labels = [(index, label_of(self._rows[index])) for index in self.of(kind)]
            if self._transposed:
                count = counted(len(labels), "column")
                shown = listed((_named(index, label, True) for index, label in labels), 25)
            else:
                count = counted(len(labels), "row")
                shown = rows_listed([(index + 1, label) for index, label in labels])
            spare = cures and kind != ASKED and not self.spare.isdisjoint(self.of(kind))
            use = ", where 1 is more and -1 less is better" * self._gives_signs(kind)
            yield (
                f"Left out {count} {kind}{use}: {shown}." + " To keep one, use --keep-rows." * spare
            )

    def _gives_signs(self, kind: str) -> bool:
        return kind == SIGNS and all("-1" in self._why[index][1] for index in self.of(kind))


def row_doubt(index: int, label: str, finding: Finding, transposed: bool) -> Doubt:
    named = _named(index, label, transposed)
    return Doubt(
        kind="row",
        subject=label or _place(index, transposed).title(),
        cause=f"{named} may be no alternative, as it holds {finding.reason}",
        cure=f"To leave it out, use --drop-rows {index + 1}; to keep it, --keep-rows {index + 1}.",
        question=f"Is {named} an alternative? It holds {finding.reason}.",
        answers=(
            Answer(label="Yes, keep it", options={"keep_rows": (index + 1,)}),
            Answer(label="No, leave it out", options={"drop_rows": (index + 1,)}),
        ),
        stops=finding.certainty is Certainty.LIKELY,
    )


def _place(index: int, transposed: bool) -> str:
    return f"column {letter(index)}" if transposed else f"row {index + 1}"


def _named(index: int, label: str, transposed: bool) -> str:
    return f"{quoted(label)} ({_place(index, transposed)})" if label else _place(index, transposed)
