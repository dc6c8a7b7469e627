"""Checks that every backend should pass, for its author's tests. See docs/plugins/backends.md."""

from qcoe_desktop.conformance.checks import CHECKS, check_backend

__all__ = ["CHECKS", "check_backend"]
