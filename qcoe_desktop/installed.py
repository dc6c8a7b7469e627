"""All that the installed plugins provide, for the window and the terminal."""

from qcoe_desktop.analysis.choice.strategies import question_strategies
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.commands import commands
from qcoe_desktop.engine.plugins.panels import panels
from qcoe_desktop.engine.plugins.registry import PluginInfo, Registry, blaming
from qcoe_desktop.model.errors import Cancelled, QcoeError
from qcoe_desktop.report.building import report_sections
from qcoe_desktop.tables.formats import file_formats


def all_plugins(registry: Registry) -> list[PluginInfo]:
    """Every plugin with all that it provides, the broken ones first."""
    for gather in (file_formats, report_sections, question_strategies, panels, commands):
        gather(registry)
    return sorted(registry.plugins, key=lambda plugin: not plugin.faults)


def prepare_backends(registry: Registry, monitor: Monitor) -> list[str]:
    """Do each backend's slow set-up ahead of its first use. Returns why any could not."""
    failures = []
    for name, backend in registry.backends.items():
        monitor.check()
        try:
            with blaming(name):
                backend.prepare(monitor)
        except Cancelled:
            raise
        except QcoeError as error:
            failures.append(str(error))
    return failures
