"""Each kind of layout in other words and places, and tables that only look like one."""

from dataclasses import replace

import pytest

from qcoe_desktop import InputError
from qcoe_desktop.tables.layout.finding import find_table
from qcoe_desktop.tables.layout.roles import assign_roles
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.reading import grid_from_text
from qcoe_desktop.tables.table import ATTRIBUTE_ROLES, Role

HEAD, ASH, REST = "van,a1,a2,a3/", "Ash,52,880,7.5/", "Elm,47,610,6/Oak,60,990,9/Yew,41,720,8/"
ROWS = ASH + REST
VANS, THREE = "Ash Elm Oak Yew", "a1 a2 a3"


def reading(text, options):
    table = find_table(grid_from_text(text.replace("/", "\n"), options), options)
    return table, assign_roles(table, options)


def read(text, **options):
    """The names, the attributes with "-" before those of less, and the doubts that stop."""
    table, roles = reading(text, TableOptions(**options))
    names = table.columns[roles.having(Role.NAME)[0]].cells
    attributes = [
        "-" * (roles.of[c] is Role.LESS) + table.columns[c].name
        for c in roles.having(*ATTRIBUTE_ROLES)
    ]
    return " ".join(names), " ".join(attributes), [d.kind for d in roles.doubts if d.stops]


def with_column(headings, *cells):
    rows = zip(ROWS.split("/"), cells, strict=False)
    return f"{HEAD[:-1]},{headings}/" + "/".join(f"{row},{cell}" for row, cell in rows)


@pytest.mark.parametrize(
    "text",
    [
        HEAD + ",1,-1,1/" + ROWS,
        HEAD + ASH + "Suunta,+1,-1,+1/" + REST,
        ",1,-1,1/" + HEAD + ROWS,
        HEAD + ROWS + "/w,0.2,0.5,0.3/kind,1,-1,1",
        HEAD + "kind,B,NB,B/" + ROWS,
        HEAD + ROWS + "Jenis,B,C,B",
        ",b,nb,b,why/w,.2,.5,.3,no/van,a1,a2,a3,seen/" + ROWS.replace("/", ",checked/"),
        HEAD + "Art,Nutzen,Kosten,Nutzen/" + ROWS,
        HEAD + ",Higher the better,Lower the better,Higher the better/" + ROWS,
        ",Benefit,Non Beneficial,Benefit/Painot,20%,50%,30%//" + HEAD + ROWS,
        "Gewicht,3,5,2/Typ,1,-1,1/" + HEAD + ROWS,
    ],
)
def test_a_row_gives_the_directions(text):
    assert read(text) == (VANS, "a1 -a2 a3", [])


@pytest.mark.parametrize(
    ("headings", "less"),
    [
        ("a ↑,b ↓,c", "b"),
        ("a [benefit],b [cost],c", "b"),
        ("a (+),b (-),c (+)", "b"),
        ("a_max,b_min,c_max", "b"),
        ("a,b 【lower is better】,c", "b"),
        ("a（max）,b（min）,c", "b"),
        ("a,b - lower is better,c", "b"),
        ("a,battery (min),c", ""),
        ("a,profit (loss),c (-)", ""),
        ("max speed,min height,c", ""),
    ],
)
def test_headings_give_directions_only_where_they_are_clear(headings, less):
    table, roles = reading(f"van,{headings}/{ROWS}", TableOptions())
    assert "".join(table.columns[c].name[0] for c in roles.having(Role.LESS)) == less
    assert not any(doubt.stops for doubt in roles.doubts)


@pytest.mark.parametrize(
    "text",
    [
        HEAD + ASH + "Painot,0.2,0.5,0.3/" + REST,
        HEAD + ROWS + "Bobot,3,5,4",
        HEAD + "Importance,3,5,4/" + ROWS,
        HEAD + ROWS + ",20,50,30",
        HEAD + "Share,33%,33%,33%/" + ROWS,
        HEAD + ROWS + "Jakaja,100.97,1626.35,15.40",
        HEAD + ROWS + "Yht,200,3200,30.5",
        HEAD + ROWS + "A+,60,610,9/A-,41,990,6",
        HEAD + ROWS + "Mejor,60,610,9/Peor,41,990,6",
        HEAD + ROWS + "Ka,50,800,7.63/Hajonta,8.04,168.33,1.25",
        HEAD + ROWS + "Ideal best,0.3,0.1,0.2/Ideal worst,0.2,0.4,0.1",
        HEAD + "Kaikki,200,3200,30.5/" + ROWS,
        HEAD + ROWS + "Lesart,klein bis gross,billig bis teuer,leise bis laut",
        HEAD + ROWS + "How,1 = poor,5 = best,1 = poor/Weights,1,2,3",
        HEAD + ROWS + "Guide,Hard-Easy,Hard-Easy,Hard-Easy",
        HEAD + ROWS + "Limits,0-100,0-1000,1-10",
        HEAD + ROWS + HEAD + "Ash,.5,.5,.4/Elm,.4,.3,.3/Oak,.6,.6,.5/Yew,.4,.4,.5",
        HEAD + ROWS + "/Ash,.5,.5,.4/Elm,.4,.3,.3/Oak,.6,.6,.5/Yew,.4,.4,.5",
        HEAD + ROWS + "x,n1,n2,n3/Ash,.5,.5,.4/Elm,.4,.3,.3/Oak,.6,.6,.5/Yew,.4,.4,.5",
        HEAD + ROWS + "/Schritt 2/" + HEAD + "r1,.5,.5,.4/r2,.4,.3,.3/r3,.6,.6,.5/r4,.4,.4,.5",
        "crit,a1,a2,a3/weight,2,5,3//" + HEAD + ROWS,
        "Paino,2,5,3/" + HEAD + ROWS,
        with_column("Yht", 939.5, 663, 1059, 769),
        with_column("Mittel,Platz", "313.17,2", "221,4", "353,1", "256.33,3"),
        with_column("Pisteet,Sija", "452.65,2", "316.2,4", "509.7,1", "370.6,3") + "/w,.2,.5,.3",
        with_column("S+,S-,Pi", ".1,.3,.75", ".4,.1,.2", ".05,.45,.9", ".3,.2,.4"),
        "van,Place,Total,a1,a2,a3/Ash,2,939.5,52,880,7.5/Elm,4,663,47,610,6/Oak,1,1059,60,990,9"
        "/Yew,3,769,41,,8",
        with_column("Final position", 2, 1, 4, 3),
        with_column(",a1,a2", ",.5,.5", ",.4,.3", ",.6,.6", ",.4,.4"),
        with_column(",crit,w", ",a1,.2", ",a2,.5", ",a3,.3", ",,"),
        ",a1,a2,a3,/Paino,2,5,3,/van,,,,Sum/" + with_column("", 4526.5, 3162, 5097, 3706)[14:],
        "Kriterium,Gewicht,Ash,Elm,Oak,Yew/a1,20,52,47,60,41/a2,50,880,610,990,720/a3,30,7.5,6,9,8",
    ],
)
def test_workings_are_left_out_and_listed(text):
    assert read(text) == (VANS, THREE, [])
    table, roles = reading(text, TableOptions())
    assert roles.left_out(table)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (HEAD + ROWS + "Star,70,999,9.5", VANS + " Star"),
        (HEAD + ROWS + "Total,70,999,9.5", VANS + " Total"),
        (HEAD + ROWS + "Best,50,700,7", VANS + " Best"),
        (HEAD + ROWS + "Weight Watchers,50,700,7", VANS + " Weight Watchers"),
        (HEAD + ASH + HEAD + REST, VANS),
        (
            HEAD + "North/" + ROWS + "/South/" + HEAD + "Fir,50,700,7/Box,44,650,8",
            VANS + " Fir Box",
        ),
        (HEAD + "A,.2,.5,.3/B,.1,.1,.8/C,.6,.2,.2/D,.3,.3,.4", "A B C D"),
        (HEAD + "A,1,0,-1/B,0,1,1/C,-1,1,0/D,1,-1,1", "A B C D"),
        (HEAD + "A,3,4,2/B,5,2,4/C,4,5,3/D,1,1,1", "A B C D"),
        (HEAD + "A,3,4,2/B,5,2,4/C,4,5,3/D,5,5,4", "A B C D"),
        (HEAD + "A,1,2,1/B,2,1,3/C,3,3,4", "A B C"),
        (HEAD + "A,10,60,3/B,30,80,5/C,20,70,4", "A B C"),
        (HEAD + "A,45,20,50/B,30,25,20/C,40,35,25", "A B C"),
        ("Criteria,C1,C2,C3/A1,250,16,3/A2,200,32,4/A3,300,8,5", "A1 A2 A3"),
        ("asset,weight,yield,size/A,.5,.03,900/B,.3,.05,400/C,.2,.04,700", "A B C"),
        ("date,price,guests/2025-05-03,900,80/2025-06-07,1200,95", "2025-05-03 2025-06-07"),
    ],
)
def test_real_alternatives_that_look_like_workings_stay(text, names):
    found, attributes, stops = read(text)
    assert (found, stops) == (names, [])
    assert len(attributes.split()) == text.split("/")[0].count(",")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (HEAD + ROWS + "Deluxe,60,990,9", "row"),
        (HEAD + "A1,520,880,3/A2,470,610,6/A3,600,990,9/Paino,2,5,4", "row"),
        ("van,a (min),b,c/" + ROWS, "direction"),
        ("Criteria,Ash,Elm,Oak/Look,3,4,2/Feel,5,1,4/Fit,2,2,5", "orientation"),
        (",Ash,Elm,Oak/Hinta,900,1200,1100/Muisti,8,16,12/Akku,55,70,48", "orientation"),
        (",Bonds,Shares/Jan 2021,0.1,2.5/Feb 2021,0.2,-1.5/Mar 2021,0.1,0.7", "orientation"),
        ("Year,Bonds,Shares/2019,3,12/2020,4,-8/2021,2,15", "orientation"),
        ("Scenario,Bonds,Shares/Boom,3,12/Flat,4,2/Slump,5,-9", "orientation"),
    ],
)
def test_a_doubt_stops_the_reading_and_each_answer_settles_it(text, kind):
    (doubt,) = reading(text, TableOptions())[1].doubts
    assert (doubt.kind, doubt.stops) == (kind, True)
    results = []
    for answer in doubt.answers:
        table, roles = reading(text, replace(TableOptions(), **answer.options))
        assert not roles.doubts
        results.append((list(table.rows), table.transposed, roles.of))
    assert results[0] != results[1]


def test_a_turned_table_has_its_directions_and_an_option_may_show_the_way_round():
    text = ",Type,Ash,Elm/Look,max,3,4/Wear,min,5,1/Fit,max,2,5"
    assert read(text, transpose=True) == ("Ash Elm", "Look -Wear Fit", [])
    text = "Criteria,Ash,Elm/Look,3,4/Wear,5,1"
    assert read(text, less_is_better="Wear") == ("Ash Elm", "Look -Wear", [])


@pytest.mark.parametrize(
    ("head", "attributes"),
    [
        ("dmu,(I)a,(O)b,(O)c", "-(I)a (O)b (O)c"),
        ("dmu,in_a,out_b,out_c", "-in_a out_b out_c"),
        (",Inputs,Outputs,/dmu,a,b,c", "-a b c"),
        ("dmu,a,b,c/,I,O,O", "-a b c"),
        ("dmu,Input 1,Input 2,Output 1", "Input 1 Input 2"),
        ("gas,I2,O2,O3", "I2 O2 O3"),
    ],
)
def test_inputs_and_outputs(head, attributes):
    assert read(f"{head}/{ROWS}") == (VANS, attributes, [])


def test_a_printed_frame_may_be_sorted_and_have_a_footer():
    assert read("    a   b/7   1   5/2   3   4/11  6   2//[3 rows x 2 columns]")[:2] == (
        "7 2 11",
        "a b",
    )


@pytest.mark.parametrize("units", [",(min),[-],[-]/", ",min,-,min/"])
def test_a_row_of_units_gives_no_directions(units):
    assert read(HEAD + units + ROWS) == (VANS, THREE, [])


def test_the_options_overrule_the_rules():
    text = HEAD + ROWS + "Sum,200,3200,30.5"
    assert read(text, keep_rows="sum", drop_rows="Elm,row 4")[0] == "Ash Yew Sum"
    assert read(with_column("Sum", 939.5, 663, 1059, 769), more_is_better="Sum")[1].endswith("Sum")
    with pytest.raises(InputError, match=r'there is no row "Elms".*"Elm"'):
        read(text, drop_rows="Elms")
