"""The files behind a path: itself, those in a folder, or those packed in it."""

import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from qcoe_desktop.model import files, limits
from qcoe_desktop.model.errors import InputError, in_file

_MOST_FILES = 1_000
_ZIP, _GZIP, _OLD_EXCEL = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)


@dataclass(frozen=True)
class InputFile:
    """A file's name, for messages, and its unpacked contents.

    `chosen` is false for one that merely lay in a chosen folder or archive.
    """

    name: str
    content: bytes = field(repr=False)
    chosen: bool = True


def gather(paths: Sequence[files.PathLike], suffixes: Sequence[str]) -> list[InputFile]:
    """Read files. Of those in a folder or a zip archive, only ones with these `suffixes` count."""
    found: list[InputFile] = []
    for path in paths:
        with in_file(path):
            folder = os.path.isdir(path)  # noqa: PTH112 (pathlib raises on an overlong name)
            for each in _listing(Path(path), suffixes) if folder else [path]:
                with in_file(each):
                    found += _unpacked(os.fspath(each), not folder, suffixes)
                _check_size(sum(len(file.content) for file in found))
    return found


def is_workbook(content: bytes) -> bool:
    if not content.startswith(_ZIP):
        return content.startswith(_OLD_EXCEL)
    with _archive(content) as archive:
        return not _WORKBOOK_PARTS.isdisjoint(name.lower() for name in archive.namelist())


def unpacked_size(content: bytes) -> int:
    if not content.startswith(_ZIP):
        return len(content)
    with _archive(content) as archive:
        return sum(member.file_size for member in archive.infolist())


def _listing(folder: Path, suffixes: Sequence[str]) -> list[Path]:
    try:
        paths = sorted(p for p in folder.iterdir() if _wanted(p.name, suffixes) and p.is_file())
    except OSError as error:
        cure = "Choose a folder that you are allowed to read."
        raise InputError(f"it cannot be read ({error.strerror})", cure=cure) from None
    limits.check_count(len(paths), _MOST_FILES, "files")
    return paths


def _wanted(name: str, suffixes: Sequence[str]) -> bool:
    """Systems and spreadsheets leave hidden companions, such as "._a.csv" and "~$a.xlsx"."""
    return not name.startswith((".", "~$")) and name.lower().endswith(tuple(suffixes))


def _unpacked(name: str, chosen: bool, suffixes: Sequence[str]) -> list[InputFile]:
    content = _gunzipped(files.read_bytes(name))
    if not content.startswith(_ZIP) or is_workbook(content):
        return [InputFile(name, content, chosen)]
    found: list[InputFile] = []
    with _archive(content) as archive:
        members = [n for n in archive.namelist() if _wanted(PurePosixPath(n).name, suffixes)]
        limits.check_count(len(members), _MOST_FILES, "files")
        for member in sorted(members):
            with archive.open(member) as stream:
                # Unlike a plain read, a sized one does not trust the archive's own figure.
                inner = _gunzipped(stream.read(archive.getinfo(member).file_size))
            found.append(InputFile(f"{name}/{member}", inner, chosen=False))
            _check_size(sum(len(file.content) for file in found))
    return found


def _gunzipped(content: bytes) -> bytes:
    if not content.startswith(_GZIP):
        return content
    with _unpacking(), gzip.open(io.BytesIO(content)) as stream:
        # Measured before it is kept, so that refusing takes no memory.
        while stream.read(1 << 20):
            _check_size(stream.tell())
        stream.seek(0)
        return stream.read()


@contextmanager
def _archive(content: bytes) -> Iterator[zipfile.ZipFile]:
    with _unpacking(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()))
        yield archive


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, ValueError, OverflowError):
        raise InputError(
            "it cannot be unpacked: it is damaged, cut short or locked with a password",
            cure="Get a fresh copy, or save it again without a password.",
        ) from None


def _check_size(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        raise InputError(
            f"it unpacks to more than the limit of {limits.UNPACKED_BYTES:,} bytes",
            cure="Check that this is the right file, or split it.",
        )
