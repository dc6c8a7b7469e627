"""The colours of figures, pages and sheets. templates/report.css has the same for HTML."""

INK = "#1d2733"
MUTED = "#566372"
ACCENT = "#17577e"
PALE = "#a9c9de"
RULE = "#d5dce3"
MARK = "#d55e00"
WARNING = "#7d5200"
ERROR = "#a61b1b"

#: The edge and the ground of each kind of box.
EDGES = {"finding": ACCENT, "caution": WARNING, "warning": WARNING, "error": ERROR}
TINTS = {"finding": "#edf4f9", "caution": "#fff6e0", "warning": "#fff6e0", "error": "#fdecec"}

#: Told apart with any common kind of colour blindness.
SERIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#888888")
