"""The Data page: the table of alternatives, as a spreadsheet."""
