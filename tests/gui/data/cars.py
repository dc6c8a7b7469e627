"""A generated table of cars, with words, yes or no, a blank, a range and remarks."""

import numpy as np

from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
from qcoe_desktop.model.elements import Interval

_COMFORT = {"poor": 1.0, "fair": 2.0, "good": 3.0, "excellent": 4.0}
_LEVELS = {
    "City hatch": (17900, 5.1, 290, 70, 2, 0, 4, 3),
    "Family estate": (28400, 6.2, 610, 110, 3, 1, 5, 5),
    "Compact hybrid": (26900, 4.1, np.nan, 103, 3, 0, 5, 5),
    "Small crossover": (np.nan, 5.9, 420, 96, 2, 1, 4, 3),
    "Executive saloon": (46500, 7.4, 530, 180, 4, 1, 5, 2),
    "Budget estate": (19800, 6.6, 560, 74, 1, 1, 3, 3),
    "Seven-seater": (34900, 7.1, 700, 118, 3, 1, 4, 7),
    "Sports hatch": (31200, 7.8, 340, 195, 2, 0, 4, 2),
}
CARS = standard.with_pairs(
    with_reference_rows(
        Project(
            title="A company car (generated)",
            attributes=(
                Attribute("Price (EUR)"),
                Attribute("Fuel", unit="l/100 km"),
                Attribute("Boot", unit="l"),
                Attribute("Power", unit="kW"),
                Attribute("Comfort", levels=_COMFORT),
                Attribute("Tow bar", levels={"no": 0.0, "yes": 1.0}),
                Attribute("Safety", unit="stars"),
                Attribute("Warranty", unit="years"),
            ),
            names=tuple(_LEVELS),
            points=np.array(list(_LEVELS.values()), dtype=float),
            constraints=(Constraint("monotone", {"less_is_better": ["Price (EUR)", "Fuel"]}),),
            intervals={
                ("Compact hybrid", "Boot"): Interval(),
                ("Small crossover", "Price (EUR)"): Interval(23000.0, 25500.0),
            },
            notes={"Remarks": {"City hatch": "In stock", "Seven-seater": "Long wait"}},
        )
    ),
    [
        standard.Pair("Family estate", "Seven-seater", "strict"),
        standard.Pair("Compact hybrid", "Family estate", "strict"),
    ],
)
