"""Ask pip, without installing, whether the libraries have wheels for each platform.

`python -m installer.platforms` prints the table in docs/contributing/windows.md.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from installer import downloads

PYTHONS = ("3.11", "3.14", "3.15")
#: `sys.platform`, the machine, and the tags of the wheels that it takes.
SYSTEMS = {
    "Windows": ("win32", "AMD64", ["win_amd64"]),
    "Windows on ARM": ("win32", "ARM64", ["win_arm64"]),
    "macOS 14, Apple silicon": ("darwin", "arm64", ["macosx_14_0_arm64"]),
    "macOS 14, Intel": ("darwin", "x86_64", ["macosx_14_0_x86_64"]),
    "macOS 13, Apple silicon": ("darwin", "arm64", ["macosx_13_0_arm64"]),
    "Linux, glibc 2.34": ("linux", "x86_64", [f"manylinux_2_{n}_x86_64" for n in range(17, 35)]),
    "Linux on ARM, glibc 2.39": (
        "linux",
        "aarch64",
        [f"manylinux_2_{n}_aarch64" for n in range(17, 40)],
    ),
}


def markers(system: str, python: str) -> dict[str, str]:
    platform, machine, _ = SYSTEMS[system]
    return {"sys_platform": platform, "platform_machine": machine, "python_version": python}


def verdict(system: str, python: str) -> str:
    """As start.py would install: with the pins on the Python that they are for."""
    held = markers(system, python)
    with tempfile.TemporaryDirectory() as folder:
        pins = downloads.pins(held) if python == downloads.PYTHON_VERSION else []
        (constraints := Path(folder, "pins.txt")).write_text("\n".join(pins), encoding="utf-8")
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--ignore-installed"]
        command += ["--only-binary=:all:", f"--target={folder}", f"--python-version={python}"]
        command += [f"--platform={tag}" for tag in SYSTEMS[system][2]]
        command += ["-c", str(constraints), *downloads.applying(downloads.dependencies(), held)]
        ended = subprocess.run(command, capture_output=True, text=True, check=False)
    if ended.returncode:
        cause = re.search(r"(?:found for|Cannot install) ([\w.-]+)", ended.stderr)
        return f"no {cause[1]}" if cause else "failed"
    numba = re.search(r"Would install.* numba-(\S+)", ended.stdout)
    return f"yes, numba {numba[1]}" if numba else "yes, without the kernel"


if __name__ == "__main__":
    print("| | " + " | ".join(f"Python {each}" for each in PYTHONS) + " |\n|---|---|---|---|")
    for name in SYSTEMS:
        print(f"| {name} | {' | '.join(verdict(name, each) for each in PYTHONS)} |", flush=True)
