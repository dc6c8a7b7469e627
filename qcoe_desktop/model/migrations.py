"""Bringing the files of earlier releases up to the current format."""

from collections.abc import Callable, Mapping
from typing import Any

from qcoe_desktop.model.errors import InputError, quoted

FORMAT = "qcoe"
VERSION = 2

#: The step from each older version to the next. Raising `VERSION` needs a step here, and a file
#: of the version left behind among the tests' fixtures.
STEPS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {
    1: lambda data: data,  # version 2 only adds keys
}


def migrate(data: Mapping[str, Any]) -> Mapping[str, Any]:
    """Check a file's header, and return its contents in the current version."""
    if not isinstance(data.get("format"), str) or data["format"] != FORMAT:
        raise InputError(
            "this is not a QCoE project",
            "format",
            f'A project starts with "format": "{FORMAT}", "version": {VERSION}.',
        )
    version = data.get("version")
    if type(version) is float and version.is_integer():
        version = int(version)
    if type(version) is not int or version < 1:
        problem = "it is missing" if version is None else f"{quoted(version)} is not a version"
        raise InputError(problem, "version", f'Write "version": {VERSION}.')
    if version > VERSION:
        raise InputError(
            f"format version {quoted(version)} is newer than this program reads ({VERSION})",
            "version",
            "Update QCoE Desktop to open it.",
        )
    for step in range(version, VERSION):
        data = {**STEPS[step](dict(data)), "version": step + 1}
    return data
