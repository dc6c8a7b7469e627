"""Backends: what one is, how one is chosen, and how its answers are checked."""
