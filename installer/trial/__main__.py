"""Build the Windows installer, install it under Wine, and use it. Needs an X display."""

import argparse
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from installer import building, downloads
from installer.tools import ROOT, emptied, step
from installer.trial import using, wine
from installer.trial.using import HOME, WORK, expect
from qcoe_desktop import load

_LISTING = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\QCoE"
_SPARE_PYTHON = building.PROGRAM / "runtime" / "python.exe"
_PATH = ";".join([r"%USERPROFILE%\tools", *(rf"C:\A long path\{n}" for n in range(120))])
#: What touches the system. The rest is the same everywhere, and would take an hour under Wine.
_TESTS = (
    *("tests/systems", "tests/gui/systems", "tests/model/test_storage.py"),
    *("tests/plugins/test_cbc.py", "tests/plugins/kernel/test_running.py"),
    *("tests/tables/test_workbooks.py", "tests/gui/test_recovery.py"),
)
_PYTEST = """
import os, site, sys
site.addsitedir("tools")
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["QT_QPA_FONTDIR"] = sys.prefix + "/Lib/site-packages/matplotlib/mpl-data/fonts/ttf"
import pytest
sys.exit(pytest.main())
"""


def _in_profile(pattern: str) -> list[Path]:
    return list((wine.DRIVE / "users").glob(f"*/AppData/**/{pattern}"))


def _registry(key: str, name: str) -> str:
    code = f"import winreg as w; print(w.QueryValueEx(w.OpenKey(w.HKEY_CURRENT_USER, {key!r}), "
    return wine.call(_SPARE_PYTHON, "-X", "utf8", "-c", f"{code}{name!r})[0])").rstrip("\n")


def _set_up(installer: Path, *options: str, status: int = 0) -> None:
    # The installer takes a folder with spaces unquoted, as the words that follow /D=.
    wine.call(installer, "/S", *(word for each in options for word in each.split()), status=status)


def install(installer: Path) -> None:
    for folder in (*_in_profile("QCoE"), HOME):
        shutil.rmtree(folder, ignore_errors=True)
    emptied(WORK)
    (emptied(HOME) / "mine.txt").write_text("The user's own file.", encoding="ascii")
    wine.finish(wine.start("wine", "reg", "delete", _LISTING, "/f"), 120)
    wine.call(
        "reg", "add", r"HKCU\Environment", "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", _PATH, "/f"
    )
    _set_up(installer, f"/D={wine.windows_path(HOME)}")
    expect(_in_profile("QCoE Desktop.lnk"), "the Start menu has an entry")
    expect(_in_profile("kernel-*.bin"), "the installer compiles the kernel")
    expect((HOME / "licences" / "numpy.txt").exists(), "the licences are installed")
    path = _registry("Environment", "Path")
    expect(path == f"{_PATH};{wine.windows_path(HOME / 'bin')}", "the PATH gains one folder")
    # Wine itself reads only the start of so long a PATH.
    line = f"set PATH={path.rpartition(';')[2]}&& qcoe --version"
    expect("QCoE Desktop" in wine.call("cmd", "/c", line), "`qcoe` is a command")


def window(installer: Path) -> None:
    """Opened by its project's file, as from the Explorer."""
    # Wine does not show the user's associations among the machine's.
    for key in (".qcoe", "QCoE.Project"):
        classes = (rf"{root}\Software\Classes\{key}" for root in ("HKCU", "HKLM"))
        wine.call("reg", "copy", *classes, "/s", "/f")
    opened = wine.start("wine", "start", "/wait", "offices.qcoe", cwd=WORK)
    main = using.find_window(load(WORK / "offices.qcoe").title)
    using.photograph("window", pause=8)
    using.press(main, "F1")
    manual = using.find_window("Help")
    using.photograph("help", pause=2)
    using.press(manual, "Escape")
    _set_up(installer, status=2)  # it must not replace a program that is running
    using.press(main, "ctrl+q")
    expect(wine.finish(opened, 90)[0] == 0, "the window closes")
    (log,) = _in_profile("qcoe.log")
    expect("Traceback" not in (text := log.read_text("utf-8")), f"the log is clean:\n{text}")

    failing = wine.start("wine", HOME / "QCoE Desktop.exe", "--no-such-option")
    box = using.find_window("^QCoE Desktop$")
    using.photograph("error", pause=1)
    using.press(box, "Return")
    expect(wine.finish(failing, 60)[0] == 2, "a failure to start is shown")
    expect("--no-such-option" in log.read_text("utf-8"), "a failure to start is logged")


def tests(arguments: list[str]) -> None:
    """On the installed packages, with the tools of testing kept outside them."""
    folder = emptied(wine.DRIVE / "tests")
    for name in ("tests", "benchmarks", "docs"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "constraints.txt", "start.py", "README.md"):
        shutil.copy(ROOT / name, folder)
    for wheel in downloads.wheels(["pytest", "pytest-qt", "openpyxl"]):
        downloads.unpack(wheel, folder / "tools")
    python = HOME / "runtime" / "python.exe"
    words = ["-c", _PYTEST, "-q", "--tb=short", *(arguments or _TESTS)]
    status, out, errors = wine.finish(wine.start("wine", python, *words, cwd=folder), 5400)
    print(out, errors[-3000:] if status else "")
    expect(status == 0, "the tests pass")


def upgrade_and_remove(installer: Path) -> None:
    launcher = HOME / "bin" / "qcoe.exe"
    launcher.write_bytes(b"an earlier version")
    _set_up(installer)
    expect("QCoE Desktop" in using.command("--version"), "it upgrades in place")
    expect(_registry("Environment", "Path").count("QCoE") == 1, "the PATH has the folder once")
    (HOME / "runtime" / "also mine.txt").touch()
    # Run from a copy, with _?=, the uninstaller can remove itself and still be waited for.
    copy = Path(shutil.copy(HOME / "uninstall.exe", WORK))
    _set_up(copy, f"_?={wine.windows_path(HOME)}")
    left = sorted(path.name for path in HOME.rglob("*"))
    expect(left == ["also mine.txt", "mine.txt", "runtime"], f"only its own files go: {left[:20]}")
    expect(_registry("Environment", "Path") == _PATH, "the PATH is as it was")
    expect(not _in_profile("QCoE Desktop*.lnk"), "the Start menu is as it was")
    for key in (_LISTING, r"HKCU\Software\Classes\.qcoe", r"HKCU\Software\Classes\QCoE.Project"):
        wine.call("reg", "query", key, status=1)


def main() -> None:
    parser = argparse.ArgumentParser(prog=".ci/windows", description=__doc__)
    parser.add_argument("--python", type=Path, metavar="ZIP", help="as for the installer")
    parser.add_argument(
        "--packing", choices=building.PACKINGS, default="zlib", help="a release takes lzma"
    )
    parser.add_argument("tests", nargs="*", help="for pytest, in place of the usual files")
    options = parser.parse_args()
    installer = building.build(options.python, options.packing)
    step("Preparing Wine")
    wine.prepare(next(building.PROGRAM.rglob("Qt6Core.dll")))
    stages: dict[str, Callable[[], None]] = {
        "Installing": lambda: install(installer),
        "Every backend": using.backends,
        "Tables": using.tables,
        "Every report format": using.reports,
        "A plugin's wheel": using.plugins,
        "The window": lambda: window(installer),
        "Tests": lambda: tests(options.tests),
        "Upgrading and removing": lambda: upgrade_and_remove(installer),
    }
    failed = []
    try:
        for name, stage in stages.items():
            step(name)
            wine.keep_running()
            try:
                stage()
            except SystemExit as failure:
                print(f"FAILED: {failure}", flush=True)
                failed.append(name)
                wine.stop()
                if name == "Installing":
                    break
    finally:
        wine.stop()
    step(f"Pictures and reports are in {using.PICTURES}")
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}.")
    print("The installer works under Wine.")


if __name__ == "__main__":
    main()
