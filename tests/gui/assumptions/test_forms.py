"""A plugin from outside gets a whole form from its declared fields."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QAbstractButton, QWidget

from qcoe_desktop import Constraint, Registry, plugin
from qcoe_desktop.engine.constraints import fields
from qcoe_desktop.gui.assumptions.form import PAGE
from qcoe_desktop.plugin import (
    AlternativeName,
    AttributeGroups,
    AttributeName,
    AttributeNames,
    AttributeOrder,
    Choice,
    ConstraintType,
    Contribution,
    Flag,
    InputError,
    Links,
    Number,
    Table,
    Text,
    hookimpl,
)
from tests.support.forms import pick, pick_name, settings_of, tick
from tests.support.window import click, example


class Interval(plugin.Field):
    def read(self, value, project, place):
        if not isinstance(value, list):
            raise InputError("it is not a list", place, "Write [low, high].")
        return value


class Everything(ConstraintType):
    name = "everything"
    title = "Every <b>kind & more"
    summary = "A favourite is as good as the ideal."
    fields = (
        AlternativeName("favourite", "Favourite", required=True),
        Number("share", "Share", minimum=0, maximum=1, default=0.5),
        Flag("firm", "Firm", default=True),
        Text("who", "Who said so"),
        Choice("mood", "Mood", choices={"calm": "Calm", "wild": "Wild"}, default="calm"),
        AttributeName("key", "Key attribute"),
        AttributeNames("watched", "Watched", default=()),
        AttributeOrder("order", "Order", default=()),
        AttributeGroups("sets", "Sets"),
        Interval("span", "Span"),
        Table(
            "rounds",
            "Rounds",
            columns=(
                Number("weight", "Weight", required=True),
                Table("votes", "Votes", columns=(Number("count", "Count", minimum=1),)),
            ),
        ),
    )

    def contribute(self, settings, project):
        if settings["who"] == "crash":
            raise ZeroDivisionError("oh")
        if settings["who"] == "nobody":
            raise InputError("somebody must have", "who", "Name them.")
        links = Links(better=[settings["favourite"]], worse=[project.references["ideal"]])
        return Contribution(links=links)

    def describe(self, settings, project):
        return f"{settings['favourite']} is the favourite."


class Undeclared(ConstraintType):
    name = "undeclared"
    fields = (42,)

    def contribute(self, settings, project):
        return Contribution()


class Outside:
    @hookimpl
    def qcoe_constraint_types(self):
        return [Everything(), Undeclared()]


REGISTRY = Registry([Outside()])


@pytest.fixture
def visit(open_window):
    def visit(settings=None):
        project = example("offices")
        stated = () if settings is None else (Constraint("everything", settings),)
        project = replace(project, constraints=(*project.constraints, *stated))
        user = open_window(project, REGISTRY, page="assumptions")
        (card,) = user.window.pages["assumptions"].cards["everything"]
        return user, card, card.form.record.editors

    return visit


def test_the_example_plugin_declares_every_kind_of_field():
    kinds = (getattr(plugin, name) for name in plugin.__all__)
    public = {kind for kind in kinds if isinstance(kind, type) and issubclass(kind, fields.Field)}
    assert public - {type(each) for each in Everything.fields} == {fields.Field}


def test_every_kind_of_field_can_be_filled_in_and_the_result_changes(visit):
    user, card, editors = visit()
    click(card.switch)
    user.settle()
    assert card.notice.text() == 'Fill in "Favourite". There are no results until then.'
    pick_name(editors["favourite"].picker, "Parkside")
    editors["share"].slider.setFocus()
    user.press("Right")
    click(editors["firm"].box)
    user.fill(editors["who"].line, "the board")
    pick(editors["mood"].combo, "Wild")
    pick(editors["key"].combo, "commute")
    tick(editors["watched"], "commute", "rent")
    tick(editors["order"], "rent", "commute")
    click(editors["order"].down)
    click(editors["sets"].all)
    user.fill(editors["span"].line, "[1, 2.5]")
    click(editors["rounds"].add)
    user.type("3")
    votes = editors["rounds"].records[0].editors["votes"]
    click(votes.add)
    user.type("7")
    user.settle()
    assert settings_of(user, "everything") == [
        {
            "favourite": "Parkside",
            "share": 0.51,
            "firm": False,
            "who": "the board",
            "mood": "wild",
            "key": "commute",
            "watched": ["commute", "rent"],
            "order": ["commute", "rent"],
            "sets": [["rent"], ["floor area"], ["commute"]],
            "span": [1, 2.5],
            "rounds": [{"weight": 3, "votes": [{"count": 7}]}],
        }
    ]
    assert card.sentence.text() == "Parkside is the favourite."
    assert user.workspace.results.envelope.values[user.project.row_of["Parkside"]] == 100
    controls = [each for each in card.findChildren(QWidget) if each.focusPolicy().value & 1]
    for control in (each for each in controls if each.isVisible() and not each.focusProxy()):
        assert control.accessibleName() or (isinstance(control, QAbstractButton) and control.text())


def test_a_fault_is_shown_beside_its_cause(visit):
    rounds = [{"weight": 1}] * (PAGE + 1) + [{"weight": 1, "votes": [{"count": 2}, {"count": 0}]}]
    user, card, editors = visit({"favourite": "Parkside", "rounds": rounds})
    assert card.notice.text() == f"Row {PAGE + 2}, row 2: 0 is too small. Use 1 or more."
    box = editors["rounds"].records[1].editors["votes"].records[1].editors["count"].box
    assert (box.isVisible(), box.property("role")) == (True, "error")
    user.fill(box, "5")
    user.fill(editors["who"].line, "nobody")
    user.settle()
    assert card.notice.text() == "Somebody must have. Name them."
    assert editors["who"].y() < card.notice.y() < editors["mood"].y()
    assert settings_of(user, "everything")[0]["rounds"][-1]["votes"][1] == {"count": 5}
    user.fill(editors["who"].line, "crash")
    user.settle()
    assert 'The plugin "everything" failed' in card.notice.text()


def test_a_long_table_is_paged_and_edits_reach_the_right_row(visit):
    rounds = [{"weight": row} for row in range(5000)]
    user, _, editors = visit({"favourite": "Parkside", "rounds": rounds})
    table = editors["rounds"]
    click(table.later)
    click(table.removers[1])
    assert len(table.records) == PAGE
    assert settings_of(user, "everything")[0]["rounds"] == rounds[: PAGE + 1] + rounds[PAGE + 2 :]


def test_tab_goes_through_rows_that_were_added_later(visit):
    user, _, editors = visit({"favourite": "Parkside"})
    click(editors["rounds"].add)
    editors["span"].line.setFocus()
    user.press("Tab")
    first = editors["rounds"].records[0].editors["weight"].box
    assert first.hasFocus()
    rounds = []
    for key in ("Tab", "Shift+Backtab"):
        rounds.append([first])
        while user.press(key) or user.window.focusWidget() not in rounds[-1]:
            rounds[-1].append(user.window.focusWidget())
        assert first.hasFocus()
    assert user.window.path in rounds[0]
    assert rounds[0][1:] == rounds[1][:0:-1]


def test_a_misspelt_key_is_kept_through_other_edits_until_it_is_removed(visit):
    user, card, editors = visit({"favourite": "Parkside", "rounds": [{"weight": 1, "wieght": 2}]})
    user.fill(editors["rounds"].records[0].editors["weight"].box, "4")
    user.settle()
    assert card.notice.text() == 'Row 1: there is no setting called "wieght".'
    click(card.notice.buttons[0])
    assert settings_of(user, "everything")[0]["rounds"] == [{"weight": 4}]


def test_damaged_settings_of_any_type_are_reported_and_left_alone(visit):
    user, _, _ = visit()
    page, document, start = user.window.pages["assumptions"], user.workspace.document, user.project
    junk = [5, -1e99, "", "text", True, [], [5], [[5]], [[]], [{}], [{"x": None}], {"a": 1}]
    random = np.random.default_rng(0)
    for value in junk:
        constraints = [
            Constraint(name, {each.key: value for each in kind.fields if random.random() < 0.8})
            for name, kind in REGISTRY.constraint_types.items()
            if name != "undeclared"
        ]
        document.reset(damaged := replace(start, constraints=tuple(constraints)))
        user.settle()
        assert page.cards["everything"][0].notice.isVisible()
        assert not page.notice.isVisible()
        user.go_to("preferences")
        user.go_to("assumptions")
        assert user.project is damaged


def test_a_plugin_whose_declarations_are_broken_says_so_on_its_card(visit):
    user, _, _ = visit()
    (card,) = user.window.pages["assumptions"].cards["undeclared"]
    assert 'The plugin "undeclared" failed' in card.summary.text()
    assert not card.switch.isEnabled()


def test_an_order_is_dragged_and_a_clash_with_a_trade_off_is_seen_until_it_is_mended(open_window):
    project = example("offices")
    trade = Constraint("tradeoff", {"bounds": [{"one": "commute", "at_least": 500, "of": "rent"}]})
    order = Constraint("importance", {"attributes": ["rent", "floor area", "commute"]})
    stated = replace(project, constraints=(*project.constraints, trade, order))
    user = open_window(stated, page="results")
    user.settle()
    assert "count for nothing" in user.window.pages["results"].banner.verdict.text()
    user.go_to("assumptions")
    user.settle()
    (card,) = user.window.pages["assumptions"].cards["importance"]
    assert (card.notice.level, '"Trade-offs"' in card.notice.text()) == ("warning", True)
    lines = card.form.record.editors["attributes"].order
    lines.setCurrentRow(2)
    keys = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    data = QMimeData()
    lines.dropEvent(QDropEvent(QPointF(9, 1), Qt.DropAction.MoveAction, data, *keys))
    user.settle()
    assert settings_of(user, "importance") == [{"attributes": ["commute", "rent", "floor area"]}]
    assert (lines.currentItem().text(), card.notice.text()) == ("1.  commute", "")
