"""Changes to a project that must heed its plugins."""
