"""The seeded projects of the conformance suite, with the registry that they need."""

from qcoe_desktop import Registry
from qcoe_desktop.conformance.projects import (
    LAYOUTS,
    OutsidePlugin,
    SlopeRules,
    probe_points,
    random_points,
    random_project,
)

REGISTRY = Registry([OutsidePlugin()])

__all__ = [
    "LAYOUTS",
    "REGISTRY",
    "OutsidePlugin",
    "SlopeRules",
    "probe_points",
    "random_points",
    "random_project",
]
