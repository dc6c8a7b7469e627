"""Sets QCoE Desktop up in the folder .venv, then opens the example or runs the tests.

    python3 start.py         open the example; with no display, write its report
    python3 start.py test    run the tests (further arguments go to pytest)
    python3 start.py setup   only set up

It needs nothing but Python 3.11 or newer, and a network the first time.
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXAMPLE = ROOT / "resources" / "qcoe_resources" / "examples" / "production.qcoe"
REPORT = ROOT / "output" / "production.html"


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run(*arguments: object) -> int:
    return subprocess.call([str(each) for each in arguments], cwd=ROOT)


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
    if run(*pip, "install", "--quiet", bytecode, *pins, "--editable", ".[test]"):
        sys.exit("The libraries could not be installed. Check the network, and run this again.")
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
    if arguments and arguments != ["setup"] and arguments[0] != "test":
        say(__doc__)
        return 0 if arguments[0] in ("-h", "--help") else 2
    set_up()
    if not arguments:
        return open_example()
    return run_tests(arguments[1:]) if arguments[0] == "test" else 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(1)
