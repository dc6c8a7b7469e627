"""Constraint types: what may be assumed about the value function."""
