"""From a grid to a table: where it lies, and what each row and column is."""
