"""Bringing in tables and pairs from files or the clipboard."""
