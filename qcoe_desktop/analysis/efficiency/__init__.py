"""The Benchmark job: who defines the frontier, who falls short, and whom to learn from."""
