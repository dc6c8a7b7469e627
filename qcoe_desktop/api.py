"""The functions of the Python interface that add something to the layers beneath."""

import warnings

from qcoe_desktop.analysis.preferences.unheard import UnheardWarning, unheard
from qcoe_desktop.engine import solving
from qcoe_desktop.engine.constraints.assembly import read_parts
from qcoe_desktop.engine.constraints.flat_slopes import FlatSlopeWarning
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import AUTO, Registry, default_registry
from qcoe_desktop.model import storage
from qcoe_desktop.model.errors import ConflictWarning, in_file
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.project import Project


def load(path: PathLike, *, check: bool = True, registry: Registry | None = None) -> Project:
    """Read a `.qcoe` file.

    With `check`, each constraint that is switched on must have its plugin and pass its checks.
    Without, such a project opens as it is, to be mended or saved again.
    """
    project = storage.load(path)
    if check:
        with in_file(path):
            read_parts(project, registry or default_registry())
    return project


def solve(
    project: Project,
    backend: str = AUTO,
    *,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
) -> Envelope:
    """Compute a project's envelope.

    It warns if a checked bound is passed, or if several people's answers were not used. Answers
    that contradict each other are read as ties: `find_contradictions` names them.
    """
    envelope = solving.solve(project, backend, monitor=monitor, registry=registry)
    if sentence := unheard(project):
        warnings.warn(f"{sentence} See as_seen_by and group.", UnheardWarning, stacklevel=2)
    if not envelope.consistent:
        first = envelope.violation(int(envelope.violated_rows[0]))
        message = f"No function fits all that is stated: {first.message} See envelope.violations."
        warnings.warn(message, ConflictWarning, stacklevel=2)
    for flat in envelope.flat_slopes:
        if not flat.meant:
            warnings.warn(flat.message, FlatSlopeWarning, stacklevel=2)
    return envelope
