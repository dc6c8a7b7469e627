"""Solver backends. Each imports its solver only when asked to solve."""
