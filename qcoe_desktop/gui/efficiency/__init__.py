"""The panels of the Benchmark job."""

from qcoe_desktop.gui.charts.listing import job_panel

PANELS = [
    job_panel(
        "benchmark",
        f"{__name__}.plots:shortfalls",
        name="shortfalls",
        title="Shortfalls",
        summary="Each unit's efficiency, the furthest behind first",
        side="plot",
        order=-20,
    ),
    job_panel(
        "benchmark",
        f"{__name__}.plots:budget",
        name="budget",
        title="Budget",
        summary="What is guaranteed as the inputs grow",
        side="plot",
        order=-10,
    ),
    job_panel(
        "benchmark",
        f"{__name__}.units:UnitsPanel",
        name="units",
        title="Efficiency",
        summary="Efficiencies, peers and targets",
        order=-10,
    ),
]
