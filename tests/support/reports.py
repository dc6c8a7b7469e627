"""Small projects for the tests of reports, and ways to read a report back."""

from dataclasses import replace
from html.parser import HTMLParser

import numpy as np

from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.standard import with_lipschitz
from qcoe_desktop.report import Picture, ReportOptions, Table
from qcoe_desktop.report.building import build_report, shortfalls
from tests.support.generate import REGISTRY

#: Leaves out every section that draws, which is where the time goes.
NO_FIGURES = ReportOptions(without=("contours", "steepness", "ranges"))

AWKWARD_NAMES = (
    "<script>alert(1)</script>",
    '=HYPERLINK("a";"b")',
    "<r>東京 & مصنع</r>",
    "$x^{2$ \\frac",
)


def plants(names=("A", "B", "C", "D"), **changes):
    """B lies midway between A and C, so it is lifted from 1 to 4. D has no bound of its own."""
    project = Project(
        attributes=(Attribute("capital", unit="€"), Attribute("labour")),
        names=names,
        points=np.array([[1.0, 5], [3, 3], [5, 1], [2, 2]]),
        lower=np.array([4.0, 1, 6, -np.inf]),
        constraints=(Constraint("monotone"),),
        title="Plants",
        job="choose",
    )
    return replace(with_lipschitz(project, 3.0), **changes)


def clashing_plants():
    return plants(upper=np.array([np.inf, 3, np.inf, np.inf]))


def many_sites(count):
    """Rows on a line, each with a larger bound than the last."""
    levels = np.arange(1.0, count + 1)
    names = tuple(f"Site {level:.0f}" for level in levels)
    points = np.column_stack([levels, levels])
    return replace(plants(), names=names, points=points, lower=levels, upper=np.empty(0))


def report_of(project, options=NO_FIGURES):
    report = build_report(solve(project, "glop", registry=REGISTRY), None, options)
    assert not [remark for remark in shortfalls(report) if "could not" in remark]
    return report


def words(report, name):
    return repr([block for block in section(report, name).blocks if type(block) is not Picture])


def names_in(report):
    return [each.name for each in report.sections]


def section(report, name):
    return next(each for each in report.sections if each.name == name)


def table_in(report, name):
    """The first table of a section, as lists of values by title."""
    table = next(block for block in section(report, name).blocks if isinstance(block, Table))
    return {column.title: list(column.values) for column in table.columns}


class Page(HTMLParser):
    """An HTML file's tags, the addresses that it refers to, and the text that a reader sees."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.addresses, self.texts = [], [], []
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.addresses += [value for key, value in attrs if key in ("src", "href")]

    def handle_data(self, data):
        if data.strip() and self.tags[-1] != "style":
            self.texts.append(data.strip())
