"""Patterns such as *.csv on the command line, which Windows' shells leave to the program."""

import glob
import re
from collections.abc import Iterable

#: No file on Windows has * or ? in its name, though it may have brackets, ~, % or $.
_PATTERN = re.compile(r"[^-].*[*?].*\.\w+|[*?].*\.\w+|.*\.\*|.*[\\/]\*")


def expanded(arguments: Iterable[str]) -> list[str]:
    """Each pattern for files gives way to its matches, if it has any. All else stays as typed."""
    return [name for each in arguments for name in _matches(each) or [each]]


def _matches(argument: str) -> list[str]:
    if not _PATTERN.fullmatch(argument):
        return []
    return sorted(glob.glob(argument.replace("[", "[[]")))  # noqa: PTH207
