import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage, signal

from stepreach.engine.signal.filters import band_passed, blurred, hann, low_passed, slope, smoothed


@pytest.mark.parametrize("shape", [(1,), (4, 3), (300,), (300, 3)])
def test_a_gaussian_with_held_ends_is_scipys(rate_hz, random, shape):
    noise = random.normal(size=shape)
    expected = ndimage.gaussian_filter1d(noise, 0.3 * rate_hz, axis=0, mode="nearest", truncate=3.5)
    assert_allclose(smoothed(noise, 0.3, rate_hz), expected, atol=1e-12)


@pytest.mark.parametrize("length", [2, 300])
def test_with_shrunk_ends_the_rows_that_exist_share_the_weight(random, length):
    noise = random.normal(size=(length, 3))
    total, weight = (
        ndimage.gaussian_filter1d(each, 4, axis=0, mode="constant", radius=12) for each in (noise, np.ones_like(noise))
    )
    assert_allclose(blurred(noise, 4), total / weight, atol=1e-12)


def test_continued_ends_keep_a_straight_line_straight(rate_hz, time_s):
    assert_allclose(smoothed(3 * time_s, 0.5, rate_hz, ends="continued"), 3 * time_s, atol=1e-9)


def test_the_slope_of_a_wave_is_its_derivative_damped_by_the_gaussian(rate_hz, time_s):
    expected = 2 * np.cos(2 * time_s) * np.exp(-0.5 * (2 * 0.2) ** 2)
    inner = (time_s > 1) & (time_s < 19)
    assert_allclose(slope(np.sin(2 * time_s), 0.2, rate_hz)[inner], expected[inner], atol=0.005)


def test_the_raised_cosine_has_no_zeros_at_its_ends():
    assert_allclose(hann(2), [0.25, 0.75, 1, 0.75, 0.25])


@pytest.mark.parametrize("order", [2, 4])
@pytest.mark.parametrize("shape", [(5,), (900, 3)])
def test_the_low_pass_is_scipys_filtfilt(rate_hz, random, order, shape):
    noise = random.normal(size=shape)
    padding = min(len(noise) - 1, round(rate_hz))
    expected = signal.filtfilt(*signal.butter(order, 2.0, fs=rate_hz), noise, axis=0, padtype="even", padlen=padding)
    assert_allclose(low_passed(noise, 2.0, rate_hz, order), expected, atol=1e-9)


def test_a_band_keeps_what_lies_in_it_and_delays_nothing(rate_hz, time_s):
    slow, kept, quick = (np.sin(2 * np.pi * hz * time_s) for hz in (0.05, 1.0, 5.5))
    inner = (time_s > 6) & (time_s < 14)
    assert_allclose(band_passed(9.8 + slow + kept + quick, 0.4, 2.5, rate_hz, order=4)[inner], kept[inner], atol=0.02)


@pytest.mark.parametrize("share_of_rate", [0.5, 0.8])
def test_a_cutoff_beyond_what_the_rate_can_hold_removes_nothing(rate_hz, random, share_of_rate):
    noise = random.normal(size=(300, 3))
    assert_allclose(low_passed(noise, share_of_rate * rate_hz, rate_hz), noise)
