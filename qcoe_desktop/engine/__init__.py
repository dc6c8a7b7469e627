"""From a project to its envelope: hooks, the solver-neutral problem and the algorithms."""
