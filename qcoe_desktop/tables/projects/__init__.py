"""From the columns of a table to the parts of a project."""
