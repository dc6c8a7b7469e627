"""Reading users' files within the limits, and writing files whole or not at all."""

import errno
import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeAlias

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, QcoeError, SaveError

PathLike: TypeAlias = str | os.PathLike[str]

_CURES = {
    errno.ENOSPC: "Free some space, or save on another disk.",
    errno.ENOENT: "Create the folder first, or choose another.",
    errno.EISDIR: "Give the name of a file, not of a folder.",
    errno.EBUSY: "Close it there, and save again.",
}
#: Windows' codes for a file that is held open: access denied, and sharing and lock violations.
_HELD = (5, 32, 33)
#: Seconds between tries. A virus scanner or a synchronising program soon lets go.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5)


def read_bytes(path: PathLike) -> bytes:
    """A file's contents; an `InputError` if it is absent, unreadable or too large."""
    file = os.fspath(path)
    try:
        with Path(path).open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            limits.check_count(size, limits.FILE_BYTES, "bytes in the file", file)
            # A pipe has no size, so it is read up to the limit.
            content = stream.read(size or limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", "", "Check the name and folder.", file) from None
    except OSError as error:
        cure = "Choose a file that you are allowed to read."
        if sys.platform == "win32" and isinstance(error, PermissionError):
            cure = "Close it in any other program, or choose a file that you are allowed to read."
        raise InputError(f"it cannot be read ({error.strerror})", "", cure, file) from None
    limits.check_count(len(content), limits.FILE_BYTES, "bytes in the file", file)
    return content


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch file beside `path`, which takes its place once the block succeeds.

    A failure or a kill at any moment leaves either the earlier file or the new one, whole.
    """
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{target.name[:40]}.{secrets.token_hex(4)}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "the file is read-only")
        if target.exists() and not target.is_file():
            raise IsADirectoryError(errno.EISDIR, "it is not an ordinary file")
        scratch.touch(exist_ok=False)
        yield scratch
        with scratch.open("rb+") as stream:
            os.fsync(stream.fileno())
        with suppress(OSError):  # a new file, or a disk without permissions
            shutil.copymode(target, scratch)
        _replace(scratch, target)
    except OSError as error:
        if isinstance(error, QcoeError):
            raise
        cure = _CURES.get(error.errno or 0, "Choose another name or folder.")
        kept = " The earlier file is unchanged." if os.path.isfile(target) else ""  # noqa: PTH113
        reason = error.strerror or str(error)
        raise SaveError(f"{os.fspath(path)}: could not save ({reason}).{kept} {cure}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def _replace(scratch: Path, target: Path) -> None:
    for pause in (0.0, *_PAUSES):
        time.sleep(pause)
        try:
            scratch.replace(target)
        except OSError as error:
            if error.errno != errno.EBUSY and getattr(error, "winerror", None) not in _HELD:
                raise
        else:
            return
    raise OSError(errno.EBUSY, "another program has it open")


def write_bytes(path: PathLike, content: bytes) -> None:
    """Replace the file at `path`, whole or not at all."""
    with replacing(path) as scratch:
        scratch.write_bytes(content)
