"""The user's folder of plugins, and which outside plugins are to be loaded.

Each plugin has a folder of its own there, as its wheel unpacks. Only the user ever changes it.
"""

import os
import re
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from importlib import metadata
from pathlib import Path

from qcoe_desktop.engine.plugins.hookspecs import PROJECT
from qcoe_desktop.model import files
from qcoe_desktop.model.errors import PluginError, SaveError

FOLDER_VARIABLE = "QCOE_PLUGINS_FOLDER"
#: Set to anything, it keeps every outside plugin from loading.
SAFE_VARIABLE = "QCOE_NO_PLUGINS"
OURS = "qcoe-desktop"


@dataclass(frozen=True, kw_only=True)
class Found:
    """An entry point, not yet loaded. `home` is its folder, if that is in the user's.

    A folder that is damaged has no `entry`, but is listed so that it can be removed.
    """

    name: str
    entry: metadata.EntryPoint | None
    package: str
    origin: str
    home: Path | None

    @property
    def shipped(self) -> bool:
        """Told by what installed it and where, since any plugin may claim any name."""
        return self.package == OURS and self.home is None

    def load(self) -> object:
        if self.entry is None:
            raise PluginError(f"its files in {self.home} are damaged")
        # Last on the path, so that it can hide no module of ours or of a library.
        if self.home is not None and str(self.home) not in sys.path:
            sys.path.append(str(self.home))
        return self.entry.load()


def folder() -> Path:
    import platformdirs

    chosen = os.environ.get(FOLDER_VARIABLE)
    usual = platformdirs.user_data_path("QCoE", False) / "plugins"
    return Path(chosen).absolute() if chosen else usual


def package_name(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def homes() -> list[Path]:
    try:
        return sorted(p for p in folder().iterdir() if p.is_dir() and not p.name.startswith("."))
    except OSError:
        return []


def homes_in_use() -> list[str]:
    """The folders of the user's plugins that this process has loaded."""
    within = folder()
    return [entry for entry in sys.path if Path(entry).parent == within]


def discover() -> list[Found]:
    """Every installed plugin. Shipped ones come first, so that no other can take their names."""
    entries = metadata.entry_points(group=PROJECT)
    found = [_found(entry) for entry in entries if not is_users(entry.dist)]
    found.sort(key=lambda each: not each.shipped)
    return found + [each for home in homes() for each in _found_in(home)]


def is_users(package: metadata.Distribution | None) -> bool:
    return package is not None and Path(str(package.locate_file(""))).parent == folder()


def _found(entry: metadata.EntryPoint, home: Path | None = None) -> Found:
    name, version = _name_and_version(entry.dist) if entry.dist else (entry.value, "")
    package, origin = home.name if home else package_name(name), f"{name} {version}".strip()
    return Found(name=entry.name, entry=entry, package=package, origin=origin, home=home)


@lru_cache(1)
def _name_and_version(package: metadata.Distribution) -> tuple[str, str]:
    """Each reading parses the package's whole description, and its entries come together."""
    about = package.metadata
    return about["Name"], about["Version"]


def _found_in(home: Path) -> list[Found]:
    with suppress(OSError, ValueError, TypeError, KeyError):
        packages = metadata.distributions(path=[str(home)])
        if entries := [e for each in packages for e in each.entry_points.select(group=PROJECT)]:
            return [_found(entry, home) for entry in entries]
    return [Found(name=home.name, entry=None, package=home.name, origin=home.name, home=home)]


def is_safe_start() -> bool:
    return bool(os.environ.get(SAFE_VARIABLE))


def switched_off() -> set[str]:
    """The packages whose plugins are not to be loaded."""
    try:
        return set(_switches().read_text(encoding="utf-8", errors="replace").split())
    except OSError:
        return set()


def switch(package: str, on: bool) -> None:
    """Say whether a package's plugins are loaded, from the next start."""
    was = switched_off()
    if (off := was - {package} if on else was | {package}) != was:
        make_folder()
        files.write_bytes(_switches(), "".join(f"{name}\n" for name in sorted(off)).encode())


def make_folder() -> Path:
    try:
        folder().mkdir(parents=True, exist_ok=True, mode=0o700)
    except OSError as error:
        cure = f"Set {FOLDER_VARIABLE} to a folder that you can write to."
        raise SaveError(f"{folder()}: could not be made ({error.strerror}). {cure}") from error
    return folder()


def _switches() -> Path:
    return folder() / "switched-off.txt"
