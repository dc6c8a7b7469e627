"""Words, ranges, gaps, notes, must-haves and scenarios, from a table to a project."""

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import InputError
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Direction
from qcoe_desktop.tables.points import points_from_text, read_points
from qcoe_desktop.tables.unaided import import_text
from tests.support.stated import directions_of

FLATS = (
    "Flat,Rent (EUR),Comfort,Noise,Lift,Style,Remarks\n"
    "Elm,3900,good,High,yes,loft,Top floor\n"
    "Fir,3500-4200,Poor,low,no,studio,\n"
    "Oak,4500,fair,medium,Yes,loft,Ask about pets\n"
    "Yew,3100,fair to good,low,no,house,\n"
)
GAPS = "Model,Memory,Flash,Pen\nA,8,,yes\nB,16,512,\nC,8,-,\nD,4,?,yes\nE,12,256,yes\n"
RETURNS = [[0.012, 0.031], [0.008, -0.022], [-0.003, 0.04]]


def cells(project, name):
    return [project.cell_text(row, project.column_of[name]) for row in project.real_rows]


def offered(project):
    return [project.names[row] for row in project.on_offer]


def test_an_ordinary_table_comes_in_whole(read, tmp_path):
    project, notes = read(FLATS, less_is_better="rent")
    assert cells(project, "Rent (EUR)") == ["3900", "3500 to 4200", "4500", "3100"]
    assert cells(project, "Comfort") == ["good", "Poor", "fair", "fair to good"]
    assert project.attributes[3].levels == {"no": 0, "yes": 1}
    assert project.notes["Remarks"] == {"Elm": "Top floor", "Oak": "Ask about pets"}
    assert [each.name for each in project.attributes if each.default_direction] == ["Noise", "Lift"]
    assert (project.job, project.left_out) == ("choose", ())
    assert 'Check "Style": the words have no order' in notes
    qcoe.save(project, tmp_path / "flats.qcoe")
    assert qcoe.load(tmp_path / "flats.qcoe") == project


@pytest.mark.parametrize(
    "levels",
    [
        "style=studio<loft<house",
        ["Style = house > loft > studio"],
        {"style": ["studio", "loft", "house"]},
    ],
)
def test_other_words_take_the_order_that_is_given(read, levels):
    project, _ = read(FLATS, levels=levels, more_is_better="lift")
    assert project.points[:4, project.column_of["Style"]].tolist() == [2, 1, 2, 3]
    assert not project.attributes[3].default_direction


def test_a_table_of_words_alone_is_read(read):
    project, _ = read("Plan,Reach,Ease\nSmall,VG,no\nMedium,P,yes\nLarge,F,yes\n")
    assert project.names[:3] == ("Small", "Medium", "Large")
    assert project.points[:3].tolist() == [[3, 0], [1, 1], [2, 1]]


def test_words_are_never_the_value_and_seasons_are_no_range(read):
    project, _ = read("name,x,Value,Season\nA,1,high,2020-21\nB,2,low,2021-22\n")
    assert project.attribute_names == ("x", "Value")


def test_a_flag_on_some_rows_costs_no_row(read):
    text = "name,x,Seen,Floor,Phone\nA,1,x,2nd,555-1234\nB,2,,1st,555-2345\nC,3,x,3rd,555-3456\n"
    project, _ = read(text)
    assert (len(project.on_offer), list(project.notes)) == (3, ["Seen", "Floor", "Phone"])
    assert cells(read(text, missing="zero")[0], "Seen") == ["x", "no", "x"]


def test_a_range_shares_its_columns_mark_and_unit_and_can_bound_a_value(read):
    text = "name;x;v\nA;1,5 kg;7\nB;1,250-2 kg;5 to 6\nC;≥ 3 kg;4\n"
    project, _ = read(text, value="v", upper="v")
    assert cells(project, "x") == ["1.5", "1.25 to 2", "at least 3"]
    assert (project.lower.tolist(), project.upper.tolist()) == ([7, 5, 4], [7, 6, 4])


@pytest.mark.parametrize(
    ("heading", "ranks"), [("Rank", "2nd 1st 3rd"), ("Place", "#2 #1 #3"), ("Jury", "2nd 1st 3rd")]
)
def test_places_in_words_are_ranks(read, heading, ranks):
    rows = (f"{name},{x},{r}" for name, x, r in zip("ABC", "574", ranks.split(), strict=True))
    project, _ = read("\n".join([f"name,x,{heading}", *rows]))
    assert [(p.better, p.worse) for p in standard.pairs(project)] == [("B", "A"), ("A", "C")]


def test_losing_most_rows_must_be_asked_for(read):
    with pytest.raises(InputError, match=r"4 of 5 rows would be left out.*--missing zero"):
        read(GAPS, attributes="Memory,Flash,Pen")
    project, _ = read(GAPS + "F,2,128,no\n", missing="leave", attributes="Memory,Flash,Pen")
    assert offered(project) == ["E", "F"]
    assert [(each.name, each.reason) for each in project.left_out][:2] == [
        ("A", 'no number for "Flash"'),
        ("B", 'no number for "Pen"'),
    ]


def test_gaps_may_mean_none_or_be_unknown(read):
    project, _ = read(GAPS, missing="zero")
    assert cells(project, "Flash") == ["0", "512", "0", "unknown", "256"]
    assert cells(project, "Pen") == ["yes", "no", "no", "yes", "yes"]
    project, _ = read(GAPS, missing="unknown", attributes="Memory,Flash")
    assert cells(project, "Flash") == ["unknown", "512", "unknown", "unknown", "256"]
    assert len(qcoe.solve(project).values) == 7


def test_a_pasted_table_keeps_its_gaps_and_guesses_that_less_rent_is_better():
    project = import_text(FLATS.replace("4500", "")).project
    assert cells(project, "Rent (EUR)")[2] == "unknown"
    assert directions_of(project)["Rent (EUR)"] is Direction.LESS
    assert project.attributes[0].default_direction


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({"require": "rent<=4000"}, ["Elm", "Fir", "Yew"]),
        ({"require": "rent < 3500"}, ["Yew"]),
        ({"require": ["comfort at least fair", "lift=yes"]}, ["Elm", "Oak"]),
        ({"require": "comfort>=fair, noise is at most medium"}, ["Oak", "Yew"]),
        ({"exclude": "elm,Oak"}, ["Fir", "Yew"]),
    ],
)
def test_rows_that_are_not_on_offer_stay_and_change_no_value(read, options, names):
    project, _ = read(FLATS, **options)
    assert offered(project) == names
    assert (project.points[-2:] == read(FLATS)[0].points[-2:]).all()


def test_an_ideal_level_makes_an_attribute_best_in_the_middle(read):
    project, _ = read("name,size\nA,2\nB,5\nC,11\n", ideal="size=5")
    assert qcoe.solve(project).values[:3] == pytest.approx([50, 100, 0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"require": "rant<4"}, '--require: there is no attribute "rant"'),
        ({"require": "rent 4000"}, "is not a must-have"),
        ({"require": "rent<="}, "names no level"),
        ({"require": "comfort>=god"}, 'Did you mean "good"'),
        ({"exclude": "Elms"}, '--exclude: "Elms" is not an alternative'),
        ({"levels": "style=loft<house"}, 'row 3, column "Style": "studio" is not one of'),
        ({"levels": "style=loft<Loft"}, "not an order of words"),
        ({"levels": "loft<house"}, "cannot be read"),
        ({"attributes": "style"}, "give their order, as in --levels"),
        ({"ideal": "rent=mid"}, "ideal level.*not a number"),
        ({"non_monotone": "rent"}, "--ideal"),
        ({"missing": "skip"}, "--missing"),
        ({"strict": True}, "Give --pairs too"),
        ({"scenarios": True}, "scenarios need amounts"),
    ],
)
def test_options_that_cannot_be_met_are_refused(read, options, message):
    with pytest.raises(InputError, match=message):
        read(FLATS, **options)


@pytest.mark.parametrize(
    "text",
    [
        ",Oak,Elm\n2021-01-31,0.012,0.031\n2021-02-28,0.008,-0.022\n2021-03-31,-0.003,0.04\n",
        "Scenario,Oak,Elm\nBoom,0.012,0.031\nSlump,0.008,-0.022\nCalm,-0.003,0.04\n",
        "Fund,Jan,Feb,Mar\nOak,0.012,0.008,-0.003\nElm,0.031,-0.022,0.04\n",
    ],
)
def test_scenarios_lie_either_way_and_start_at_the_worst_outcome(read, text):
    project, _ = read(text, scenarios=True)
    assert (offered(project), project.job) == (["Oak", "Elm"], "allocate")
    assert project.points[:2].T.tolist() == RETURNS
    assert qcoe.solve(project).values[:2] == pytest.approx([-0.003, -0.022])


def test_scenarios_of_costs_start_at_the_highest(read):
    project, _ = read("Plan,Jan,Feb,Mar\nA,4,9,5\nB,7,6,7\n", scenarios=True, quasiconvex=True)
    assert qcoe.solve(project).values[:2] == pytest.approx([9, 7])


def test_a_few_extreme_numbers_are_pointed_out(read):
    rows = "name,x,value\n" + "".join(f"r{n},{n % 4 + 1},{10 + n}\n" for n in range(9))
    assert "Check" not in read(rows + "z,5,30\n")[1]
    assert (
        'Check the values of "z" (900), where the others run from 10 to 18'
        in read(rows + "z,5,900\n")[1]
    )
    assert 'Check "x" of "z" (-999)' in read(rows + "z,-999,12\n")[1]


def test_points_take_words(read, write):
    project, _ = read(FLATS, attributes="comfort,lift,rent")
    path = write("lift,Rent (EUR),comfort\nYes,3000,fair\nno,4000,good\n", "points.csv")
    assert read_points(path, project).tolist() == [[2, 1, 3000], [3, 0, 4000]]
    assert points_from_text("fair\tyes\t3000", project).tolist() == [[2, 1, 3000]]
    with pytest.raises(InputError, match="not one of the column's levels"):
        read_points(write("lift,rent (eur),comfort\nmaybe,1,fair\n", "points.csv"), project)
