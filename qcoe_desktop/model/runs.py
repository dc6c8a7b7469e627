"""Going through very many items without holding up the other threads."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
_RUN = 300


def in_runs(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """A built-in such as `set` keeps the interpreter's lock until it is done, so give it a run."""
    return (items[start : start + _RUN] for start in range(0, len(items), _RUN))
