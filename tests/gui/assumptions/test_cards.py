"""The shipped constraints' cards, the backends and the plugins, in the real window."""

import re
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import qcoe_desktop as qcoe
from qcoe_desktop import Constraint, Project, Registry
from qcoe_desktop.engine.reference_rows import with_reference_rows, with_scales
from qcoe_desktop.gui.assumptions.standard_cards import _rounded_up
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Direction, Pair
from qcoe_desktop.plugin import hookimpl
from tests.support.forms import open_tab, select, settings_of, tick
from tests.support.respondents import table
from tests.support.stated import directions_of
from tests.support.window import LEFT, click, example


@pytest.fixture
def visit(open_window):
    def visit(project, registry=None):
        user = open_window(project, registry, page="assumptions")
        return user, user.window.pages["assumptions"]

    return visit


def values(user):
    user.settle()
    return user.workspace.results.envelope.values.tolist()


def test_a_switch_keeps_the_settings_and_the_results_follow(visit):
    user, page = visit(example("portfolio"))
    (card,), before, start = page.cards["permutation"], values(user), user.project
    assert card.sentence.text().startswith("Exchanging any of boom")
    click(card.switch)
    assert values(user) != before
    assert not user.project.constraints[card.index].enabled
    assert "settings kept" in card.summary.text()
    assert not card.form.isVisible()
    card.switch.setFocus()
    user.press("Space")
    assert (values(user), user.project) == (before, start)


def test_dragging_the_steepest_change_is_one_step_and_results_follow_the_hand(visit):
    user, page = visit(example("production"))
    slider, start = page.cards["lipschitz"][0].number.slider, user.project
    spot, seen = slider.rect().center(), [user.workspace.results.envelope.lipschitz]
    QTest.mousePress(slider, LEFT, pos=spot)
    for step in (20, 40, 60):
        QTest.mouseMove(slider, spot + QPoint(step, 0))
        user.settle()
        seen.append(user.workspace.results.envelope.lipschitz)
    QTest.mouseRelease(slider, LEFT, pos=spot + QPoint(60, 0))
    assert seen == sorted(set(seen))
    assert page.cards["lipschitz"][0].number.box.value() == seen[-1]
    assert user.workspace.document.history.count() == 1
    user.press("Ctrl+Z")
    assert user.project == start


def test_spinning_and_typing_are_one_step_each(visit, german):
    user, page = visit(standard.with_lipschitz(example("production"), 9.8))
    card = page.cards["lipschitz"][0]
    assert card.number.box.line.text() == "9,8"
    card.number.box.setFocus()
    user.press("Up", "Up", "Up", "Down", "Down", "Down", "Down", "Return")
    assert settings_of(user, "lipschitz") == [{"constant": 9.7}]
    user.fill(card.number.box, "12,50")
    user.settle()
    assert card.number.box.line.text() == "12,50"
    assert card.details.text().count("by at most 12.5.") == 2
    user.press("Ctrl+Z")
    assert (card.number.box.line.text(), user.workspace.document.history.count()) == ("9,7", 2)


def test_an_automatic_steepest_change_shows_its_value_in_force_until_one_is_typed(visit):
    project = example("offices")
    stretch = [Pair("Worst (reference)", "Canal Works"), Pair("Parkside", "Ideal (reference)")]
    user, page = visit(standard.with_pairs(project, stretch))
    card, fitted = page.cards["lipschitz"][0], user.workspace.results.envelope.lipschitz
    assert fitted > 101
    assert card.number.box.value() == pytest.approx(fitted, rel=1e-5)
    assert f"commute (min) changes the value by at most {fitted / 36:.4g}." in card.details.text()
    user.workspace.results.restart()
    assert (card.number.box.value(), card.details.isEnabled()) == (None, False)
    user.settle()
    assert card.details.isEnabled()
    automatic = card.form.record.editors["automatic"].box
    click(automatic)
    user.settle()
    assert settings_of(user, "lipschitz") == [{"constant": pytest.approx(fitted, rel=1e-5)}]
    assert user.workspace.results.envelope.consistent
    click(automatic)
    assert settings_of(user, "lipschitz") == [{"constant": 100, "automatic": True}]
    user.settle()
    user.fill(card.number.box, "900")
    assert settings_of(user, "lipschitz") == [{"constant": 900}]
    assert not automatic.isChecked()


def test_a_fitted_value_is_never_rounded_down():
    for value in np.random.default_rng(0).lognormal(0, 5, 500):
        assert value * (1 - 1e-9) <= _rounded_up(value) <= value * (1 + 2e-5)


def test_a_steepest_change_that_is_merely_switched_on_is_not_the_users_own(visit):
    user, page = visit(standard.with_lipschitz(example("production"), None))
    click(page.cards["lipschitz"][0].switch)
    user.settle()
    assert user.workspace.results.envelope.problem.slopes.automatic


def test_a_slip_is_kept_marked_saved_and_harmless_to_other_pages(visit, tmp_path):
    user, page = visit(example("offices"))
    card = page.cards["lipschitz"][0]
    user.fill(card.number.box, "12o")
    user.settle()
    assert card.notice.text() == '"12o" is not a number. Type a number.'
    assert card.number.box.property("role") == "error"
    for name in ("results", "preferences", "data", "assumptions"):
        user.go_to(name)
    user.save(tmp_path / "kept.qcoe")
    user.press("Ctrl+N")
    user.open(tmp_path / "kept.qcoe")
    user.go_to("assumptions")
    assert card.number.box.line.text() == "12o"
    user.fill(card.number.box, "120")
    user.settle()
    assert not card.notice.isVisible()
    assert user.workspace.results.envelope.lipschitz == 120


def test_the_wheel_scrolls_past_a_number_without_changing_it(visit):
    user, page = visit(example("production"))
    number, spot = page.cards["lipschitz"][0].number, QPointF(5, 5)
    for control in (number.box, number.slider):
        quiet = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
        turn = (QPoint(), QPoint(0, 120), *quiet, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(control, QWheelEvent(spot, spot, *turn))
    assert user.workspace.document.history.count() == 0


def test_groups_are_assembled_by_picking_columns(visit):
    user, page = visit(standard.with_constraint(example("portfolio"), "permutation", None))
    (card,), (a, b, c, d) = page.cards["permutation"], user.project.attribute_names
    click(card.switch)
    user.settle()
    groups = card.form.record.editors["groups"]
    user.fill(groups.width_box, "2")
    tick(groups, c, a, d)
    user.settle()
    assert card.notice.level == "warning"
    assert f"Group 2:  {d},  …" in groups.summary.text()
    tick(groups, b)
    assert settings_of(user, "permutation") == [{"groups": [[c, a], [d, b]]}]
    tick(groups, a, a)
    user.fill(groups.width_box, "1")
    assert settings_of(user, "permutation") == [{"groups": [[c], [a], [d], [b]]}]
    assert values(user) == pytest.approx(qcoe.solve(example("portfolio")).values)


def test_a_second_set_of_groups_has_a_card_of_its_own(visit):
    project = example("portfolio")
    a, b, c, d = project.attribute_names
    first = Constraint("permutation", {"groups": [[a], [b]]})
    user, page = visit(standard.with_constraint(project, "permutation", first))
    click(page.cards["permutation"][0].another)
    user.settle()
    one, two = page.cards["permutation"]
    tick(two.form.record.editors["groups"], b, c)
    user.settle()
    assert "is in a group twice" in two.notice.text()
    assert not one.notice.isVisible()
    tick(two.form.record.editors["groups"], b, d)
    click(one.remove)
    assert settings_of(user, "permutation") == [{"groups": [[c], [d]]}]
    assert len(page.cards["permutation"]) == 1


def test_scales_and_directions_that_differ_are_mended_by_one_click_each(visit):
    project = with_scales(example("portfolio"), np.array([1.0, 4.0, 2.0, 1.0]))
    user, page = visit(standard.with_directions(project, {"slump": Direction.LESS}))
    (card,) = page.cards["permutation"]
    for word in ("scale", "direction"):
        assert f"differ in {word}" in card.notice.text()
        click(card.notice.buttons[0])
        user.settle()
    assert user.project.scales.tolist() == [4.0] * 4
    assert user.workspace.results.envelope is not None
    assert not card.notice.isVisible()


def test_releasing_attributes_starts_with_none_and_works_by_keyboard(visit):
    user, page = visit(example("production"))
    (card,), before = page.cards["non_monotone"], values(user)
    card.switch.setFocus()
    user.press("Space")
    assert values(user) == before
    user.press("Tab", "Tab", "Right", "Space")
    assert settings_of(user, "non_monotone") == [{"attributes": [user.project.attribute_names[1]]}]
    user.press("Tab", "Space")
    assert set(directions_of(user.project).values()) == {Direction.FREE}


def test_best_in_the_middle_asks_for_the_ideal_before_the_scale_can_go(visit):
    def answer(dialog):
        dialog.field.setText("1")
        dialog.accept()

    user, page = visit(with_reference_rows(table({"A": (4, 0), "B": (1, 4), "C": (2, 1)})))
    (card,) = page.cards["non_monotone"]
    click(card.switch)
    before = user.project
    card.switch.setFocus()
    user.will_answer("Cancel")
    user.press("Tab", "Tab", "Right", "Space")
    assert user.project is before
    user.will_answer(answer)
    user.press("Space")
    assert settings_of(user, "non_monotone") == [{"attributes": [before.attribute_names[1]]}]
    assert user.project.points[user.project.row_of[before.references["ideal"]]].tolist() == [4, 1]


def test_turning_values_into_costs_offers_to_move_the_bounds(visit):
    user, page = visit(example("production"))
    stated = user.project.lower
    select(page.shape.buttons["quasiconvex"])
    assert "never costs more" in page.shape.sentence.text()
    user.click("Read them as upper bounds")
    assert (user.project.upper == stated).all()
    assert (np.array(values(user)) <= stated + 1e-9).all()
    assert not page.shape.notice.isVisible()


def test_the_ranking_card_points_to_its_page(visit):
    user, page = visit(example("offices"))
    (card,) = page.cards["ranking"]
    assert card.sentence.text() == "The values respect 5 stated preferences."
    assert not card.form.isVisible()
    click(card.go)
    assert user.window.pages["preferences"].isVisible()


def test_a_constraint_with_no_plugin_is_said_kept_switched_off_and_removed(visit):
    project, alien = example("production"), Constraint("<b>alien", {"depth": [1, {"x": 2}]})
    user, page = visit(replace(project, constraints=(*project.constraints, alien)))
    (card,) = page.cards["<b>alien"]
    assert 'No installed plugin provides "<b>alien"' in card.summary.text()
    assert user.workspace.results.envelope is None
    click(card.notice.buttons[0])
    assert user.project.constraints[-1] == replace(alien, enabled=False)
    assert values(user) == pytest.approx(qcoe.solve(project).values)
    click(card.remove)
    assert (user.project, page.cards["<b>alien"]) == (project, [])


def test_a_backend_is_picked_and_says_when_it_refuses(visit):
    user, page = visit(example("offices"))
    open_tab(user, page.side, 1)
    select(page.backends.buttons["glop"])
    user.settle()
    assert user.workspace.results.envelope.requested == "glop"
    click(page.cards["lipschitz"][0].switch)
    user.settle()
    assert "cannot take this project" in page.backends.refusals["cbc"].text()
    assert not page.backends.buttons["cbc"].isEnabled()
    user.workspace.results.use_backend("cbc")
    user.settle()
    user.click("Use Automatic", page)
    user.settle()
    assert user.workspace.results.envelope.backend in page.backends.buttons["auto"].text()


def test_a_broken_plugin_is_listed_with_its_fault(visit):
    class Broken:
        @hookimpl
        def qcoe_constraint_types(self):
            raise RuntimeError("no <i>luck")

    user, page = visit(example("production"), Registry([Broken()]))
    user.click("Show", page)
    assert any("no <i>luck" in each.text() and each.isVisible() for each in page.plugins.notices)
    assert user.workspace.results.envelope is not None


def test_every_card_can_be_switched_on_in_an_empty_project(visit):
    user, page = visit(Project())
    for (card,) in page.cards.values():
        click(card.switch)
        user.settle()
        assert card.is_on
    assert not page.notice.isVisible()
    assert {each.type for each in user.project.constraints} == set(page.cards)


def test_a_hidden_page_waits_and_then_catches_up(visit):
    user, page = visit(example("production"))
    user.go_to("data")
    user.workspace.document.edit("edit", standard.with_lipschitz(user.project, 77.0))
    assert not page.worker.running
    assert user.go_to("assumptions").cards["lipschitz"][0].number.box.value() == 77


def test_the_steepest_change_is_said_once_in_the_attributes_units(open_window):
    user = open_window(example("offices"), page="assumptions")
    (card,) = user.window.pages["assumptions"].cards["lipschitz"]
    assert "One more unit of" in card.details.text()
    assert not card.sentence.isVisible()
    assert not card.summary.isVisible()
    click(card.switch)
    assert card.summary.isVisible()


def test_a_long_scale_of_words_is_cut_between_entries(visit):
    words = {f"grade {at}": float(at) for at in range(100)}
    project = table({"A": (0, 1), "B": (99, 0)})
    first, second = project.attributes
    _, page = visit(replace(project, attributes=(replace(first, levels=words), second)))
    assert re.search(r"grade 0 = 0, .* grade (\d\d) = \1, …<", page.table.text.text())
