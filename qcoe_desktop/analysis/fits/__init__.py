"""Fitting noisy values before they are enveloped."""

from qcoe_desktop.analysis.fits.fitting import (
    DEFAULT_SECONDS,
    MOST_ROWS,
    Fit,
    Method,
    fit_least_squares,
    fit_max_error,
    measured_rows,
)

__all__ = [
    "DEFAULT_SECONDS",
    "MOST_ROWS",
    "Fit",
    "Method",
    "fit_least_squares",
    "fit_max_error",
    "measured_rows",
]
