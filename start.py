"""Sets QCoE Desktop up in the folder .venv, then opens the example or runs the tests.

    python3 start.py             open the example; with no display, write its report
    python3 start.py test        run the tests (further arguments go to pytest)
    python3 start.py setup       only set up, and compile the fast solver
    python3 start.py installer   build the Windows installer, on Debian

It needs nothing but Python 3.11 or newer, and a network the first time.
"""

import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXAMPLE = ROOT / "resources" / "qcoe_resources" / "examples" / "offices.qcoe"
REPORT = ROOT / "output" / "offices.html"
#: The Pythons for which every library had a wheel when this was written, the newest first.
PYTHONS = ("3.14", "3.13", "3.12", "3.11")
#: The oldest C library that PySide6 is made for, on x86-64 and on ARM.
GLIBC = ((2, 34), (2, 39))


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run(*arguments: object) -> int:
    return subprocess.call([str(each) for each in arguments], cwd=ROOT)


def lacking(python: str, build: str, macos: str, glibc: str) -> str:
    """Why no wheels are made for this system, and the cure; empty if they are.

    `build` is Python's name for its platform. `macos` and `glibc` are versions, or empty.
    """

    def older(version: str, least: tuple[int, ...]) -> bool:
        return bool(version) and tuple(map(int, re.findall(r"\d+", version))) < least

    if build == "win-arm64":
        return (
            "OR-Tools has no wheel for Windows on ARM. Use the installer, or the x64 Python, "
            "which Windows 11 runs there too."
        )
    if build == "win32":
        return "There are no wheels for 32-bit Python. Use the installer, or 64-bit Python."
    if older(macos, (14,)):
        return f"PySide6, which draws the window, needs macOS 14 or later, and this is {macos}."
    if older(glibc, GLIBC[build.endswith("aarch64")]):
        return f"PySide6, which draws the window, needs a newer Linux than this (glibc {glibc})."
    if python not in PYTHONS:
        return (
            f"OR-Tools has no wheel for Python {python}. Install Python {PYTHONS[0]}, and run this "
            "again."
        )
    return ""


def why_not(errors: str, cause: str) -> str:
    """The reason that pip failed, from what it said and from what this system is known to lack."""
    missing = re.search(r"No matching distribution found for ([\w.-]+)", errors)
    if re.search("Retrying|ConnectionError|ProxyError|SSLError|timed out", errors):
        return "The libraries could not be downloaded. Check the network, and run this again."
    if cause:
        return cause
    if missing:
        return f"No wheel of {missing[1]} was found for this system and Python."
    return "The libraries could not be installed. The reason is above."


def other_python() -> list[str]:
    """The command for an installed Python that has wheels; empty if there is none."""
    for version in PYTHONS:
        command = ["py", f"-{version}"] if os.name == "nt" else [f"python{version}"]
        trial = [*command, "-c", ""]
        if shutil.which(command[0]) and not subprocess.run(trial, capture_output=True).returncode:
            return command
    return []


def install(*command: object) -> None:
    """Run pip. If this Python is too new for the libraries, start again with an older one."""
    words = [str(each) for each in command]
    ended = subprocess.run(words, cwd=ROOT, stderr=subprocess.PIPE, text=True, errors="replace")
    if ended.returncode == 0:
        return
    python = "{}.{}".format(*sys.version_info)
    if python not in PYTHONS and (other := other_python()):
        say(f"Some libraries are not made for Python {python}, so {' '.join(other)} takes over.")
        shutil.rmtree(ENVIRONMENT)
        sys.exit(run(*other, __file__, *sys.argv[1:]))
    say(ended.stderr)
    macos = platform.mac_ver()[0].removeprefix("10.16")  # what any later one tells an old Python
    library, version = platform.libc_ver()
    system = sysconfig.get_platform(), macos, version if library == "glibc" else ""
    sys.exit(why_not(ended.stderr, lacking(python, *system)))


def set_up() -> None:
    """Make the environment, unless it was made from these very requirements."""
    needs = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    wanted = hashlib.sha256(b"".join(needs) + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    say(f"Setting up in {ENVIRONMENT}. This takes a minute or two, once.")
    pip: list[object] = [PYTHON, "-m", "pip"]
    make = [sys.executable, "-m", "venv", str(ENVIRONMENT)]
    if subprocess.run(make, capture_output=True, check=False).returncode:
        # Debian's Python cannot put pip into an environment, but its own pip can fill one.
        pip = [sys.executable, "-m", "pip", "--python", PYTHON]
        if run(*make, "--without-pip") or run(*pip, "--version"):
            shutil.rmtree(ENVIRONMENT / "bin", ignore_errors=True)
            sys.exit(
                f"Could not make an environment in {ENVIRONMENT}. Check that the folder can be "
                "written. On Debian or Ubuntu, run: sudo apt-get install python3-venv"
            )
    # The pinned versions are those tested on Python 3.11; newer ones may need newer wheels.
    pins = ["-c", "constraints.txt"] if sys.version_info[:2] == (3, 11) else []
    # Python compiles just the modules in use, unless it has been told to keep no bytecode.
    bytecode = "--compile" if sys.dont_write_bytecode else "--no-compile"
    # Without a wheel, pip would try to build a library, and fail in a way that says nothing.
    install(*pip, "install", "-q", "--only-binary=:all:", bytecode, *pins, "--editable", ".[test]")
    stamp.write_text(wanted, encoding="ascii")


def qt_can(statement: str) -> bool:
    """Run a check of `qcoe_desktop.qt_libraries`, which prints the cure if it fails."""
    code = (
        "import sys\nfrom qcoe_desktop import QcoeError\nfrom qcoe_desktop.qt_libraries import *\n"
        f"try: {statement}\nexcept QcoeError as error: sys.exit(str(error))"
    )
    return run(PYTHON, "-c", code) == 0


def open_example() -> int:
    if qt_can("require_qt(windowed=True) if has_display() else sys.exit('There is no display.')"):
        return run(PYTHON, "-m", "qcoe_desktop", "open", "--example", EXAMPLE.stem)
    say("Solving the example and writing its report instead of opening the window.")
    REPORT.parent.mkdir(exist_ok=True)
    status = run(PYTHON, "-m", "qcoe_desktop", "report", EXAMPLE, "-o", REPORT)
    if status == 0:
        print(f"Open this in a browser: {REPORT}")
    return status


def run_tests(arguments: list[str]) -> int:
    options = ["-n", "auto", "--maxprocesses", "4"]
    if not qt_can("require_qt()"):
        say("Until then, the tests that need Qt are left out.")
        options += ["-p", "no:pytest-qt"]
    return run(PYTHON, "-m", "pytest", *options, *arguments)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("QCoE Desktop needs Python 3.11 or newer.")
    if arguments and arguments != ["setup"] and arguments[0] not in ("test", "installer"):
        say(__doc__)
        return 0 if arguments[0] in ("-h", "--help") else 2
    set_up()
    if not arguments:
        return open_example()
    if arguments == ["setup"]:
        return run(PYTHON, "-m", "qcoe_desktop", "--no-plugins", "plugins", "prepare")
    if arguments[0] == "installer":
        # A path among the arguments is meant from here, so the folder is not changed.
        return subprocess.call([PYTHON, "-m", "installer", *arguments[1:]])
    return run_tests(arguments[1:])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(1)
