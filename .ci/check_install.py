"""Installs the project outside its checkout, as users do, and uses it. Needs an X display."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def run(folder: Path, *command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def install(folder: Path, source: str) -> None:
    folder.mkdir()
    run(folder, sys.executable, "-m", "venv", "--without-pip", "env")
    pip = (sys.executable, "-m", "pip", "--python", "env/bin/python")
    run(folder, *pip, "install", "--quiet", "--no-compile", "-c", ROOT / "constraints.txt", source)


def check_window(folder: Path, program: str, project: Path) -> None:
    """The window must appear with the project's title, and stay up without a traceback."""
    title = json.loads(project.read_bytes())["title"]
    private = {f"XDG_{kind}_HOME": str(folder) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
    env = os.environ | private | {"QT_QPA_PLATFORM": "xcb"}
    command = [folder / "env/bin" / program, project]
    with subprocess.Popen(command, cwd=folder, env=env, stderr=subprocess.PIPE, text=True) as app:
        try:
            run(folder, "timeout", 90, "xdotool", "search", "--sync", "--name", title)
            time.sleep(2)
            alive = app.poll() is None
        finally:
            app.kill()
        errors = app.communicate()[1]
    if not alive or "Traceback" in errors:
        sys.exit(f"The window failed:\n{errors}")


def check_reports(folder: Path, project: Path, *suffixes: str) -> None:
    starts = {"html": b"<!", "pdf": b"%PDF", "xlsx": b"PK", "docx": b"PK"}
    for suffix in suffixes:
        run(folder, "env/bin/qcoe", "report", project, "-o", f"report.{suffix}")
        if not (folder / f"report.{suffix}").read_bytes().startswith(starts[suffix]):
            sys.exit(f"report.{suffix} is not what its name says")


def check_real_table(folder: Path) -> None:
    if not (SHARED / "reference" / "real-firms.json").exists():
        print("Skipped the real table: ../shared is absent.")
        return
    case = json.loads((SHARED / "reference" / "real-firms.json").read_bytes())
    table = (SHARED / case["table"], *case["options"])
    found = json.loads(run(folder, "env/bin/qcoe", "solve", *table, "--format", "json"))
    for row, value in zip(found["alternatives"], case["values"], strict=True):
        if not math.isclose(row["value"], value, rel_tol=1e-6):
            sys.exit(f"{row} should be {value}")
    run(folder, "env/bin/qcoe", "import", *table, "-o", "firms.qcoe")
    check_window(folder, "qcoe", folder / "firms.qcoe")
    check_reports(folder, folder / "firms.qcoe", "html")


def check_manual(folder: Path) -> None:
    code = "from qcoe_desktop.gui.help import manual; print(manual.guide()[0])"
    if not Path(run(folder, "env/bin/python", "-c", code).strip()).is_relative_to(folder):
        sys.exit("The installed copy has no manual of its own for F1.")


def example_in(folder: Path) -> Path:
    code = "import qcoe_resources; print(qcoe_resources.EXAMPLES['offices'])"
    example = Path(run(folder, "env/bin/python", "-c", code).strip())
    if not example.is_relative_to(folder):
        sys.exit(f"{example} does not come from the installed copy")
    return example


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        wheel, git = scratch / "wheel", scratch / "git"
        run(ROOT, sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", scratch)
        sources = [str(next(scratch.glob("*.whl"))), f"git+{ROOT.as_uri()}"]
        with ThreadPoolExecutor() as pool:
            list(pool.map(install, (wheel, git), sources))
        check_window(wheel, "qcoe", example_in(wheel))
        check_reports(wheel, example_in(wheel), "html", "pdf", "xlsx", "docx")
        check_manual(wheel)
        check_real_table(wheel)
        check_window(git, "qcoe-desktop", example_in(git))
        check_reports(git, example_in(git), "html")
    print("The wheel and the git URL both install and work.")


if __name__ == "__main__":
    main()
