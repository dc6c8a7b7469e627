"""Tables on the command line."""

import json

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.cli import main
from tests.support.cases import assert_agrees, shared_file

TABLE = "site;output;rent;size\nA;10;1,5;80\nB;12;2;n/a\nC;7;1;60\nD;9;2;70\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sites.csv").write_text(TABLE)
    return lambda *arguments: (main(arguments), *capsys.readouterr())


@pytest.mark.parametrize("name", ["real-firms", "real-firms-step"])
def test_the_real_reference_cases_agree(run, name):
    case = json.loads(shared_file(f"reference/{name}.json").read_text(encoding="utf-8"))
    status, out, _ = run(
        "solve", str(shared_file(case["table"])), *case["options"], "--format=json"
    )
    assert status == 0
    assert_agrees([row["value"] for row in json.loads(out)["alternatives"]], case["values"])


def test_what_was_assumed_goes_to_standard_error(run):
    status, out, err = run("solve", "sites.csv", "--less-is-better", "rent", "--format=json")
    assert (status, [row["name"] for row in json.loads(out)["alternatives"]]) == (0, list("ACD"))
    for words in ('"output" (a guess', 'less is better: "rent"', '"B" (row 3)', "No steepest"):
        assert words in err


def test_an_imported_project_solves_as_its_table_does(run):
    options = ["--attributes", "size", "--attributes", "rent", "--lipschitz", "2,5"]
    assert run("import", "sites.csv", *options, "-o", "sites.qcoe")[0] == 0
    project = qcoe.load("sites.qcoe")
    assert project.attribute_names == ("size", "rent")
    assert project.constraints[-1].settings == {"constant": 2.5}
    assert run("solve", "sites.qcoe")[1] == run("solve", "sites.csv", *options)[1] != ""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve sites.csv --value outptu", 'sites.csv: --value: there is no column "outptu"'),
        ("solve sites.csv --lipschitz steep", '--lipschitz: "steep" is not a number'),
        ("solve sites.csv --lipschitz=-1", "cannot be a steepest change"),
        ("solve sites.csv --pairs none.csv", "none.csv: there is no such file"),
        ("solve sites.csv --with sites.csv", "several tables"),
        ("import sites.csv -o sites.csv", "not the name of a project"),
        ("fit sites.csv -o sites.csv", "not the name of a project"),
        ("plan sites.csv --budget 9 --prices rent=1,size=1 -o sites.csv", "not the name of a"),
        ("conflicts sites.csv --apply 1 -o sites.csv", "not the name of a project"),
        ("export sites.csv -o . --pairs-template", "would replace this file"),
        ("export sites.csv -o sites.doc", "End the name with .xml"),
    ],
)
def test_bad_input_has_status_2_and_harms_no_file(run, tmp_path, arguments, message):
    status, out, err = run(*arguments.split())
    assert (status, out) == (2, "")
    assert message in err
    assert (tmp_path / "sites.csv").read_text() == TABLE


def test_an_export_never_replaces_the_file_that_it_was_read_from(run, tmp_path):
    assert run("export", "sites.csv", "-o", "sites.xml")[0] == 0
    before = (tmp_path / "sites.xml").read_bytes()
    assert run("export", "sites.xml", "--ignore", "rent", "-o", "sites.xml")[0] == 2
    assert (tmp_path / "sites.xml").read_bytes() == before


def test_nothing_replaces_a_file_that_was_read_from_its_folder(run, tmp_path):
    assert run("report", ".", "-o", "sites.csv")[0] == 2
    assert (tmp_path / "sites.csv").read_text() == TABLE
    assert run("export", "sites.csv", "-o", "sites.xml")[0] == 0
    assert run("export", ".", "-o", "sites.xml")[0] == 2


@pytest.mark.parametrize("command", ["import", "fit"])
def test_a_project_that_is_replaced_is_kept_as_a_copy(run, tmp_path, command):
    versions = []
    for steepness in "1223":
        status, _, err = run(command, "sites.csv", "--lipschitz", steepness, "-o", "p.qcoe")
        assert status == 0
        versions.append((tmp_path / "p.qcoe").read_bytes())
    assert "Kept the earlier p.qcoe as p.old2.qcoe." in err
    assert run(command, "p.qcoe", "--lipschitz", "4", "-o", "p.qcoe")[0] == 0
    assert [path.read_bytes() for path in sorted(tmp_path.glob("p.old*"))] == versions[:2]


@pytest.mark.parametrize("saved_as", ["cp1250", "utf-8"])
def test_the_encoding_and_decimal_mark_reach_points_and_pairs(run, tmp_path, saved_as):
    table = "name,výše ř,value\nČech,1000,1\nŘez,2000,2\n"
    (tmp_path / "t.csv").write_text(table, "utf-8")
    (tmp_path / "pairs.csv").write_text("better,worse\nČech,Řez\n", saved_as)
    (tmp_path / "points.csv").write_text("výše ř;z\n1.500;0\n", saved_as)
    assert run("import", "t.csv", "-o", "t.qcoe")[0] == 0
    flags = "--pairs pairs.csv --at points.csv --encoding cp1250 --decimal comma --format json"
    assert json.loads(run("eval", "t.qcoe", *flags.split())[1])["values"] == [2]


@pytest.mark.qt
def test_the_window_is_told_which_files_it_must_not_replace(run, monkeypatch):
    calls = []
    monkeypatch.setattr("qcoe_desktop.gui.app.run", lambda *given: calls.append(given) or 0)
    assert run("open", "sites.csv", "--value", "output")[0] == 0
    assert calls[0][1:] == (None, None, ["sites.csv"])


@pytest.fixture
def people(run, tmp_path):
    (tmp_path / "pairs.csv").write_text("who,better,worse\nfinance,C,A\nsales,A,C\n")
    assert run("import", "sites.csv", "--pairs", "pairs.csv", "-o", "p.qcoe")[0] == 0
    return tmp_path / "p.qcoe"


def test_a_command_can_take_one_persons_answers(run, people):
    def value_of_c(person):
        out = run("solve", "p.qcoe", "--by", person, "--format=json")[1]
        return json.loads(out)["alternatives"][1]["value"]

    assert (value_of_c("finance"), value_of_c("sales")) == (10, 7)
    assert 'Did you mean "sales"' in run("solve", "p.qcoe", "--by", "sale")[2]


def test_one_persons_view_is_never_saved_over_everybodys(run, people):
    before = people.read_bytes()
    status, _, err = run("fit", "p.qcoe", "--by", "sales", "-o", "p.qcoe")
    assert (status, people.read_bytes()) == (2, before)
    assert 'drop the answers of all but "sales"' in err


def test_a_project_takes_must_haves_and_a_job(run, people):
    options = ["--require", "size>=70", "--exclude", "D", "--job", "allocate"]
    assert run("import", "p.qcoe", *options, "-o", "q.qcoe")[0] == 0
    project = qcoe.load("q.qcoe")
    assert (project.on_offer.tolist(), project.job) == ([0], "allocate")


@pytest.mark.parametrize("command", ["import -o p.qcoe", "export -o p.xml", "advise", "solve"])
def test_every_command_names_a_circle(run, tmp_path, command):
    (tmp_path / "t.csv").write_text("name,x,y\nA,1,9\nB,7,7\nC,9,1\n")
    (tmp_path / "pairs.csv").write_text("better,worse\nA,B\nB,C\nC,A\n")
    err = run(*command.split(), "t.csv", "--pairs", "pairs.csv", "--strict")[2]
    assert err.count("contradict each other") == 1
