"""Which way a sensor points, from its gyroscope alone or with its accelerometer."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from stepreach.engine.samples import Floats
from stepreach.engine.signal.filters import low_passed
from stepreach.engine.signal.rotations import UP, applied, chained, turns
from stepreach.engine.signal.vectors import dot, length, unit_vectors

# A unit quaternion w + xi + yj + zk is held as the pair w + xi, y + zi: a product is then four multiplications.
# Over days of samples, that is several times quicker than matrices.
Turns = NDArray[np.complex128]

_LEVELLED_EVERY_S = 0.32


def integrated(
    gyr_rad_s: Floats, step_s: float, unrecorded: Iterable[tuple[int, Floats]] = ()
) -> tuple[Floats, Floats]:
    """The attitudes at the edges of the rows and at their middles, relative to the first, by the gyroscope alone.

    A row is the mean rate over its step. Each `unrecorded` turn is a rotation vector, added just before that row.
    """
    angles = gyr_rad_s * step_s
    angles[1:] += np.cross(angles[:-1], angles[1:]) / 12  # coning: turns about a moving axis don't commute
    halves = turns(angles / 2)
    wholes = halves @ halves
    for row, turn_rad in unrecorded:
        wholes[row - 1] = wholes[row - 1] @ turns(turn_rad)
    edges = chained(wholes)
    return edges, edges[:-1] @ halves


def levelled_attitude(gyr_rad_s: Floats, acc_m_s2: Floats, rate_hz: float, gravity_below_hz: float) -> Floats:
    """For each row, the matrix from the sensor's axes to ones whose z is up. The heading is arbitrary, and drifts.

    The gyroscope carries the accelerometer's readings into a frame that hardly turns. A limb goes nowhere in the long
    run, so there they average to gravity, which gives the tilt (the idea of Laidig and Seel's VQF, 2023).
    """
    if not len(acc_m_s2):
        return np.empty((0, 3, 3))
    apart = max(1, round(_LEVELLED_EVERY_S * rate_hz))
    steps_rad = (gyr_rad_s + np.roll(gyr_rad_s, 1, axis=0)) / (2 * rate_hz)
    carried = _accumulated(_turns(steps_rad))
    up = unit_vectors(low_passed(applied(_matrices(carried), acc_m_s2), gravity_below_hz, rate_hz)[::apart])
    # Following the drift step by step keeps the heading smooth, however far the frame has wandered.
    before = np.vstack([UP, up[:-1]])
    axis = np.cross(up, before)
    axis[0] += (1e-9, 0, 0)  # upside down, any level axis serves
    levelling = _accumulated(_turns(unit_vectors(axis) * np.arctan2(length(axis), dot(up, before))[:, None]))
    every_row = np.arange(len(acc_m_s2))
    levelling = np.array([np.interp(every_row, every_row[::apart], part) for part in levelling])
    return _matrices(_product(levelling, carried))


class Coning:
    """Corrects a gyroscope's running integral as it arrives, by the coning term of Bortz's equation.

    A limb that circles comes back to where it was, yet the integral gains the circle's area. A plain swing gains none.
    """

    def __init__(self, rate_hz: float, memory_s: float) -> None:
        self._remembered = np.exp(-1 / (memory_s * rate_hz))  # so that an earlier change of posture fades
        self._last, self._from_middle, self._area = np.zeros((3, 3))

    def corrected(self, angles: Floats) -> Floats:
        if not len(angles):
            return angles
        steps = np.diff(angles, axis=0, prepend=[self._last])
        from_middle = np.empty_like(steps)
        for row, step in enumerate(steps):
            from_middle[row] = self._from_middle
            self._from_middle = self._remembered * (self._from_middle + step)
        area = self._area + np.cumsum(np.cross(steps, from_middle), axis=0) / 2
        self._last, self._area = angles[-1], area[-1]
        return np.asarray(angles - area)


def _turns(rotation_vectors: Floats) -> Turns:
    angle = length(rotation_vectors)
    x, y, z = rotation_vectors.T * (np.sin(angle / 2) / np.maximum(angle, 1e-300))
    return np.array([np.cos(angle / 2) + 1j * x, y + 1j * z])


def _product(first: Turns, second: Turns) -> Turns:
    (a, b), (c, d) = first, second
    return np.array([a * c - b * d.conj(), a * d + b * c.conj()])


def _accumulated(quaternions: Turns) -> Turns:
    """The running product, by pairing neighbours, in twice as many multiplications as there are turns."""
    count = quaternions.shape[1]
    if count < 2:
        return quaternions
    running = quaternions.copy()
    running[:, 1::2] = _accumulated(_product(quaternions[:, : count - 1 : 2], quaternions[:, 1::2]))
    running[:, 2::2] = _product(running[:, 1 : count - 1 : 2], quaternions[:, 2::2])
    return running


def _matrices(quaternions: Turns) -> Floats:
    """The columns are the images of x, y and z."""
    a, b = quaternions
    ab, a_b, minus, plus = 2 * a * b, 2 * a * b.conj(), a * a - b * b, a * a + b * b
    x = (2 * (a.real**2 + a.imag**2) - 1, ab.imag, -ab.real)
    return np.array([x, (a_b.imag, plus.real, plus.imag), (a_b.real, -minus.imag, minus.real)]).T
