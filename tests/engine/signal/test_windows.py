import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

from stepreach.engine.signal.windows import in_blocks, moving_max, moving_mean, moving_range, moving_rms, widened


def cases(random, rate_hz):
    """Signals of one column or three, some of them shorter than their window; its seconds; and half of its rows."""
    for _ in range(12):
        length, half = int(random.integers(1, 60)), int(random.integers(0, 20))
        yield random.normal(size=random.choice([1, 3]) * length).reshape(length, -1), (2 * half + 1) / rate_hz, half


def window(signal, row, half, ends):
    if ends == "mirrored":
        return np.pad(signal, ((half, half), (0, 0)), "symmetric")[row : row + 2 * half + 1]
    if ends == "shrunk":
        return signal[max(row - half, 0) : row + half + 1]
    return signal[max(min(row - half, len(signal) - 2 * half - 1), 0) :][: 2 * half + 1]


@pytest.mark.parametrize("ends", ["shifted", "mirrored", "shrunk"])
def test_a_moving_mean_and_rms_are_those_of_each_window(rate_hz, random, ends):
    for signal, width_s, half in cases(random, rate_hz):
        windows = [window(signal, row, half, ends) for row in range(len(signal))]
        assert_allclose(moving_mean(signal, width_s, rate_hz, ends), [each.mean(0) for each in windows], atol=1e-12)
        powers = [(each**2).sum(1).mean() for each in windows]
        assert_allclose(moving_rms(signal, width_s, rate_hz, ends) ** 2, powers, atol=1e-12)


@pytest.mark.parametrize("ends", ["shifted", "mirrored", "shrunk"])
def test_the_mean_of_flags_is_their_share(ends):
    assert moving_mean(np.array([False, True, True, False, False]), 5, 1, ends)[2] == pytest.approx(0.4)


def test_the_moving_extremes_are_scipys(rate_hz, random):
    for signal, width_s, half in cases(random, rate_hz):
        most = ndimage.maximum_filter1d(signal, 2 * half + 1, axis=0, mode="nearest")
        least = ndimage.minimum_filter1d(signal, 2 * half + 1, axis=0, mode="nearest")
        assert_array_equal(moving_max(signal, width_s, rate_hz), most)
        assert_array_equal(moving_range(signal, width_s, rate_hz), most - least)


def test_a_flag_is_widened_by_the_same_time_at_any_rate(rate_hz, time_s):
    wide_s = time_s[widened(time_s == 10, 1.5, rate_hz)]
    assert wide_s[[0, -1]] == pytest.approx([8.5, 11.5], abs=1 / rate_hz)


def test_rows_that_fill_no_block_are_dropped():
    assert in_blocks(np.arange(7.0), 3).tolist() == [[0, 1, 2], [3, 4, 5]]
