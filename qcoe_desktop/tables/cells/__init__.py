"""What one cell says: a number, or a word with a meaning."""
