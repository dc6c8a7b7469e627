from PySide6.QtCore import Qt

from qcoe_desktop.gui.data.word_order import WordOrder

LEVELS = {"soft": 0, "firm": 1, "hard": 3}


def test_a_word_moves_and_the_numbers_stay(qtbot):
    qtbot.addWidget(order := WordOrder(LEVELS))
    with qtbot.waitActive(order):
        order.show()
        order.activateWindow()
    order.list.setFocus()
    qtbot.keyClick(order.list, Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    assert order.levels() == {"firm": 0, "soft": 1, "hard": 3}
    order.list.insertTopLevelItem(0, order.list.takeTopLevelItem(2))
    with qtbot.waitSignal(order.changed):
        order.list.dropped.emit()
    assert order.levels() == {"hard": 0, "firm": 1, "soft": 3}


def test_the_spacing_is_typed_and_must_rise(qtbot):
    qtbot.addWidget(order := WordOrder(LEVELS))
    order.list.topLevelItem(1).setText(1, "2.5")
    order.list.topLevelItem(0).setText(1, "7")
    assert order.levels() == {"soft": 0, "firm": 2.5, "hard": 3}
    assert "must rise" in order.fault.text()
    order.space_evenly()
    assert order.levels() == {"soft": 0, "firm": 1, "hard": 2}
