"""A logistic rule with a few hidden units, which weighs features into log odds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stepreach.engine.samples import Floats


@dataclass(frozen=True)
class Network:
    """Each row of `units` is a unit's weight in the sum, its offset, and a weight for each feature.

    The first unit is linear and the others saturate. A feature beyond the range that was fitted on counts as its edge.
    """

    lowest: Sequence[float]
    highest: Sequence[float]
    units: Sequence[Sequence[float]]

    def log_odds(self, features: Floats) -> Floats:
        units = np.array(self.units)
        activity = np.clip(features, self.lowest, self.highest) @ units[:, 2:].T + units[:, 1]
        activity[:, 1:] = np.tanh(activity[:, 1:])
        return activity @ units[:, 0]
