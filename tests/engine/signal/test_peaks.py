import numpy as np
import pytest
from scipy.signal import find_peaks

from stepreach.engine.signal.peaks import around, autocorrelations, peaks, vertex


def test_the_peaks_are_scipys(random):
    noise = random.normal(size=200)
    assert peaks(noise).tolist() == find_peaks(noise)[0].tolist()


def test_a_peak_is_timed_between_its_samples(rate_hz, time_s):
    wave = np.cos(np.pi * (time_s - 0.513))
    rows = peaks(wave)
    assert (rows - 2 + vertex(around(wave, rows, 2, 2))) / rate_hz == pytest.approx(np.arange(0.513, 20, 2), abs=0.001)


def test_a_wave_is_most_like_itself_one_period_later(rate_hz, time_s):
    [alike] = autocorrelations(np.sin(2 * np.pi * time_s / 1.3)[None], round(2 * rate_hz))
    assert peaks(alike) / rate_hz == pytest.approx([1.3], abs=1 / rate_hz)
