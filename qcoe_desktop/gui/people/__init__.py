"""The decision makers: who they are, and whose view is shown."""
