"""Builds the Windows installer on Debian, and tries it. See docs/contributing/windows.md."""
