"""Files that ship with QCoE Desktop: examples, icons and report templates."""
