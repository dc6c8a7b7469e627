"""The errors that users see. Anything else that escapes is a bug."""

import difflib
import os
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice


class QcoeError(Exception):
    """A failure whose message is fit to show as it is."""


class InputError(QcoeError, ValueError):
    """Bad input: what is wrong, where, and how to cure it."""

    def __init__(self, problem: str, place: str = "", cure: str = "", file: str = "") -> None:
        super().__init__(problem)
        self.problem = problem
        self.place = place
        self.cure = cure
        self.file = file

    def __str__(self) -> str:
        text = ": ".join(part for part in (self.file, self.place, self.problem) if part)
        return f"{text.rstrip('.')}. {self.cure}".rstrip()


class SaveError(QcoeError, OSError):
    """A file could not be written. Any earlier file of that name is still whole."""


class PluginError(QcoeError):
    """A plugin raised, or broke the rules of its hook."""


class SolveError(QcoeError):
    """A solver gave no proven answer."""


class TimeLimitError(SolveError):
    """The time limit passed before the answer was proven."""


class Cancelled(QcoeError):
    """The caller asked for the work to stop."""

    def __init__(self, message: str = "Cancelled.") -> None:
        super().__init__(message)


class ConflictWarning(UserWarning):
    """The stated bounds, preferences and assumptions cannot all be true."""


@contextmanager
def in_file(path: str | os.PathLike[str]) -> Iterator[None]:
    """Name the file in any `InputError` raised inside that does not name one."""
    try:
        yield
    except InputError as error:
        error.file = error.file or os.fspath(path)
        raise


#: `quoted` cuts a text to so many letters, the last of them "…".
LONGEST_QUOTED = 80


def quoted(value: object) -> str:
    """A user's text or value, short enough for a message."""
    try:
        text = value if isinstance(value, str) else repr(value)
    except (ValueError, RecursionError):  # an integer or a nest too large to print
        text = "…"
    text = text if len(text) <= LONGEST_QUOTED else text[: LONGEST_QUOTED - 1] + "…"
    text = text.encode("utf-8", "replace").decode()
    return f'"{text}"' if isinstance(value, str) else text


def listed(names: Iterable[str], most: int = 8, joint: str = "and") -> str:
    """Names joined as in a sentence, with a count in place of any beyond `most`."""
    items = list(names)
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return f" {joint} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def suggestion(wrong: str, choices: Iterable[str]) -> str:
    """The cure for an unknown word: its nearest match, or else the choices."""
    known = list(islice(choices, 20_000))
    looks = unicodedata.normalize("NFKC", wrong[:200])
    for choice in known:
        if choice != wrong and unicodedata.normalize("NFKC", choice) == looks:
            return f"It only looks like {quoted(choice)}: an accent or a space differs. Copy that."
    folded = {choice.casefold().strip(): choice for choice in known}
    close = difflib.get_close_matches(wrong[:200].casefold().strip(), folded, n=1, cutoff=0.7)
    if close:
        return f"Did you mean {quoted(folded[close[0]])}?"
    return f"Use one of {listed(map(quoted, known))}." if known else "Remove it."
