import pytest

from qcoe_desktop.gui.preferences import reading_time


@pytest.fixture(autouse=True)
def reading_ms(monkeypatch):
    """Questions are read in no time, until a test sets another."""

    def allow(milliseconds):
        monkeypatch.setattr(reading_time, "reading_ms", lambda: milliseconds)

    allow(0)
    return allow
