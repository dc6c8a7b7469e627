"""The envelope over a slice, ready to draw: exact polygons and surfaces."""

from qcoe_desktop.analysis.contours.bands import MOST_LEVELS, Band, Contours, contours, round_levels

__all__ = ["MOST_LEVELS", "Band", "Contours", "contours", "round_levels"]
