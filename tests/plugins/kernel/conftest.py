from collections import Counter

import pytest

from qcoe_plugins.backends.kernel import interpolating, solving


@pytest.fixture
def handed_over(monkeypatch):
    """Counts the rows and the points whose programmes the kernel leaves to GLOP."""
    counts = Counter()

    class Counting(solving.Predictor):
        def predict(self, *arguments):
            counts["rows"] += 1
            return super().predict(*arguments)

    def interpolate(problem, solution, points, *rest, original=interpolating.interpolate):
        counts["points"] += len(points)
        return original(problem, solution, points, *rest)

    monkeypatch.setattr(solving, "Predictor", Counting)
    monkeypatch.setattr(interpolating, "interpolate", interpolate)
    return counts
