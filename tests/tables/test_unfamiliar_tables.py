"""Tables in words that the reader does not know, and tables of units and of returns."""

from itertools import cycle

import pytest

from qcoe_desktop import InputError, solve
from qcoe_desktop.analysis.allocation.mixing import best_mix
from qcoe_desktop.analysis.efficiency.benchmarking import benchmark
from qcoe_desktop.analysis.slices import default_row
from qcoe_desktop.model import standard
from qcoe_desktop.model.project import Direction
from qcoe_desktop.tables.cells.entries import read_entry
from qcoe_desktop.tables.importing import TableOptions, import_project
from qcoe_desktop.tables.points import points_from_text
from qcoe_desktop.tables.unaided import import_text
from tests.support.stated import directions_of

HEAD, ROWS = "van,a,b,c|", "Ash,1250,7.5,12|Elm,980,6,20|Oak,1410,9,9|Yew,1100,8,15|"
RETURNS = "1.2%,-0.5%,0.01%|{},-9%,4%,0.02%|{},7%,-3%,0.01%|{},3%,1%,0.02%"


@pytest.fixture
def read(tmp_path):
    def read(text, pairs=None, **options):
        (tmp_path / "table.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        if pairs:
            options["pairs"] = tmp_path / "pairs.csv"
            options["pairs"].write_text(pairs.replace("|", "\n"), encoding="utf-8")
        return import_project(tmp_path / "table.csv", TableOptions(**options)).project

    return read


def less(project):
    return [name for name, way in directions_of(project).items() if way is Direction.LESS]


def returns(*dates):
    return ("when,Shares,Low risk,Cash|{}," + RETURNS).format(*dates)


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "Painoarvo,5,3,4|" + ROWS,
        HEAD + "Small is good?,1,0,1|" + ROWS,
        HEAD + ROWS + "Come leggere,euro,da 1 a 10,giorni",
        HEAD + ROWS + "Average,1400,6.1,10",
        HEAD + ROWS + "Weights,1200,7,10",
    ],
)
def test_a_row_that_may_be_either_is_asked_about(read, text):
    with pytest.raises(InputError, match=r"may be no alternative.*--keep-rows"):
        read(text)


@pytest.mark.parametrize(("row", "count"), [("Nothing,0,0,0", 5), ("Average,1190,7.5,14", 4)])
def test_doing_nothing_stays_and_a_rough_average_goes(read, row, count):
    assert len(read(HEAD + ROWS + row).real_rows) == count


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "Verso,1-,1,1-|" + ROWS,
        HEAD + ",Unfavourable,Favourable,Unfavourable|" + ROWS,
        "van,a [laag is beter],b (da massimizzare),c【越低越好】|" + ROWS,
    ],
)
def test_directions_in_other_words(read, text):
    assert [name[0] for name in less(read(text))] == ["a", "c"]


def test_money_starts_as_paid_unless_it_is_received():
    project = import_text("flat,Heating (EUR),Income (EUR),Area\nA,90,5,40\nB,70,6,50").project
    assert less(project) == ["Heating (EUR)"]


@pytest.mark.parametrize("places", [("2°", "1°", "3°"), ("2e", "1er", "3e")])
def test_places_in_other_languages(read, places):
    project = read("van,a,b,Posizione|Ash,5,7,{}|Elm,9,6,{}|Oak,4,9,{}".format(*places))
    assert [(p.better, p.worse) for p in standard.pairs(project)] == [
        ("Elm", "Ash"),
        ("Ash", "Oak"),
    ]


def test_a_loser_in_another_language_does_not_win(read):
    project = read(HEAD + ROWS, pairs="A,B,Perdente|Ash,Elm,Elm|Oak,Yew,Oak")
    assert [each.better for each in standard.pairs(project)] == ["Ash", "Yew"]


@pytest.mark.parametrize(
    "dates", [("gen-24", "feb-24", "mag-24", "giu-24"), (202401, 202402, 202403, 202404)]
)
def test_months_are_not_taken_for_funds_beside_cash(read, dates):
    with pytest.raises(InputError, match="the rows are dates"):
        read(returns(*dates))


def test_returns_in_per_cent_stay_in_per_cent(read):
    project = read(returns("Jan", "Feb", "Mar", "Apr"), scenarios=True)
    assert project.points[0].tolist() == [1.2, -9, 7, 3]
    assert best_mix(project).headline.endswith("%")
    assert points_from_text("1%,2%,3,4%", project).tolist() == [[1, 2, 3, 4]]
    assert (read_entry("5%", unit="%"), read_entry("5%")) == (5, 0.05)


def test_a_benchmark_takes_one_marked_output_and_holds_the_others(read):
    project = read("unit,I1,O1,O2|A,5,40,31|B,8,41,30|C,30,42,33", job="benchmark")
    assert (project.value_name, less(project)) == ("O1", ["O2"])
    with pytest.raises(InputError, match="Name the output with --value"):
        read(HEAD + ROWS, job="benchmark")


def test_work_done_does_not_lower_a_cost(read):
    text = "firm,spent,work|" + "|".join(f"F{k},{10 * k + k % 3},{k * k}" for k in range(1, 10))
    costs = {"value": "spent", "quasiconvex": True}
    project = read(text, job="benchmark", **costs)
    assert less(project) == ["work"]
    assert "run against" not in " ".join(benchmark(project).notes)
    assert "run against the direction assumed for work" in benchmark(read(text, **costs)).notes[0]


@pytest.mark.parametrize(("staff", "warned"), [(20, True), (90, False)])
def test_a_giant_is_pointed_out_unless_its_inputs_match(read, staff, warned):
    rows = "|".join(f"U{k},{k + 10},{k + 20}" for k in range(1, 10))
    notes = benchmark(read(f"unit,staff,output|Big,{staff},290|{rows}")).notes
    assert any('"Big" has 10 times the output' in note for note in notes) is warned


def test_numbers_from_zero_count_named_rows_too(read):
    project = read(HEAD + ROWS, pairs="1 2|3 0")
    assert [(p.better, p.worse) for p in standard.pairs(project)] == [
        ("Elm", "Oak"),
        ("Yew", "Ash"),
    ]


@pytest.mark.parametrize(("corner", "inputs"), [("DMU", ["x1", "x2"]), ("box", [])])
def test_x_and_y_are_inputs_and_outputs_of_units_only(read, corner, inputs):
    assert less(read(f"{corner},x1,x2,y1,y2|A,5,9,40,31|B,8,3,41,30|C,30,4,42,37")) == inputs


@pytest.mark.parametrize(("job", "name"), [("benchmark", "Slack"), ("choose", "Big")])
def test_contours_of_units_start_at_the_one_furthest_behind(read, job, name):
    project = read("unit,a,b,output|Big,9,9,90|Lean,2,2,20|Fair,3,3,18|Slack,4,4,5", job=job)
    assert project.names[default_row(solve(project))] == name


def harvests(corner, first, remark=""):
    rows = ("810,590,700", "640,620,910", "905,480,350", "700,655,820", "770,540,615")
    kinds = cycle([",wet", ",dry"] if remark else [""])
    lines = [f"{first + n},{row}{next(kinds)}" for n, row in enumerate(rows)]
    return "|".join([f"{corner},Wheat,Barley,Rape{remark}", *lines])


@pytest.mark.parametrize(
    "text",
    [
        harvests("Year", 2019, ",Weather"),
        harvests("Harvest", 2019, ",Weather"),
        harvests("Year", 2019) + "|Average,765,577,679",
        harvests("Month", 1),
        harvests("Scenario", 1, ",Kind"),
    ],
)
def test_numbered_periods_are_never_mixed_as_if_they_were_the_crops(read, text):
    project = read(text, scenarios=True)
    assert [project.names[row] for row in project.real_rows] == ["Wheat", "Barley", "Rape"]
    assert len(project.attributes) == 5
    with pytest.raises(InputError, match="--transpose --scenarios"):
        read(text, job="allocate")


@pytest.mark.parametrize(
    "text",
    ["days,a,b|3,5,6|5,6,4|9,7,7", "year,van,a,b|2019,Ash,5,6|2020,Elm,6,4|2021,Oak,7,7"],
)
def test_a_first_column_of_days_or_years_may_be_an_attribute(read, text):
    assert len(read(text).real_rows) == 3


def test_a_row_is_not_dropped_for_its_name_alone(read):
    worded = "van,a,b,seats|Veto,1100,7,good|Ash,1250,7.5,poor|Elm,980,6,fair|Oak,1410,9,good"
    assert "Veto" in read(worded).names
    assert "Veto" in read(worded.replace("1100,7", "1100,"), missing="unknown").names
    for text in (HEAD + "Veto,1200,7,10|" + ROWS, HEAD + ROWS + "Veto,1200,7,10"):
        with pytest.raises(InputError, match=r'"Veto".*may be no alternative'):
            read(text)
    for thresholds in ("Veto,300,2,8", "Indifference,900,6,9|Veto,1200,7,10"):
        assert len(read(HEAD + ROWS + thresholds).real_rows) == 4


def test_a_unit_that_the_heading_gives_is_not_given_twice(read):
    project = read("van,Lease (£/month),Load (max),Fee|Ash,£612,5 m,£3|Elm,£455,6 m,£4")
    assert [each.unit for each in project.attributes] == ["", "m", "£"]


@pytest.mark.parametrize("across", [False, True])
def test_a_summary_or_a_fee_is_no_scenario_but_a_crash_is(read, across):
    rows = harvests("Year", 2019) + "|Crash,200,150,90|Mean,765,577,679|Std dev,101,68,216"
    if across:
        cells = zip(*(row.split(",") for row in rows.split("|")), strict=True)
        rows = "|".join(map(",".join, cells))
    project = read(rows, scenarios=True)
    assert project.attribute_names == ("2019", "2020", "2021", "2022", "2023", "Crash")
    assert [each.name for each in project.left_out] == ["Mean", "Std dev"]
    assert (
        "Mean" in read(rows, scenarios=True, more_is_better="Mean", transpose=not across).column_of
    )


@pytest.mark.parametrize(
    ("head", "rows", "gone"),
    [
        ("Boom,Slump,Calm,Mean", "9,-9.5,0.9,0.1|4,1,3,2.7|2,2.5,1,1.8", "Mean"),
        ("Best,Likely,Worst,Mean,Std dev", "9,3,0,4,4.58|5,4,3,4,1|8,2,-1,3,4.58", "Mean,Std dev"),
        ("Worst case,Boom,Slump,Calm", "-2,9,-2,1|1,1,4,3|0,2,3,0", "Worst case"),
        ("Good,Poor,Average", "9,1,6|5,3,3|8,0,2", ""),
        ("Good,Average,Poor", "9,5,1|5,4,3|8,4,0", ""),
        ("Boom,Slump,Normal", "9,1,5|5,3,4|8,0,4", ""),
    ],
)
def test_a_statistic_of_named_scenarios_is_no_scenario(read, head, rows, gone):
    named = (
        f"{name},{row}" for name, row in zip(("Ash", "Elm", "Oak"), rows.split("|"), strict=True)
    )
    project = read("|".join([f"Plan,{head}", *named]), scenarios=True, transpose=False)
    assert ",".join(each.name for each in project.left_out) == gone
    assert set(project.attribute_names) == set(head.split(",")) - set(gone.split(","))


def test_a_cost_among_the_inputs_of_a_benchmark_is_not_queried(write):
    path = write("unit,staff,cost,loans\nA,2,90,300\nB,3,120,280\nC,5,200,700")
    for job, queried in (("benchmark", False), ("choose", True)):
        notes = import_project(path, TableOptions(value="loans", job=job)).notes
        assert any(note.startswith("Check the direction") for note in notes) == queried


def test_a_dash_in_a_row_of_units_is_no_direction(read):
    assert less(read(HEAD + ",km,-,min|" + ROWS, more_is_better="c")) == []


def test_a_column_of_words_beside_returns_is_left_out(read):
    text = harvests("Year", 2019, ",Checked").replace("wet", "done").replace("dry", "done")
    assert [each.name for each in read(text, scenarios=True).left_out] == ["Checked"]
