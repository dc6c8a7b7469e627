"""The plugins that ship with QCoE Desktop. They use only the public hooks."""
