"""The window. Widgets show results and forward edits; they do no mathematics."""
