"""The generated reference cases, and the real files that lie beside the checkout."""

import json
from pathlib import Path

import numpy as np
import pytest

from qcoe_desktop import Project
from qcoe_desktop.engine.editing.table_edits import with_names
from qcoe_desktop.engine.plugins.registry import default_registry

ROOT = Path(__file__).parents[2]
#: The project files that must always open, by name.
STORED = {path.stem: path for path in sorted((ROOT / "tests" / "fixtures").glob("*.qcoe"))}
SHARED = ROOT.parent / "shared"
REFERENCE = ROOT / "tests" / "fixtures" / "reference"
REFERENCE_NAMES = sorted(path.stem for path in REFERENCE.glob("*.json"))


def shared_file(relative):
    """A path under ../shared, such as "data/41Firm.csv". Skips the test where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip("needs the real data in ../shared, which is not part of the project")
    return path


def reference_case(name):
    """A case's project, and its file's contents."""
    case = json.loads((REFERENCE / f"{name}.json").read_text(encoding="utf-8"))
    return Project.from_dict(case["project"]), case


def assert_agrees(found, expected, share=1e-6, nothing=-np.inf):
    """Equal to `share` of the largest absolute value. None in `expected` stands for `nothing`."""
    expected = np.array(expected, dtype=float)
    expected[np.isnan(expected)] = nothing
    size = np.abs(expected[np.isfinite(expected)]).max(initial=0.0)
    np.testing.assert_allclose(
        found, expected, rtol=0, atol=share * (size if size > 1e-12 else 1.0)
    )


def finished(project):
    """Without the rows that have an unfinished cell, so that it can be solved."""
    drafts = dict.fromkeys(name for name, _ in project.unfinished)
    return with_names(project, default_registry(), drafts)
