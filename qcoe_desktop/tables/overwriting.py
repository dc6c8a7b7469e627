"""Whether writing a file would replace one that was read."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.files import PathLike


def is_read_from(path: PathLike, inputs: Iterable[PathLike]) -> bool:
    """Whether `path` is one of `inputs`, or a file that is read when their folder is given."""
    for given in inputs:
        with suppress(OSError, InputError):  # one of them does not exist
            inside = _read_in(given) if Path(given).is_dir() else []
            if any(Path(name).is_file() and Path(name).samefile(path) for name in (given, *inside)):
                return True
    return False


def _read_in(folder: PathLike) -> list[str]:
    from qcoe_desktop.tables.reading import find_files  # the readers are slow to import

    return [file.name for file in find_files([folder])[0]]
