"""All that the installed plugins provide, for the lists in the window and the terminal."""

from qcoe_desktop.analysis.choice.strategies import question_strategies
from qcoe_desktop.engine.plugins.commands import commands
from qcoe_desktop.engine.plugins.panels import panels
from qcoe_desktop.engine.plugins.registry import PluginInfo, Registry
from qcoe_desktop.report.building import report_sections
from qcoe_desktop.tables.formats import file_formats


def all_plugins(registry: Registry) -> list[PluginInfo]:
    """Every plugin with all that it provides, the broken ones first."""
    for gather in (file_formats, report_sections, question_strategies, panels, commands):
        gather(registry)
    return sorted(registry.plugins, key=lambda plugin: not plugin.faults)
