"""Reading the mixture that proves a point to be in a level set."""

import numpy as np

from qcoe_desktop.engine.lp.programmes import Prediction
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.arrays import Ints


def weights_by_row(support: Ints, proof: Prediction) -> dict[int, float]:
    """Each row's weight, the heaviest first, with its images together and specks left out."""
    rows, places = np.unique(support[proof.positions], return_inverse=True)
    weights = np.bincount(places, proof.weights)
    used = np.argsort(-weights, kind="stable")[: (weights > NEGLIGIBLE).sum()]
    shares = weights[used] / weights[used].sum()
    return dict(zip(rows[used].tolist(), shares.tolist(), strict=True))
