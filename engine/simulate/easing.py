"""How a simulated limb gets from one place to the next."""

import numpy as np

from stepreach.engine.samples import Floats


def eased(share: Floats) -> Floats:
    """From 0 to 1 with the least jerk."""
    share = np.clip(share, 0, 1)
    return share**3 * (10 - 15 * share + 6 * share**2)


def cruising(share: Floats, steady: float) -> Floats:
    """From 0 to 1, at one speed for the `steady` share of the time, which is under 1."""
    ramp = (1 - steady) / 2

    def covered(since: Floats) -> Floats:
        """The integral of a speed that is eased up over the ramp."""
        part = np.clip(since / ramp, 0, 1)
        return ramp * part**4 * (2.5 - 3 * part + part**2) + np.maximum(since - ramp, 0)

    return (covered(share) - covered(share - 1 + ramp)) / (1 - ramp)
