"""What a command imports. See docs/plugins/commands.md."""

from qcoe_desktop.cli.output import format_option, print_csv, print_json, print_table, print_text
from qcoe_desktop.cli.saving import project_option, save_project
from qcoe_desktop.cli.solving import solve_aloud, solver_options
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.plugins.commands import Command

__all__ = [
    "Command",
    "format_option",
    "print_csv",
    "print_json",
    "print_table",
    "print_text",
    "progress",
    "project_option",
    "save_project",
    "say",
    "solve_aloud",
    "solver_options",
    "takes_project",
]
