"""The rows under the headings, as the rules for workings see them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.tables.layout.evidence import matrix, series, whole_of
from qcoe_desktop.tables.layout.headings import Row, Top
from qcoe_desktop.tables.layout.summaries import (
    sounds_like_workings,
)

#: How many rows at either end may be summaries.
FOOT, HEAD = 12, 3
#: In a larger table only the rows at either end are looked at, unless one is labelled a summary.
_MOST_CELLS, _END_ROWS = 20_000, 30


class Certainty(IntEnum):
    POSSIBLE, LIKELY, SURE = range(3)


@dataclass(frozen=True)
class Finding:
    """What a row seems to be. `kind` follows "2 rows", and `reason` follows "it holds"."""

    kind: str
    reason: str
    certainty: Certainty = Certainty.SURE


class Body:
    """The rows under the headings, by their place among them, and what has been found so far."""

    def __init__(
        self, rows: Sequence[Row], indices: Sequence[int], top: Top, decimal: str | None
    ) -> None:
        most = max(_MOST_CELLS // len(top.core), 2 * _END_ROWS)
        if len(indices) > most:
            ends = (*indices[:HEAD], *indices[-FOOT:])
            labels = [top.name_of(rows[index]) for index in ends]
            if not any(map(sounds_like_workings, labels)) and all(labels) == any(labels):
                indices = [*indices[:_END_ROWS], *indices[-_END_ROWS:]]
        self.indices, self.top = indices, top
        self.rows = [rows[index] for index in indices]
        self.labels = [top.name_of(row) for row in self.rows]
        self.values = matrix(self.rows, top.core, decimal)
        self.found: dict[int, Finding] = {}
        self.kept: set[int] = set()

    @property
    def remaining(self) -> list[int]:
        return [place for place in range(len(self.rows)) if not self.is_out(place)]

    def is_out(self, place: int) -> bool:
        return place in self.found and self.found[place].certainty is Certainty.SURE

    def others(self, place: int) -> Floats:
        """The numbers of the other rows, less those that may be workings too."""
        rest = [p for p in self.remaining if p != place and p not in self._suspects]
        return self.values[rest]

    def at_edge(self, place: int) -> bool:
        rest = [p for p in self.remaining if p == place or p not in self._suspects]
        return place in (rest[0], rest[-1])

    def stands_apart(self, place: int) -> bool:
        """Whether a row is unlike the rest in its name, or is cut off from them."""
        label = self.labels[place]
        if label.endswith(":") or (not label and self._mostly_named):
            return True
        if self._series is not None and series(label) != self._series:
            return True
        gaps = np.flatnonzero(np.diff(self.indices) > 1)
        return len(gaps) == 1 and len(self.rows) - 1 - gaps[0] <= gaps[0] < place

    @cached_property
    def _suspects(self) -> set[int]:
        signs = (np.abs(np.nan_to_num(self.values, nan=1)) == 1).all(axis=1)
        odd = set(np.flatnonzero(signs | (whole_of(self.values) > 0)).tolist())
        ends = {*range(len(self.rows))[:HEAD], *range(len(self.rows))[-FOOT:]}
        odd |= {place for place in ends if sounds_like_workings(self.labels[place])}
        return odd if len(self.rows) - len(odd) > 1 else set()

    @cached_property
    def _mostly_named(self) -> bool:
        return 2 * sum(map(bool, self.labels)) > len(self.labels)

    @cached_property
    def _series(self) -> str | None:
        stems = Counter(series(label) for label in self.labels[:200] if label)
        stems.pop(None, None)
        stem, count = stems.most_common(1)[0] if stems else (None, 0)
        return stem if count >= max(3, len(self.labels[:200]) / 2) else None
