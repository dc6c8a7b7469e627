from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest

from qcoe_desktop.analysis.sensitivity import sweep
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.report import label, picture
from qcoe_desktop.report.figures.fonts import family_for
from qcoe_desktop.report.figures.rankings import draw_sweep
from tests.support.reports import plants


def drawn(text):
    return picture(lambda figure: figure.text(0.1, 0.5, label(text)), "", 0.05).png


def test_dollars_are_not_read_as_mathematics():
    assert drawn("$x^{2$") != drawn("")
    assert drawn("$$") != drawn("")


def test_a_script_that_the_system_has_is_drawn_in_its_own_letters():
    if family_for("東") is None:
        pytest.skip("this system has no font for Chinese or Japanese")
    assert label("東京") == "東京"
    assert drawn("東") != drawn("京")  # two boxes would be alike


def test_a_letter_that_no_font_has_becomes_a_box_without_a_warning(caplog):
    assert drawn("a\U000e0fff") == drawn("a□")
    assert not caplog.records


def test_threads_and_the_users_own_settings_do_not_change_a_figure():
    texts = [f"Plant {number}" for number in range(4)]
    alone = list(map(drawn, texts))
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(drawn, texts)) == alone
        assert matplotlib.rcParams["font.size"] == 30


def test_a_long_name_for_the_value_stays_within_a_low_figure():
    envelope = solve(plants(value_name="Human Development Index (HDI)"), "glop")
    figures = []

    def draw(figure):
        draw_sweep(figure, envelope.project, sweep(envelope), [0, 1])
        figures.append(figure)

    picture(draw, "", 0.44)
    text = figures[0].axes[0].yaxis.label
    assert "(HDI)" in text.get_text()
    assert 0 <= text.get_window_extent().y0 < text.get_window_extent().y1 <= figures[0].bbox.y1
