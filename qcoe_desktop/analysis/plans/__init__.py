"""The best guarantee within a budget, and the cheapest way to guarantee a target."""

from qcoe_desktop.analysis.plans.limits import level_limits
from qcoe_desktop.analysis.plans.plan import Goal, Plan
from qcoe_desktop.analysis.plans.planner import plans

__all__ = ["Goal", "Plan", "level_limits", "plans"]
