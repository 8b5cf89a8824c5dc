import numpy as np
import pytest
from numpy.testing import assert_allclose

from stepreach.engine.signal.stillness import (
    RestLimits,
    SmoothedMotion,
    moving_spread,
    resting_bias,
    still_reading,
    stuck_axes,
    wobble,
)

UP_M_S2 = np.array([0.0, 0.0, 9.81])
BIAS_RAD_S = np.array([0.02, -0.03, 0.01])
SMOOTHINGS_S = ((0.06, 0.12), (0.12, 0.2))


def tremor(time_s):
    """Each axis has a standard deviation of 1."""
    return np.sqrt(2) * np.sin(2 * np.pi * 5 * time_s)[:, None] * np.ones(3)


@pytest.mark.parametrize(("by", "strayed"), [("spread", np.sqrt(3)), ("each_axis", 1.0), ("quarters", 0.0)])
def test_a_tremor_counts_in_full_or_by_axis_or_not_at_all(time_s, by, strayed):
    assert still_reading(UP_M_S2 + tremor(time_s), strayed + 0.02, by) == pytest.approx(UP_M_S2, abs=0.01)
    assert still_reading(UP_M_S2 + tremor(time_s), strayed - 0.02, by) is None


@pytest.mark.parametrize("by", ["spread", "each_axis", "quarters"])
def test_a_slow_tilt_or_a_missing_reading_is_never_still(time_s, by):
    assert still_reading(UP_M_S2 + time_s[:, None] * [0.1, 0, 0], 0.5, by) is None
    assert still_reading(np.where(time_s[:, None] == 10, np.nan, UP_M_S2), 0.5, by) is None


def test_a_steady_change_is_spread_but_no_wobble(rate_hz, time_s):
    leaning, inner = time_s[:, None] * [1.0, 0, 0], (time_s > 4) & (time_s < 16)
    assert_allclose(moving_spread(leaning, 4.0, rate_hz)[inner], 4 / np.sqrt(12), rtol=0.03)
    assert_allclose(wobble(leaning + tremor(time_s), 2.0, 4.0, rate_hz, "shifted")[inner], np.sqrt(3), rtol=0.03)


def turning_and_then_resting(time_s, random):
    moving = (time_s < 14)[:, None]
    acc_m_s2 = UP_M_S2 + moving * np.sin(2 * time_s)[:, None] + random.normal(0, 0.01, (len(time_s), 3))
    return acc_m_s2, BIAS_RAD_S + moving * 0.03 + random.normal(0, 0.001, (len(time_s), 3))


def test_the_bias_is_what_the_gyroscope_reads_at_rest(rate_hz, time_s, random):
    acc_m_s2, gyr_rad_s = turning_and_then_resting(time_s, random)
    limits = RestLimits(bias_rad_s=0.1, wobble_rad_s=0.02, wobble_m_s2=0.03)
    assert resting_bias(gyr_rad_s, acc_m_s2, time_s >= 0, rate_hz, limits) == pytest.approx(BIAS_RAD_S, abs=0.002)
    assert resting_bias(gyr_rad_s, acc_m_s2, time_s < 13, rate_hz, limits) is None
    motion = SmoothedMotion.at_rate(acc_m_s2, gyr_rad_s, rate_hz, SMOOTHINGS_S)
    assert motion.steadiest_bias(0.4, rate_hz, largest_rad_s=0.2) == pytest.approx(BIAS_RAD_S, abs=0.002)


def test_a_steady_turn_is_no_bias(rate_hz, time_s):
    acc_m_s2, gyr_rad_s = np.tile(UP_M_S2, (len(time_s), 1)), np.tile([0, 0, 0.5], (len(time_s), 1))
    assert resting_bias(gyr_rad_s, acc_m_s2, time_s >= 0, rate_hz, RestLimits(0.1, 0.02, 0.03)) is None
    assert (
        not SmoothedMotion.at_rate(acc_m_s2, gyr_rad_s, rate_hz, SMOOTHINGS_S).steadiest_bias(0.4, rate_hz, 0.2).any()
    )


def test_stir_counts_a_turn_and_not_a_tremor(rate_hz, time_s):
    gyr_rad_s = BIAS_RAD_S + tremor(time_s) + (time_s > 10)[:, None] * [0, 0, 0.3]
    stir = SmoothedMotion.at_rate(UP_M_S2 + tremor(time_s), gyr_rad_s, rate_hz, SMOOTHINGS_S).stir(BIAS_RAD_S)
    assert stir[(time_s > 1) & (time_s < 9)].max() < 0.02
    assert_allclose(stir[(time_s > 11) & (time_s < 19)], 0.3, atol=0.02)


def test_only_an_axis_that_never_changes_is_stuck():
    blocks = np.random.default_rng(0).normal(size=(2, 10, 3))
    blocks[0, :, 2] = 1.0
    blocks[1, -1] = blocks[1, 0]
    assert stuck_axes(blocks).tolist() == [[False, False, True], [False, False, False]]
