"""The one account of a choice, which the window, the commands and the report all tell."""
