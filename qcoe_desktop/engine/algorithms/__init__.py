"""Sorting, interpolation and the searches built on them, written once for any solver."""
