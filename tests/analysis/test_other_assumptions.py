"""Two sets of assumptions, side by side."""

from dataclasses import replace

import pytest

from qcoe_desktop import Constraint, Monitor, solve
from qcoe_desktop.analysis.other_assumptions import compare, variants, with_assumptions_of
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
from tests.support.generate import REGISTRY
from tests.support.respondents import table

ROWS = {"A": (4, 1), "B": (1, 4), "C": (1, 1), "D": (3, 3)}


@pytest.mark.parametrize("job", ["choose", "benchmark"])
def test_each_variant_is_compared_by_name_even_if_it_loses_the_reference_rows(job):
    project = with_reference_rows(table(ROWS, "D>A", job=job))
    found = [compare(solve(project), e.make(), Monitor()) for e in variants(project, REGISTRY)]
    assert any(not each.other.envelope.project.references for each in found)
    assert all(sorted(each.names) == list(ROWS) and each.summary for each in found)
    doubled = found[0]
    assert doubled.names[0] == "D"
    assert (doubled.now.values[0], doubled.other.values[0]) == pytest.approx((200 / 3, 100 / 3))


def test_borrowed_assumptions_keep_the_projects_own_answers():
    project = table(ROWS, "D>A")
    source = table(ROWS, "A>B", constraints=[Constraint("lipschitz", {"constant": 2})])
    borrowed = with_assumptions_of(replace(project, lower=[1] * 4), source, REGISTRY)
    assert standard.pairs(borrowed) == standard.pairs(project)
    assert solve(borrowed).lipschitz == 2
