"""What is loaded before the window is seen."""

import subprocess
import sys

from tests.support.cases import ROOT

_OPENING = """
import sys
from benchmarks.responsiveness import private_window, stall
from qcoe_resources import EXAMPLES

with private_window() as (window, _):
    before = set(sys.modules)
    stall(window, lambda: window.filing.open(EXAMPLES["offices"]))
    assert window.workspace.results.envelope is not None
    print(*(name for name in set(sys.modules) - before if name.startswith(("numpy", "scipy"))))
"""


def test_the_first_results_wait_for_no_part_of_numpy_or_scipy_to_load():
    assert subprocess.check_output([sys.executable, "-c", _OPENING], cwd=ROOT).split() == []
