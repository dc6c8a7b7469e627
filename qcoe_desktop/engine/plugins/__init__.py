"""The hooks, and the registry of the plugins that implement them."""
