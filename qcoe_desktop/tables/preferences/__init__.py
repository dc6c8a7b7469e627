"""Preferences from the kinds of file that hold them. Each module reads one kind."""
