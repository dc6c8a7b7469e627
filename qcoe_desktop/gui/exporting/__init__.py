"""Exporting a report, with a preview of it."""
