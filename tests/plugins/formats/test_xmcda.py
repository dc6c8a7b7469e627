import zipfile
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import InputError, PluginError, Registry
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Direction, Pair
from qcoe_desktop.plugin import hookimpl
from qcoe_desktop.tables import FileFormat
from qcoe_desktop.tables.formats import export_project
from qcoe_desktop.tables.importing import TableOptions, import_project
from tests.support.cases import shared_file
from tests.support.stated import directions_of


def document(body):
    return f'<x:XMCDA xmlns:x="http://www.decision-deck.org/2012/XMCDA-2.2.1">{body}</x:XMCDA>'


def value(content):
    inner = content if isinstance(content, str) else f"<real>{content}</real>"
    return "" if content is None else f"<value>{inner}</value>"


def performances(**rows):
    return "<performanceTable>{}</performanceTable>".format(
        "".join(
            f"<alternativePerformances><alternativeID>{key}</alternativeID>"
            + "".join(
                f"<performance><criterionID>{name}</criterionID>{value(level)}</performance>"
                for name, level in row.items()
            )
            + "</alternativePerformances>"
            for key, row in rows.items()
        )
    )


def values(concept, **numbers):
    items = "".join(
        f"<alternativeValue><alternativeID>{key}</alternativeID>{value(number)}</alternativeValue>"
        for key, number in numbers.items()
    )
    return f'<alternativesValues mcdaConcept="{concept}">{items}</alternativesValues>'


def comparisons(concept, **degrees):
    items = "".join(
        f"<pair><initial><alternativeID>{a}</alternativeID></initial>"
        f"<terminal><alternativeID>{b}</alternativeID></terminal>{value(degree)}</pair>"
        for (a, b), degree in degrees.items()
    )
    return (
        f'<alternativesComparisons mcdaConcept="{concept}"><pairs>{items}</pairs>'
        "</alternativesComparisons>"
    )


TIE = Pair("a", "b", "equal")
TABLE = performances(a={"x": 1, "y": 5}, b={"y": 4, "x": 2}, c={"x": 3, "y": 3})


@pytest.fixture
def read(tmp_path):
    """Imports a folder with one file for each body."""

    def read(*bodies, **options):
        for index, body in enumerate(bodies):
            content = body if isinstance(body, bytes) else document(body).encode()
            (tmp_path / f"part{index}.xml").write_bytes(content)
        imported = import_project(tmp_path, TableOptions(**options))
        return imported.project, "\n".join(imported.notes)

    return read


def test_cells_are_keyed_on_identifiers_and_idle_or_incomplete_rows_are_listed(read):
    half = "<rational><numerator>1</numerator><denominator>2</denominator></rational>"
    more = performances(d={"x": half, "y": 1}, e={"x": "<NA/>", "y": 1}, f={"x": 1, "y": 1})
    idle = '<alternatives><alternative id="f"><active>false</active></alternative></alternatives>'
    project, notes = read(TABLE, more + idle)
    assert project.points[project.on_offer].tolist() == [[1, 5], [2, 4], [3, 3], [0.5, 1]]
    assert 'fictive alternative: "f"' in notes
    assert 'no number for "x": "e"' in notes


@pytest.mark.parametrize("concept", ["alternativesRanks", "positions", ""])
def test_ranks_are_never_bounds(read, concept):
    project, _ = read(TABLE, values(concept, a=2, b=1, c=2))
    assert np.isinf(project.lower[project.on_offer]).all()
    assert standard.pairs(project) == [Pair("b", "a", "strict"), Pair("a", "c", "equal")]


def test_small_whole_scores_are_values_on_request_and_no_longer_ranks(read):
    project, _ = read(TABLE, values("", a=2, b=1, c=2), value="values")
    assert (project.lower.tolist(), standard.pairs(project)) == ([2, 1, 2], [])


def test_scores_drive_the_envelope_of_either_shape(read):
    parts = TABLE, values("overall", a=0.5, c=-0.25)
    assert read(*parts)[0].lower.tolist() == [0.5, -np.inf, -0.25]
    assert read(*parts, quasiconvex=True)[0].upper.tolist() == [0.5, np.inf, -0.25]


@pytest.mark.parametrize(
    ("block", "pairs"),
    [
        (comparisons("", ab=None), [Pair("a", "b")]),
        (comparisons("indifference", ab=None), [TIE]),
        (comparisons("greater or equal", ab=None), [Pair("a", "b")]),
        (comparisons("better_or_equal", ab=None), [Pair("a", "b")]),
        (comparisons("preferredOrIndifferent", ab=None), [Pair("a", "b")]),
        (comparisons("notPreferred", ab=None), []),
        (comparisons("not comparable", ab=None), []),
        (comparisons("atMostAsGoodAs", ab=None), [Pair("b", "a")]),
        (comparisons("worse than", ab=None), [Pair("b", "a")]),
        (comparisons("strictly less preferred", ab=None), [Pair("b", "a", "strict")]),
        (comparisons("is_dominated_by", ab=None), [Pair("b", "a")]),
        (comparisons("less or equal", ab=None), [Pair("b", "a")]),
        (comparisons("", ab="<label>leq</label>"), [Pair("b", "a")]),
        (comparisons("noWorseThan", ab=None), [Pair("a", "b")]),
        (comparisons("atLeastAsGoodAs", ab=None), [Pair("a", "b")]),
        (comparisons("", ab="<NA/>"), [Pair("a", "b")]),
        (comparisons("", ab=1, bc="<NA/>"), [Pair("a", "b")]),
        (comparisons("", ab=3, bc=0.2), []),
        (comparisons("", ab=None).replace("<pairs", '<pairs name="indifference"'), [TIE]),
        (comparisons("", ab=None).replace("<initial>", "<initial><alternativesSet/>"), []),
        (comparisons("", aa=1, ab=1, ba=0, bc=0), [Pair("a", "b")]),
        (comparisons("", ab=0.8, ba=0.4), []),
        (comparisons("possibleRelation", ab=None), []),
        (comparisons("", ab="<label>veto</label>"), []),
    ],
)
def test_a_listed_pair_is_not_always_a_preference(read, block, pairs):
    project, notes = read(TABLE, block)
    assert standard.pairs(project) == pairs
    assert "--comparisons" in notes


def test_a_table_of_fictive_alternatives_is_left_out(read):
    profiles = performances(p={"x": 9, "y": 9}).replace("Table>", 'Table mcdaConcept="FICTIVE">', 1)
    project, notes = read(TABLE, profiles)
    assert "p" not in project.names
    assert 'fictive alternative: "p"' in notes


def test_two_values_for_one_alternative_are_refused(read):
    with pytest.raises(InputError, match='"a": one list gives it two values'):
        read(TABLE, values("overall", a=0.5, b=0.2).replace(">b<", ">a<"))


def test_the_user_settles_what_pairs_mean(read):
    graded = comparisons("", ab=0.8, ba=0.4)
    assert standard.pairs(read(TABLE, graded, comparisons="use")[0]) == [Pair("a", "b")]
    assert standard.pairs(read(TABLE, comparisons("", ab=1), comparisons="ignore")[0]) == []


@pytest.mark.parametrize("encoding", ["utf-16", "cp1251", "gbk"])
def test_a_declared_encoding_is_obeyed(read, encoding):
    names = '<alternatives><alternative id="a" name="Омск"/></alternatives>'
    text = f'<?xml version="1.0" encoding="{encoding}"?>{document(TABLE + names)}'
    assert read(text.encode(encoding))[0].names[0] == "Омск"


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (b"\n<xmcda>\n<a></b>", r"part1.xml: line 3, column \d+: the XML is malformed"),
        (b"", "part1.xml: the file is empty"),
        (performances(a={"x": 9}), 'alternative "a", criterion "x": there are two different'),
        (performances(d={"x": "<interval/>", "y": 1}), r'\("d"\), column "x": "<interval>" is not'),
        (comparisons("", az=1), '"z", which the performance table lacks'),
    ],
)
def test_a_bad_set_is_refused_with_its_place(read, second, message):
    with pytest.raises(InputError, match=message):
        read(TABLE, second)


def test_a_zip_and_a_file_of_pairs_are_read_like_a_folder(read, tmp_path):
    project, _ = read(TABLE, comparisons("", ca=0.01))
    parts = sorted(tmp_path.iterdir())
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        archive.writestr("readme.txt", "1,2")
        for part in parts:
            archive.write(part, part.name)
    for other in (
        import_project(tmp_path / "set.zip"),
        import_project(parts[0], TableOptions(pairs=parts[1])),
    ):
        assert other.project.to_dict()["alternatives"] == project.to_dict()["alternatives"]
        assert standard.pairs(other.project) == [Pair("c", "a")]


@pytest.mark.parametrize("shape", ["quasiconcave", "quasiconvex"])
def test_an_export_reads_back_exactly_and_says_what_it_lacks(tmp_path, shape):
    names = ("<A & B>", "北京", "C")
    project = qcoe.Project(
        tuple(map(qcoe.Attribute, ("rank", "name", "heat"))),
        names,
        np.array([[0.1 + 0.2, 1e-30, 3], [2, 1 / 3, 4], [5, 6, 7]]),
        lower=np.array([1, -np.inf, 2]),
        upper=np.array([3, 2, np.inf]),
        shape=shape,
        title="Sites",
    )
    ways = {"rank": Direction.MORE, "name": Direction.LESS, "heat": Direction.FREE}
    pairs = [Pair(*names[:2]), Pair(*names[1:], "strict"), Pair(*names[::2], "equal")]
    project = standard.with_pairs(standard.with_directions(project, ways), pairs)
    notes = export_project(standard.with_lipschitz(project, 3), tmp_path / "out.XML")
    back = import_project(tmp_path / "out.XML", TableOptions(scale="none")).project
    # The identifiers come back as notes, and the job is a guess.
    assert replace(back, value_name="", notes={}, job=None).to_dict() == project.to_dict()
    assert 'the assumption "lipschitz"' in notes[0]


def test_a_format_that_raises_is_blamed(tmp_path):
    class Broken(FileFormat):
        name = title = "broken"

        def recognises(self, file):
            return file.name.endswith(".bad")

        @hookimpl
        def qcoe_file_formats(self):
            return [self]

    (tmp_path / "a.bad").write_text("1")
    with pytest.raises(PluginError, match='"broken" failed'):
        import_project(tmp_path / "a.bad", registry=Registry([Broken()]))


def real(*names):
    return import_project([shared_file(f"data/{name}") for name in names]).project


def less_is_better(project):
    return {name for name, way in directions_of(project).items() if way is Direction.LESS}


def test_the_real_sets_of_version_2():
    flows = real("xmcda2_six_cars/SixRealCars - Promethee net flows.xml")
    assert flows.lower.tolist() == [0.1571, -0.3406, 0.3025, -0.1557, 0.1226, -0.0858]
    assert (flows.names[0], flows.points[0].tolist()) == ("Audi A3", [22080, 105, 11.4, 5.8, 119])
    plain = real("xmcda2_six_cars/SixRealCars with criteriaValues.xml")
    assert (plain.names[:-2], plain.points[:-2].tolist()) == (flows.names, flows.points.tolist())
    assert (
        less_is_better(plain) == less_is_better(flows) == {"Price", "0-100", "Consumption", "CO2"}
    )
    chains = real("xmcda2_kappalab")
    assert chains.points[chains.on_offer].shape == (15, 5)
    assert (len(standard.pairs(chains)), standard.pairs(chains)[0]) == (13, Pair("S021", "S051"))


def test_the_real_sets_of_versions_3_and_4():
    third = real("xmcda3_promethee")
    assert (len(third.on_offer), less_is_better(third)) == (8, {"weigth", "price"})
    fourth = real("xmcda4_utagms/performance_table.xml", "xmcda4_utagms/alternatives_ranks.xml")
    assert len(fourth.on_offer) == 12
    assert standard.pairs(fourth) == [
        Pair("D", "G", "equal"),
        Pair("G", "F", "strict"),
        Pair("F", "E", "strict"),
    ]
    with pytest.raises(InputError, match=r"criteria_scales\.xml: line 1, column 14"):
        real("xmcda4_utagms")
