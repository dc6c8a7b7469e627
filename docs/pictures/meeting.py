"""The question on the full screen, and a project with several people."""

from dataclasses import replace

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop import pairs, with_pairs
from qcoe_desktop.gui.people.dialog import PeopleDialog


def pictures(studio: Studio) -> Pictures:
    offices = example("offices")
    owners = ("finance", "finance", "staff", "staff", "staff")
    answers = (replace(pair, by=by) for pair, by in zip(pairs(offices), owners, strict=True))
    project = replace(with_pairs(offices, answers), people=("finance", "staff", "board"))
    page = studio.open(project, "preferences")
    page.tabs.setCurrentIndex(0)
    studio.workspace.document.view("finance")
    yield "meeting-views", studio.window
    yield "meeting-people", PeopleDialog(studio.workspace, studio.window)
    studio.do(page.questions.full_screen.click)
    meeting = page.questions.meeting
    meeting.blind.setChecked(True)
    meeting.showNormal()
    meeting.resize(1100, 600)
    yield "meeting", meeting
