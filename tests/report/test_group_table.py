import csv

import qcoe_desktop as qcoe
from qcoe_desktop.engine.solving import solve
from qcoe_resources import EXAMPLES


def test_a_groups_table_follows_everyones_answers(tmp_path):
    project = qcoe.load(EXAMPLES["offices"])
    last = qcoe.advise(qcoe.with_pairs(project, [])).order[-1]
    others = [project.names[row] for row in project.on_offer if project.names[row] != last]
    said = [qcoe.Pair(last, other, "strict", by=by) for other in others * 3 for by in "ab"]
    qcoe.write_report(solve(qcoe.with_pairs(project, said)), tmp_path / "group.csv")
    with (tmp_path / "group.csv").open(encoding="utf-8-sig") as stream:
        first = next(csv.DictReader(stream))
    assert (first["Likely place"], first["Alternative"]) == ("1", last)
