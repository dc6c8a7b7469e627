"""The panels that give reasons: why, conflicts, the steepest change, plans and fits."""
