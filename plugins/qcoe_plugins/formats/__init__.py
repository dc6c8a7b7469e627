"""File formats other than projects and plain tables."""
