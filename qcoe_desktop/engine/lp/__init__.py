"""The small linear programme behind every value, each answer with its proof."""
