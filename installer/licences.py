"""The licences of all that the installer carries, gathered in one folder."""

import re
import shutil
import sys
import zipfile
from collections.abc import Iterable
from pathlib import Path

from installer.downloads import described
from installer.tools import ROOT, SOURCES

_IS_LICENCE = re.compile(
    r"(?i)\.dist-info/(licenses/.*[^/]|[^/]*(licen[cs]e|copying|notice)[^/]*)$"
)
#: Texts that Qt's and OR-Tools' wheels come under, but do not hold. Every Debian has them.
_COMMON = ("LGPL-3", "GPL-3", "MPL-2.0", "Apache-2.0")


def gather(wheels: Iterable[Path], python: Path, folder: Path) -> None:
    folder.mkdir()
    shutil.copy(ROOT / "LICENSE", folder / "QCoE Desktop.txt")
    shutil.copy(python / "LICENSE.txt", folder / "Python.txt")
    for name in _COMMON:
        shutil.copy(Path("/usr/share/common-licenses", name), folder / f"{name}.txt")
    lines = []
    for wheel in wheels:
        library = described(wheel)
        with zipfile.ZipFile(wheel) as archive:
            names = list(filter(_IS_LICENCE.search, archive.namelist()))
            names = names or [name for name in archive.namelist() if name.endswith("/LICENSE")]
            texts = [b"==== %s\n\n%s\n" % (name.encode(), archive.read(name)) for name in names]
        if not texts:
            sys.exit(f"{wheel.name} holds no licence, so it cannot be shipped.")
        (folder / f"{library.name}.txt").write_bytes(b"\n".join(texts))
        lines.append(f"  {library.name} {library.version}\n")
    preface = (SOURCES / "licences.txt").read_text(encoding="utf-8")
    (folder / "README.txt").write_text(preface + "".join(lines), encoding="utf-8", newline="\r\n")
