"""How far a walk's symmetry depends on which moment of the step is timed.

The onset of the shock is the best mark of a contact, but a foot that lands flat or drags has a softer and later one.
The braking and the bounce that follow are second opinions: where they differ, the error is larger.
"""

import numpy as np

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ, rows_in, slope, smoothed
from stepreach.engine.samples import Floats
from stepreach.engine.signal.peaks import Rows, around, vertex

# One standard deviation of symmetry. `benchmarks/gait/uncertainty.py` tries these two: they are the narrowest that
# covered every walk used for tuning, which leaves room for other people.
LEAST_METHOD_ERROR, ERROR_PER_DISAGREEMENT = 0.02, 0.6
# A shock can fall between two samples. Walks thinned to 30 and to 25 a second moved by 0.02 and 0.03.
_ERROR_PER_SPACING_S, _FINE_SPACING_S = 1.5, 0.02

_BRAKING, _BOUNCE = (rows_in(0.15), rows_in(0.1)), (rows_in(0.25), rows_in(0.15))  # how much is compared, and slid
_REACH = rows_in(0.55)


def disagreement(trunk: Trunk, first: Rows, second: Rows, symmetry: float) -> float:
    """The standard deviation of the three symmetries, given each foot's contacts."""
    lines = np.array([trunk.vertical, trunk.forward])
    feet = [around(lines, rows, _REACH, _REACH).mean(axis=1) for rows in (first, second)]
    brakings = [slope(forward, 0.03)[None] for _, forward in feet]
    bounces = [np.array([smoothed(line, 0.05) for line in foot]) for foot in feet]
    braking, bounce = _lag(brakings[0], brakings[1], *_BRAKING), _lag(bounces[0], bounces[1], *_BOUNCE)
    symmetry_per_s = (1 + symmetry) ** 2 / trunk.stride_s  # of a shift in one foot's contacts
    return float(np.std([0, braking, bounce])) / RATE_HZ * symmetry_per_s


def method_error(disagreement: float, spacing_s: float) -> float:
    """What more steps don't average away."""
    coarseness = _ERROR_PER_SPACING_S * max(0.0, spacing_s - _FINE_SPACING_S)
    return float(np.linalg.norm([LEAST_METHOD_ERROR, ERROR_PER_DISAGREEMENT * disagreement, coarseness]))


def _lag(first: Floats, second: Floats, half: int, slide: int) -> float:
    """By how many rows the second foot's waveform comes later. Each is slid along the other."""
    total, box = np.zeros(2 * slide + 1), np.ones(2 * half + 1)
    for fixed, moved, sign in ((first, second, 1), (second, first, -1)):
        model = fixed[:, _REACH - half : _REACH + half + 1]
        model = model - model.sum(axis=1, keepdims=True) / len(box)
        tried = moved[:, _REACH - half - slide : _REACH + half + slide + 1]
        fit = sum(np.correlate(line, shape) for line, shape in zip(tried, model, strict=True))
        power = sum(np.correlate(line**2, box) - np.correlate(line, box) ** 2 / len(box) for line in tried)
        total += (fit / np.sqrt(np.abs(power) * np.vdot(model, model) + 1e-12))[::sign]
    return float(vertex(total[None])[0]) - slide
