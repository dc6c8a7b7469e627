"""The panels of the Allocate job."""

from qcoe_desktop.gui.charts.listing import job_panel

PANELS = [
    job_panel(
        "allocate",
        f"{__name__}.outcomes:outcomes",
        name="outcomes",
        title="Outcomes",
        summary="The best mix beside equal shares and the best single one",
        side="plot",
        order=-10,
    ),
    job_panel(
        "allocate",
        f"{__name__}.mix:MixPanel",
        name="mix",
        title="Mix",
        summary="The shares with the highest guarantee, and the limits on them",
        order=-10,
    ),
]
