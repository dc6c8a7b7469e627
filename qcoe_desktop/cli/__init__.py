"""The command line. Results go to standard output, and all else to standard error."""

from qcoe_desktop.cli.program import main, main_windowed

__all__ = ["main", "main_windowed"]
