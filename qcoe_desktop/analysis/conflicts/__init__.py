"""Statements that cannot all be true, and the ways out."""

from qcoe_desktop.analysis.conflicts.minimal_set import (
    NO_CONFLICT,
    Conflict,
    Statement,
    find_conflict,
)

__all__ = ["NO_CONFLICT", "Conflict", "Statement", "find_conflict"]
