"""Several decision makers: what holds for all of them, what is likely best, and who differs."""
