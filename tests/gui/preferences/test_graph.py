"""The layered graph."""

from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QFont, QImage
from PySide6.QtTest import QTest
from scipy.sparse.csgraph import shortest_path

from qcoe_desktop.gui.preferences.drawing import drawings
from qcoe_desktop.gui.preferences.graph import GraphView
from qcoe_desktop.gui.preferences.layering import MOST_ARROWS, MOST_BOXES, arrange
from qcoe_desktop.gui.state.workers import stop_all
from tests.support.window import LEFT


def reach(count, edges):
    joined = np.zeros((count, count))
    joined[tuple(np.reshape(edges, (-1, 2)).astype(int).T)] = 1
    return np.isfinite(shortest_path(joined))


@pytest.mark.parametrize("seed", range(20))
def test_the_picture_says_exactly_what_the_edges_say(qapp, seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 25))
    edges = np.sort(random.integers(0, count, (random.integers(0, 2 * count), 2)))
    edges[::9] = edges[::9, ::-1]
    layers = arrange(count, edges)
    box_of = {node: box for box, nodes in enumerate(layers.boxes) for node in nodes}
    boxes, arrows = [box_of[node] for node in range(count)], [(a[0], a[-1]) for a in layers.arrows]
    drawn = reach(len(layers.boxes), arrows)
    assert (drawn[boxes][:, boxes] == reach(count, edges)).all()
    for arrow in arrows:
        assert not reach(len(drawn), [each for each in arrows if each != arrow])[arrow]
    names = ["n" * int(random.integers(1, 60)) for _ in range(count)]
    for drawing in drawings(layers, names, QFont()):
        rects = [box.rect for box in drawing.boxes]
        assert not any(a.intersects(b) for a, b in combinations(rects, 2))
        for (tail, head), path in drawing.arrows.items():
            a, b = rects[tail], rects[head]
            assert a.bottom() < b.top() if drawing.downwards else a.right() < b.left()
            points = [path.pointAtPercent(step / 30) for step in range(1, 30)]
            assert not any(rect.contains(point) for rect in rects for point in points)


def test_a_dense_graph_is_cut_to_its_top_with_nothing_above_left_out():
    points = np.random.default_rng(0).random((300, 3))
    above = (points[:, None] > points).all(axis=2)
    layers = arrange(300, np.argwhere(above))
    shown = [node for box in layers.boxes for node in box]
    assert 20 < len(shown) == 300 - layers.left_out <= MOST_BOXES
    assert len(layers.arrows) <= MOST_ARROWS
    assert set(np.flatnonzero(above[:, shown].any(axis=1))) <= set(shown)


@pytest.fixture
def show(qtbot):
    view = GraphView("Test graph")
    qtbot.addWidget(view, before_close_func=stop_all)
    view.resize(400, 300)
    view.show()

    def show(names, edges, selected=None):
        view.show_graph(names, edges)
        view.select(selected)
        qtbot.waitUntil(lambda: not view.worker.running, timeout=60_000)
        return view

    return show


def test_a_large_graph_says_what_it_leaves_out_and_follows_the_selection(show):
    names, edges = [f"r{row}" for row in range(5000)], [(row, row + 1) for row in range(4999)]
    view = show(names, edges)
    assert view.caption.text().startswith(f"Showing {MOST_BOXES} of 5,000.")
    assert view.drawing.boxes[0].names == ("r0",)
    shown = {box.names[0] for box in show(names, edges, "r3000").drawing.boxes}
    assert {"r2999", "r3000", "r3001"} <= shown


def test_a_click_gives_the_name_under_it_even_within_a_tie(show, qtbot):
    view = show(["A", "B", "C"], [(0, 1), (1, 2), (2, 1)])
    rect = view.drawing.boxes[1].rect
    with qtbot.waitSignal(view.clicked) as heard:
        spot = view.canvas.mapFromScene(rect.center().x(), rect.bottom() - 6)
        QTest.mouseClick(view.canvas.viewport(), LEFT, pos=spot)
    assert heard.args == ["C"]


def test_pictures_hold_the_whole_graph_with_names_as_text(show, tmp_path):
    names = ["<b>R&D</b>", *(f"row {row}" for row in range(30))]
    view = show(names, [(row, row + 1) for row in range(30)])
    view.save(tmp_path / "graph.svg")
    view.save(tmp_path / "graph.png")
    texts = {each.text for each in ElementTree.parse(tmp_path / "graph.svg").iter()}
    assert set(names) <= texts
    image, whole = QImage(str(tmp_path / "graph.png")), view.drawing.rect
    assert image.height() == pytest.approx(2 * whole.height(), abs=2)
    foot = range(image.height() - 60, image.height())
    assert len({image.pixel(image.width() // 2, y) for y in foot}) > 2
