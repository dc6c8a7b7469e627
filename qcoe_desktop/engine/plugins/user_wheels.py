"""Installing and removing a plugin's wheel in the user's folder. Neither runs any of its code."""

import io
import platform
import secrets
import shutil
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import invalidate_caches, metadata
from importlib.util import find_spec
from pathlib import Path, PureWindowsPath

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.tags import parse_tag, sys_tags

from qcoe_desktop.engine.plugins import user_folder
from qcoe_desktop.engine.plugins.hookspecs import PROJECT
from qcoe_desktop.model import files, limits
from qcoe_desktop.model.errors import InputError, SaveError, in_file, quoted, suggestion

WARNING = (
    "A plugin is a program. Each time QCoE Desktop starts, its code will run, and can read, "
    "change or send any of your files. Install it only if you trust its author."
)
_ASK_AUTHOR = "Ask the plugin's author for a wheel (.whl) that suits this computer."
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, KeyError, TypeError)


@dataclass(frozen=True, kw_only=True)
class Wheel:
    """A wheel that suits this computer. `contents` is what was checked, by its path to be."""

    file: str
    package: str
    version: str
    is_plugin: bool
    needs: tuple[Requirement, ...]
    contents: dict[str, bytes] = field(repr=False)

    @property
    def title(self) -> str:
        return f"{self.package} {self.version}"


def examine(paths: Sequence[files.PathLike]) -> list[Wheel]:
    """One plugin's wheel, first, and those of any libraries that it brings; or an `InputError`."""
    wheels = sorted(map(_read, paths), key=lambda wheel: not wheel.is_plugin)
    if not wheels[0].is_plugin:
        cure = "Give a library's wheel together with that of the plugin that needs it."
        raise InputError("it holds no plugin for QCoE Desktop", "", cure, wheels[0].file)
    if any(wheel.is_plugin for wheel in wheels[1:]):
        raise InputError("it is a second plugin", "", "Install one at a time.", wheels[1].file)
    for wheel in wheels:
        with in_file(wheel.file):
            _check_names(wheel, user_folder.folder() / wheels[0].package)
            _check_needs(wheel, {each.package: each.version for each in wheels})
    return wheels


def install(wheels: Sequence[Wheel]) -> None:
    """Put what `examine` gave in place of any earlier version, whole or not at all."""
    home = user_folder.make_folder() / wheels[0].package
    with _changing(home) as (fresh, earlier):
        for wheel in wheels:
            for name, content in wheel.contents.items():
                (fresh / name).parent.mkdir(parents=True, exist_ok=True)
                (fresh / name).write_bytes(content)
        if home.exists():
            home.rename(earlier)
        try:
            fresh.rename(home)
        except OSError:
            if earlier.exists():
                earlier.rename(home)
            raise
    user_folder.switch(home.name, on=True)


def remove(package: str) -> None:
    home = user_folder.folder() / package
    if home not in user_folder.homes():
        cure = "Switch it off instead, or remove it with pip."
        raise InputError(f"{quoted(package)} is not in your folder of plugins", cure=cure)
    with _changing(home) as (_, earlier):
        home.rename(earlier)
    user_folder.switch(package, on=True)


def outside_package(name: str) -> str:
    """The package meant by its own name or by that of a plugin in it."""
    found = user_folder.discover()
    outside = [each for each in found if not each.shipped]
    known = {each.name: each.package for each in outside}
    known |= {each.package: each.package for each in outside}
    if package := known.get(user_folder.package_name(name)) or known.get(name):
        return package
    if any(name in (each.name, each.package) for each in found):
        raise InputError(f"{quoted(name)} is part of QCoE Desktop", cure="Name an outside plugin.")
    cure = suggestion(name, known) if known else "No outside plugin is installed."
    raise InputError(f"there is no plugin {quoted(name)}", cure=cure)


@contextmanager
def _changing(home: Path) -> Iterator[tuple[Path, Path]]:
    """Two hidden places beside `home`, for its new and its old contents, cleared afterwards."""
    fresh, earlier = (home.with_name(f".{secrets.token_hex(4)}") for _ in range(2))
    try:
        yield fresh, earlier
    except OSError as error:
        raise SaveError(
            f"{home}: could not be changed ({error.strerror}). Close QCoE Desktop's other windows, "
            "start it without plugins (qcoe --no-plugins), and try again."
        ) from error
    finally:
        for each in (fresh, earlier):
            shutil.rmtree(each, ignore_errors=True)
        invalidate_caches()


def _read(path: files.PathLike) -> Wheel:
    with in_file(path):
        content = files.read_bytes(path)
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                return _described(str(path), archive)
        except InputError:
            raise
        except _DAMAGE:
            raise InputError("it is damaged, or is no wheel", cure=_ASK_AUTHOR) from None


def _described(file: str, archive: zipfile.ZipFile) -> Wheel:
    members = [each for each in archive.infolist() if not each.is_dir()]
    limits.check_count(sum(m.file_size for m in members), limits.UNPACKED_BYTES, "bytes in it")
    (info,) = (each for each in zipfile.Path(archive).iterdir() if each.name.endswith(".dist-info"))
    about = metadata.PathDistribution(info)
    lines = (about.read_text("WHEEL") or "").splitlines()
    tags = {tag for line in lines if line[:4] == "Tag:" for tag in parse_tag(line[4:].strip())}
    python = platform.python_version()
    pythons = SpecifierSet("".join(about.metadata.get_all("Requires-Python") or ()))
    if tags.isdisjoint(sys_tags()) or not pythons.contains(python, prereleases=True):
        system = f"Python {python} on {platform.system()} ({platform.machine()})"
        raise InputError(f"it is not made for {system}", cure=_ASK_AUTHOR)
    needs = map(Requirement, about.requires or ())
    return Wheel(
        file=file,
        package=user_folder.package_name(Requirement(about.name).name),
        version=about.version,
        is_plugin=bool(about.entry_points.select(group=PROJECT)),
        needs=tuple(n for n in needs if n.marker is None or n.marker.evaluate({"extra": ""})),
        contents={place: archive.read(m) for m in members if (place := _place(m.filename))},
    )


def _place(member: str) -> str:
    """Where a file goes in the plugin's folder; nowhere, if it is a script or a header."""
    path = PureWindowsPath(member)  # the stricter reading, on every system
    if path.anchor or ".." in path.parts or ":" in member or not path.parts:
        raise InputError(f"it would write outside its folder, to {quoted(member)}", "", _ASK_AUTHOR)
    if not path.parts[0].endswith(".data"):
        return "/".join(path.parts)
    return "/".join(path.parts[2:]) if path.parts[1:2] in (("purelib",), ("platlib",)) else ""


def _check_names(wheel: Wheel, home: Path) -> None:
    """A module that exists already would be imported in place of the wheel's."""
    if wheel.package == user_folder.OURS:
        raise InputError("it is QCoE Desktop itself", cure="Upgrade with its installer, or pip.")
    code = (name for name in wheel.contents if name.endswith((".py", ".pyd", ".so")))
    others = [each for each in user_folder.homes() if each != home]
    for module in sorted({name.split("/")[0].split(".")[0] for name in code} - {"", "__main__"}):
        origin = spec.origin if (spec := find_spec(module)) else None
        taken = origin is not None and not Path(origin).is_relative_to(home.parent)
        # Two plugins may well bring the same library.
        rivals = [each / name for each in others for name in (module, f"{module}.py")]
        if taken or (wheel.is_plugin and any(each.exists() for each in rivals)):
            cure = "Remove the other copy, or leave this wheel out."
            raise InputError(f"the module {quoted(module)} is installed already", cure=cure)


def _check_needs(wheel: Wheel, given: dict[str, str]) -> None:
    for need in wheel.needs:
        version = given.get(user_folder.package_name(need.name)) or _own_version(need.name)
        if version is None:
            cure = "Get that library's wheel, and install the two together."
            raise InputError(f"it needs {need.name}{need.specifier}, which is absent", cure=cure)
        if not need.specifier.contains(version, prereleases=True):
            problem = f"it needs {need.name}{need.specifier}, and the version here is {version}"
            raise InputError(problem, cure=_ASK_AUTHOR)


def _own_version(name: str) -> str | None:
    """Of a library of the program's. Another plugin's could go at any time."""
    for each in metadata.distributions(name=name):
        if not user_folder.is_users(each):
            return each.version
    return None
