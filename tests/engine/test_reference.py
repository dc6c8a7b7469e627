import numpy as np
import pytest

import qcoe_desktop as qcoe
from tests.support.cases import REFERENCE_NAMES, assert_agrees, reference_case


@pytest.mark.parametrize("name", REFERENCE_NAMES)
def test_glop_gives_the_reference_answers(name):
    project, case = reference_case(name)
    envelope = qcoe.solve(project, "glop")
    nothing = -project.sign * np.inf
    assert_agrees(envelope.values, case["values"], nothing=nothing)
    assert_agrees(envelope(case["points"]), case["point_values"], nothing=nothing)
    assert_agrees(envelope(project.points), case["values"], nothing=nothing)


@pytest.mark.parametrize(
    "name", [name for name in REFERENCE_NAMES if len(reference_case(name)[0].names) <= 8]
)
def test_cbc_gives_the_reference_answers_up_to_eight_alternatives(name):
    project, case = reference_case(name)
    envelope = qcoe.solve(project, "cbc")
    assert envelope.backend == "cbc"
    assert_agrees(envelope.values, case["values"])
    assert_agrees(envelope(case["points"]), case["point_values"])
