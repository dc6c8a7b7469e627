"""Constraint types: their settings, what they contribute, and how that becomes a problem."""
