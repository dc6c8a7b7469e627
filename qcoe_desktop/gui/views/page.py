"""The Results page is in `gui.results`."""

from qcoe_desktop.gui.results.page import ResultsPage

__all__ = ["ResultsPage"]
