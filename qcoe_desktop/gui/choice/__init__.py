"""The recommendation, and how sure it is."""
