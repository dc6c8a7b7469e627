"""The Data page, and the order of a column's words."""

from dataclasses import replace

from docs.pictures._studio import Pictures, Studio
from qcoe_desktop import Pair, Project, with_pairs
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.gui.data.word_order import OrderDialog

_COMFORT = {"poor": 1.0, "fair": 2.0, "good": 3.0, "excellent": 4.0}
_CELLS = {
    "City hatch": [17900, 290, 70, "fair", "no"],
    "Family estate": [28400, 610, 110, "good", "yes"],
    "Compact hybrid": [26900, {}, 103, "good", "no"],
    "Small crossover": [{"low": 23000, "high": 25500}, 420, 96, "fair", "yes"],
    "Executive saloon": [46500, 530, 180, "excellent", "yes"],
    "Budget estate": [19800, 560, 74, "poor", "yes"],
    "Seven-seater": [34900, 700, 118, "good", "yes"],
    "Sports hatch": [31200, 340, 195, "fair", "no"],
}


def cars() -> Project:
    """Generated cars, with everything that a table can assume."""
    table = Project.from_dict(
        {
            "format": "qcoe",
            "version": 2,
            "title": "A company car (generated)",
            "attributes": [
                {"name": "Price", "unit": "€"},
                {"name": "Boot", "unit": "l"},
                {"name": "Power", "unit": "kW", "default_direction": True},
                {"name": "Comfort", "levels": _COMFORT},
                {"name": "Tow bar", "levels": {"no": 0, "yes": 1}},
            ],
            "alternatives": [{"name": name, "at": at} for name, at in _CELLS.items()],
            "constraints": [{"type": "monotone", "less_is_better": ["Price"]}],
            "must_haves": [{"attribute": "Price", "relation": "<=", "level": 40000}],
        }
    )
    remarks = {"City hatch": "In stock", "Seven-seater": "Long wait"}
    table = replace(table, excluded=frozenset({"Sports hatch"}), notes={"Remarks": remarks})
    answer = Pair("Family estate", "Seven-seater", "strict")
    return with_pairs(with_reference_rows(table), [answer])


def pictures(studio: Studio) -> Pictures:
    page = studio.open(cars(), "data")
    studio.do(lambda: page.view.go_to(4, 1))
    yield "data", studio.window
    yield "edit-words", OrderDialog(studio.window, "Comfort", _COMFORT)
