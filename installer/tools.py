"""Where things are, and how other programs are run."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import platformdirs

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ROOT / "installer" / "sources"
#: Downloads, the staged program and the Wine prefix. It is safe to delete.
CACHE = platformdirs.user_cache_path("qcoe-installer")
GCC, WINDRES, OBJDUMP = (f"x86_64-w64-mingw32-{name}" for name in ("gcc", "windres", "objdump"))
_START = time.monotonic()


def step(what: str) -> None:
    print(f"== {what} (at {time.monotonic() - _START:.0f} s)", flush=True)


def run(*command: object, cwd: Path = ROOT) -> str:
    """A program's output. If it fails, so does the build."""
    words = [str(word) for word in command]
    ended = subprocess.run(words, cwd=cwd, capture_output=True, text=True, check=False)
    if ended.returncode:
        sys.exit(f"{' '.join(words)[:300]} failed:\n{ended.stdout[-2000:]}{ended.stderr[-3000:]}")
    return ended.stdout


def require(programs: list[str], packages: str) -> None:
    if missing := [name for name in programs if shutil.which(name) is None]:
        sys.exit(f"{missing[0]} is missing. On Debian, run: sudo apt-get install {packages}")


def emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder
