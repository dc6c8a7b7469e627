"""Tools for a backend that takes over the whole job. See docs/plugins/backends.md."""

from qcoe_desktop.engine.algorithms.interpolation import ACTIVITY as EVALUATING
from qcoe_desktop.engine.algorithms.interpolation import interpolate
from qcoe_desktop.engine.algorithms.sorting import ACTIVITY as RANKING
from qcoe_desktop.engine.child_process import stream
from qcoe_desktop.engine.lp.predictor import Predictor
from qcoe_desktop.engine.parallel import cores
from qcoe_desktop.engine.tolerance import GAP, REACH, ROUNDING, usual_step
from qcoe_desktop.model.files import write_bytes
from qcoe_desktop.system.libraries import preload

__all__ = [
    "EVALUATING",
    "GAP",
    "RANKING",
    "REACH",
    "ROUNDING",
    "Predictor",
    "cores",
    "interpolate",
    "preload",
    "stream",
    "usual_step",
    "write_bytes",
]
