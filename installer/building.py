"""Laying the program out as it will be installed, and packing it."""

import shutil
import sys
import zipfile
from pathlib import Path

from installer import downloads, licences, trimming
from installer.tools import CACHE, GCC, OBJDUMP, ROOT, SOURCES, WINDRES, emptied, require, run, step
from qcoe_desktop.version import __version__
from qcoe_resources import FOLDER as RESOURCES

BUILD = CACHE / "build"
PROGRAM = BUILD / "program"
PACKAGES = "nsis gcc-mingw-w64-x86-64-win32"
#: The smallest and slowest first.
PACKINGS = {"lzma": "SetCompressor lzma", "zlib": "SetCompressor zlib", "none": "SetCompress off"}
_SCRIPT = SOURCES / "setup.nsi"
_ICON_SIZES = (16, 24, 32, 48, 64, 256)


def build(python_zip: Path | None, packing: str = "lzma") -> Path:
    """The installer. With no zip of Python it is named as a trial's."""
    require(["makensis", GCC, WINDRES, OBJDUMP], PACKAGES)
    step("Checking that nothing in use is trimmed")
    _refuse(trimming.missed_modules())
    step("Fetching Python and the libraries")
    wheels = downloads.wheels(downloads.dependencies())
    runtime, site = PROGRAM / "runtime", PROGRAM / "runtime" / "Lib" / "site-packages"
    emptied(BUILD)
    _unpack_python(python_zip or downloads.trial_python(), runtime)

    step("Laying the program out")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", BUILD)
    downloads.unpack(next(BUILD.glob("*.whl")), site)
    left_out = [name for wheel in wheels for name in downloads.unpack(wheel, site, trimming.keeps)]
    _refuse(trimming.missed_libraries(site / "PySide6", left_out))
    # OR-Tools and numba need the Visual C++ runtime, and do not bring it.
    for pattern in ("msvcp140*.dll", "vcruntime140*.dll"):
        for library in (site / "PySide6").glob(pattern):
            shutil.copy(library, runtime)
    shutil.copy(SOURCES / "path_entry.py", runtime)
    shipped = [each for each in wheels if trimming.keeps(each.name)]
    licences.gather(shipped, runtime, PROGRAM / "licences")
    _draw_icon(BUILD / "qcoe.ico")
    _compile_launchers()

    step("Packing")
    output = ROOT / "dist" / f"QCoE-Desktop-{__version__}-{'setup' if python_zip else 'trial'}.exe"
    output.parent.mkdir(exist_ok=True)
    (BUILD / "remove.nsh").write_text(removal(PROGRAM), encoding="utf-8")
    size = sum(path.stat().st_size for path in PROGRAM.rglob("*") if path.is_file())
    values = {"VERSION": __version__, "OUTPUT": output, "BUILD": BUILD, "KILOBYTES": size // 1024}
    options = [f"-D{name}={value}" for name, value in values.items()]
    run("makensis", "-V2", "-WX", *options, f"-X{PACKINGS[packing]}", _SCRIPT)
    step(f"{output}: {output.stat().st_size / 1e6:.0f} MB, and {size / 1e6:.0f} MB installed")
    return output


def removal(folder: Path) -> str:
    """The uninstaller's lines for exactly these files, each folder after what is in it."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = "\\".join(path.relative_to(folder).parts).replace("$", "$$")
        is_folder = path.is_dir()
        lines += [
            f'!insertmacro RemoveFolder "{name}"' if is_folder else f'Delete "$INSTDIR\\{name}"'
        ]
    return "\n".join(lines) + "\n"


def _refuse(missed: list[str]) -> None:
    if missed:
        sys.exit(f"In use, but left out by installer/trimming.py: {', '.join(missed)}")


def _unpack_python(archive: Path, runtime: Path) -> None:
    """The zip may hold Python at its top, or in a folder."""
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(BUILD / "python")
    found = next((BUILD / "python").rglob("python311.dll"), None)
    if found is None:
        sys.exit(f"{archive} is not the embeddable Python {downloads.PYTHON_VERSION} for amd64.")
    runtime.mkdir(parents=True)
    for path in found.parent.iterdir():
        if path.is_file():
            shutil.copy(path, runtime)
    # With this file, Python ignores PYTHONPATH, the registry and the working folder.
    paths = "python311.zip\n.\nLib\\site-packages\n"
    (runtime / "python311._pth").write_text(paths + "import site\n", encoding="ascii")


def _draw_icon(path: Path) -> None:
    from PIL import Image
    from PySide6.QtGui import QImage

    drawn = path.with_suffix(".png")
    QImage(str(RESOURCES / "icons" / "qcoe.svg")).save(str(drawn))
    with Image.open(drawn) as picture:
        picture.save(path, sizes=[(size, size) for size in _ICON_SIZES])


def _compile_launchers() -> None:
    run(WINDRES, "-I", BUILD, "-I", SOURCES, SOURCES / "launcher.rc", BUILD / "resources.o")
    compiler = [GCC, "-municode", "-O2", "-s", "-Wall", "-Werror", "-D_WIN32_WINNT=0x0A00"]
    compiler += [str(SOURCES / "launcher.c"), str(BUILD / "resources.o")]
    (PROGRAM / "bin").mkdir()
    run(*compiler, "-o", PROGRAM / "bin" / "qcoe.exe")
    run(*compiler, "-DWINDOWED", "-mwindows", "-o", PROGRAM / "QCoE Desktop.exe")
