import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from stepreach.engine.signal.attitude import Coning, integrated, levelled_attitude


def circling(time_s):
    """The attitudes of a limb that goes round a cone every 4 s."""
    phase = np.pi / 2 * time_s
    return Rotation.from_rotvec(0.3 * np.column_stack([np.cos(phase), np.sin(phase), 0 * phase]))


def gyroscope_rad_s(time_s):
    return (circling(time_s - 1e-4).inv() * circling(time_s + 1e-4)).as_rotvec() / 2e-4


def test_the_gyroscope_alone_follows_a_circling_limb(rate_hz, time_s):
    middles_s = time_s + 0.5 / rate_hz
    edges, middles = integrated(gyroscope_rad_s(middles_s), 1 / rate_hz)
    start = circling(time_s[:1]).as_matrix()
    assert_allclose(start @ edges[:-1], circling(time_s).as_matrix(), atol=0.003)
    assert_allclose(start @ middles, circling(middles_s).as_matrix(), atol=0.003)


def test_an_unrecorded_turn_holds_from_its_row_on():
    edges, _ = integrated(np.zeros((4, 3)), 0.01, [(2, np.array([0.0, 0.5, 0.0]))])
    assert Rotation.from_matrix(edges).as_rotvec()[:, 1] == pytest.approx([0, 0, 0.5, 0.5, 0.5])


@pytest.mark.parametrize("mounting_rad", [(0.4, -1.0, 2.0), (np.pi, 0, 0)])
def test_up_is_found_through_movement_and_a_small_bias(rate_hz, time_s, mounting_rad):
    mounting = Rotation.from_rotvec(mounting_rad)
    true = circling(time_s) * mounting
    force_m_s2 = np.column_stack([2 * np.cos(2 * np.pi * time_s), 0 * time_s, 9.81 + 0 * time_s])
    gyr_rad_s = mounting.apply(gyroscope_rad_s(time_s), inverse=True) + 0.004
    found = levelled_attitude(gyr_rad_s, true.apply(force_m_s2, inverse=True), rate_hz, gravity_below_hz=0.1)
    assert_allclose(found[:, 2], true.as_matrix()[:, 2], atol=0.025)


def test_circles_add_little_to_a_corrected_angle(rate_hz, time_s):
    angles_rad = np.cumsum(gyroscope_rad_s(time_s), axis=0) / rate_hz
    coning = Coning(rate_hz, memory_s=4.0)
    corrected_rad = np.vstack([coning.corrected(part) for part in np.array_split(angles_rad, 9)])
    assert abs(corrected_rad[-1, 2]) < 0.15 * abs(angles_rad[-1, 2])
