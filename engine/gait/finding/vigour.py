"""Where motion abruptly grows harder or gentler, as from a walk into a jog or a seat on the bus."""

from itertools import pairwise

import numpy as np

from stepreach.engine.gait.signals import moving_mean, rows_in, sizes
from stepreach.engine.samples import Floats

_COMPARED_OVER_S = 6.0
# Of the bounce on either side. A turn or a change of pace stays within this.
_LEAST_RATIO = 2.3


def even_spells(acc_m_s2: Floats) -> list[slice]:
    """Cuts the rows at each abrupt change in how hard the phone bounces."""
    length, side = acc_m_s2.shape[1], rows_in(_COMPARED_OVER_S)
    if length <= 2 * side:
        return [slice(0, length)]
    size = sizes(acc_m_s2)
    sums = np.cumsum(np.abs(moving_mean(size, 0.1) - moving_mean(size, 1.5)))
    bounce = np.log(np.maximum(sums[side:] - sums[:-side], 1e-6))
    change = np.abs(bounce[side:] - bounce[:-side])
    edges = [0, length]
    while change[at := int(change.argmax())] > np.log(_LEAST_RATIO):
        edges.append(at + side)
        change[max(0, at - side) : at + side] = 0
    edges.sort()
    return [slice(start, stop) for start, stop in pairwise(edges)]
