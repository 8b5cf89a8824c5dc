"""Tremor is a lasting, narrow peak in the spectrum, above the rate of any purposeful movement."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from stepreach.engine.arm_use.filters import RATE_HZ, mean_over, wobble_over
from stepreach.engine.arm_use.limb import Limb
from stepreach.engine.samples import Flags

# Resting, postural and essential tremors lie between 3 and 12 Hz. A slower sensor would miss most of them.
LOWEST_RATE_HZ = 19.0
_BAND_FROM_HZ = 3.0
_FRAME_ROWS, _HOP_ROWS = 64, 25
_SMALLEST_M_S2 = 0.15
_SMALLEST_RAD_S = 0.03  # an engine shakes the arm too, but doesn't turn it
_PEAK_SHARE = 0.7
_LASTS_S = 5.0


def find_tremor(limb: Limb) -> Flags:
    if len(limb) < _FRAME_ROWS:
        return np.zeros(len(limb), bool)
    frames = sliding_window_view(limb.acc_m_s2, _FRAME_ROWS, axis=0)[::_HOP_ROWS]
    taper = np.hanning(_FRAME_ROWS)
    spectra = np.fft.rfft((frames - frames.mean(axis=2, keepdims=True)) * taper)
    power = (spectra.real**2 + spectra.imag**2).sum(axis=1) * 2 / (_FRAME_ROWS * (taper**2).sum())
    first = round(_BAND_FROM_HZ / RATE_HZ * _FRAME_ROWS)
    peak = sliding_window_view(power[:, first:], 4, axis=1).sum(axis=2).max(axis=1)
    # A brisk movement has overtones in the band, but they are weak beside the movement itself.
    beneath = power[:, first // 2 : first].sum(axis=1)
    shaking = (peak > _SMALLEST_M_S2**2) & (peak > _PEAK_SHARE * power[:, first:].sum(axis=1)) & (peak > beneath)
    middles = np.arange(len(frames)) * _HOP_ROWS + _FRAME_ROWS / 2
    tremor = mean_over(np.interp(np.arange(len(limb)), middles, shaking), _LASTS_S) > 0.5
    if limb.gyr_rad_s is not None and tremor.any():
        tremor &= wobble_over(limb.gyr_rad_s, 0.3, 2.0) > _SMALLEST_RAD_S
    return tremor & limb.present
