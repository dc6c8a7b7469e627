"""The wait for a report, from the command to the file, as a share of the yardstick Y.

Run `python -m benchmarks.reports`. It exits with 1 if the PDF misses its target.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.machine import hardware, yardstick
from benchmarks.timing import duration, figure, table, timed
from qcoe_resources import EXAMPLES

#: The PDF may take Y over this.
TARGET = 15
ENDINGS = ("pdf", "docx", "html", "xlsx")


def waits(budget: float = 8.0) -> dict[str, float]:
    """The median seconds of a whole process that reports on the offices example, by ending."""
    with tempfile.TemporaryDirectory() as folder:
        # An installed program has its modules compiled. So has this one, after a first run.
        settings = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}

        def write(path: Path) -> None:
            command = ["-m", "qcoe_desktop", "report", str(EXAMPLES["offices"]), "-o", str(path)]
            subprocess.run(
                [sys.executable, *command], env=settings, check=True, capture_output=True
            )

        def wait(path: Path) -> float:
            write(path)
            return timed(write, lambda: path, budget)[0]

        return {ending: wait(Path(folder, f"offices.{ending}")) for ending in ENDINGS}


def main() -> int:
    found, y = waits(), yardstick()
    rows = [(f".{ending}", duration(s), f"Y/{figure(y / s)}") for ending, s in found.items()]
    print(f"{hardware()}\nY = {duration(y)}. The target for the PDF is Y/{TARGET}.\n")
    print(table(("Report", "Time", "Share"), rows))
    return int(found["pdf"] > y / TARGET)


if __name__ == "__main__":
    sys.exit(main())
