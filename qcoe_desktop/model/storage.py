"""The `.qcoe` file: UTF-8 JSON, with one line for each alternative or pair."""

import io
import json
import os
from collections.abc import Iterator
from itertools import chain
from typing import Any

from qcoe_desktop.model import files, limits, serialising
from qcoe_desktop.model.errors import InputError, SaveError, in_file, quoted
from qcoe_desktop.model.project import Project

SUFFIX = ".qcoe"

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def load(path: files.PathLike) -> Project:
    """Read a project file. No plugin is consulted, so a missing one does not matter."""
    with in_file(path):
        return loads(files.read_bytes(path))


def save(project: Project, path: files.PathLike) -> None:
    """Write a project file, whole or not at all."""
    files.write_bytes(path, content_to_save(project, path))


def content_to_save(project: Project, path: files.PathLike) -> bytes:
    """As `dumps`, but a file that would be too large to open again is refused."""
    if len(content := dumps(project)) > limits.FILE_BYTES:
        raise SaveError(
            f"{os.fspath(path)} was not saved: it would have {len(content):,} bytes, and no more "
            f"than {limits.FILE_BYTES:,} can be opened. Remove some rows or answers."
        )
    return content


def loads(content: bytes) -> Project:
    """The project in a file's bytes."""
    if not content.strip():
        raise InputError("the file is empty", "", "Open another copy of the project.")
    try:
        data = json.loads(content, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not valid JSON ({error.msg.removesuffix(' at').lower()})",
            f"line {error.lineno}, column {error.colno}",
            "Look there for a missing or extra comma, quote or bracket.",
        ) from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError("this is not UTF-8 text", f"line {line}", "Save it as UTF-8.") from None
    except RecursionError:
        problem = f"lists and objects nest more than {limits.NESTING} deep"
        raise InputError(problem, "", "Check that this is the right file.") from None
    except ValueError:
        raise InputError("a number has thousands of digits", "", "Shorten it.") from None
    return Project.from_dict(data)


def dumps(project: Project) -> bytes:
    """A project's file. Every number is written with the digits that restore it exactly."""
    content = io.BytesIO()  # piece by piece, as one long join would hold up the window
    for at, (key, item) in enumerate(serialising.write(vars(project)).items()):
        for piece in chain([",\n  " if at else "{\n  ", _encode(key), ": "], _layout(item, "  ")):
            content.write(piece.encode())
    content.write(b"\n}\n")
    return content.getvalue()


def _is_table(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _layout(value: Any, indent: str) -> Iterator[str]:
    inner = indent + "  "
    if _is_table(value):
        for at, row in enumerate(value):
            yield f",\n{inner}" if at else f"[\n{inner}"
            yield from _layout(row, inner)
        yield f"\n{indent}]"
    elif isinstance(value, dict) and any(_is_table(value[key]) for key in value if key != "at"):
        for at, (key, item) in enumerate(value.items()):
            yield f"{', ' if at else '{'}{_encode(key)}: "
            yield from _layout(item, indent)
        yield "}"
    else:
        yield _encode(value)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would keep the last of two equal keys, and lose the first in silence."""
    entry = dict(pairs)
    if len(entry) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                label = entry.get("name", entry.get("type"))
                place = f"the entry {quoted(label)}" if label else ""
                raise InputError(f"the key {quoted(key)} appears twice", place, "Keep only one.")
            seen.add(key)
    return entry
