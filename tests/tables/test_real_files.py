"""Other people's files, and two checks against their published results."""

import re

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.model import standard
from qcoe_desktop.tables.importing import TableOptions, import_project
from tests.support.cases import shared_file

HDI = "HDR23-24_Statistical_Annex_HDI_Table.xlsx"


def imported(name, **options):
    return import_project(shared_file(f"data/{name}"), TableOptions(**options))


@pytest.mark.parametrize(
    ("name", "options", "rows", "label", "value", "point"),
    [
        ("41Firm.csv", {}, 60, "1", 12.778, [9.416, 35.134]),
        ("CobbDouglasdata.csv", {"value": "produccion"}, 14, "1", 18990498.6,
         [26333273, 5065100.6]),
        ("Finnish_electricity_firm.txt", {"value": "energy"}, 89, "1", 75,
         [681, 729, 1612, 878, 4933, 0.11]),
        ("charnes1981/charnes1981.csv.gz", {"value": "y1", "ignore": "y2,y3,pft"}, 70, "Berkely",
         54.53, [86.13, 16.24, 48.21, 49.69, 9]),
        ("colombia_courts/BaseCivil.xlsx", {"value": "sali civil"}, 29, "Amazonas", 307, [2]),
        ("colombia_courts/BC.dta", {}, 29, "1", 307, [2]),
        ("thierry_cars/performanceTable.csv", {}, 14, "a01", -np.inf, [18342, 30.7, 37.2, 2.33, 3]),
        (HDI, {}, 193, "Switzerland", 0.967, [84.255, 16.5837307, 13.90406622, 69432.78669]),
    ],
)  # fmt: skip
def test_each_table_is_read_as_it_stands(name, options, rows, label, value, point):
    project = imported(name, **options).project
    assert len(project.on_offer) == rows
    assert (project.names[0], project.lower[0], project.points[0].tolist()) == (label, value, point)


def test_the_hdi_workbook_gives_its_ranked_countries_whichever_columns_are_used():
    result = imported(HDI, value="HDI", attributes="life expectancy")
    assert (len(result.project.names), result.project.names[-1]) == (193, "Somalia")
    assert any('"Monaco"' in note and '"World"' in note for note in result.notes)


def test_the_courts_envelope_lies_between_the_free_disposal_hull_and_deaps_frontier():
    project = imported("colombia_courts/BaseCivil.xlsx", value="sali_civil").project
    report = shared_file("data/colombia_courts/RJ.out").read_text(encoding="latin-1")
    lines = re.findall(r"^ +\d+ +\d\.\d{3} +(\d\.\d{3}) +\d\.\d{3} ", report, re.MULTILINE)
    scores = np.array(lines[:29], dtype=float)
    judges, closed = project.points[:, 0], project.lower
    hull = np.array([closed[judges <= count].max() for count in judges])
    values = qcoe.solve(project).values
    assert (values >= hull - 1e-6).all()
    # DEAP prints three decimals.
    assert (values <= closed / (scores - 0.0005)).all()
    assert (values > closed).any()


@pytest.mark.parametrize("half", [0, 1])
def test_an_envelope_from_half_the_countries_never_exceeds_the_index_of_the_others(half):
    whole = imported(HDI).project
    known = np.arange(193) % 2 == half
    # The index is the cube root of a product of three parts. Within the box that holds all
    # countries, each part is least, and so the slope steepest, at the box's lowest corner.
    life, expected, mean, income = whole.points.min(axis=0)
    parts = np.array(
        [(life - 20) / 65, expected / 36 + mean / 30, np.log(income / 100) / np.log(750)]
    )
    growth = np.array([1 / 65, 1 / 36, 1 / 30, 1 / (income * np.log(750))])
    steepest = float((growth * whole.scales / (3 * parts[[0, 1, 1, 2]] ** (2 / 3))).sum())
    project = qcoe.Project(
        whole.attributes, np.array(whole.names)[known].tolist(), whole.points[known],
        whole.lower[known], constraints=whole.constraints,
    )  # fmt: skip

    def excess(constant):
        envelope = qcoe.solve(standard.with_lipschitz(project, constant))
        return envelope(whole.points[~known]) - whole.lower[~known]

    # Both the bounds and the index that they are compared with are rounded to three decimals.
    assert excess(steepest).max() <= 0.001
    assert np.median(excess(steepest)) > -0.05
    assert excess(0.1).max() > 0.1
