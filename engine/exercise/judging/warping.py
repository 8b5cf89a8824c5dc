"""Dynamic time warping (Sakoe and Chiba, 1978) of one path against several at once."""

import numpy as np

from stepreach.engine.samples import Floats


def warped_distances(path: Floats, others: Floats) -> Floats:
    """For each of `others`, the root of the least summed squared distance along a warp, per point of `path`.

    `path` is points x channels, and `others` paths x points x channels.
    """
    costs = ((path[:, None, None, :] - others[None]) ** 2).sum(axis=-1)
    along = np.cumsum(costs, axis=-1)
    best = along[0]
    for row_costs, row_along in zip(costs[1:], along[1:], strict=True):
        entering = best.copy()
        np.minimum(best[:, 1:], best[:, :-1], out=entering[:, 1:])
        # Steps within a row are a running minimum, once the row's own running cost is taken out.
        best = row_along + np.minimum.accumulate(entering + row_costs - row_along, axis=-1)
    return np.asarray(np.sqrt(np.maximum(best[:, -1], 0) / len(path)))
