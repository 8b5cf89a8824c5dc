"""What can be told from the capture alone: whether it holds a movement, for how long, and where it starts."""

import numpy as np

from stepreach.engine.care.exercises.columns import ANGLE, TIME
from stepreach.engine.care.exercises.model import Channel
from stepreach.engine.exercise.judging.track import track_of
from stepreach.engine.samples import Floats, Samples
from stepreach.engine.signal.stillness import still_reading

# A first look, before the exercise's own pace is known. It damps a tremor of 4 Hz or more to a fortieth.
RATE_HZ, SMOOTHING_S = 20.0, 0.45
# Less than this is the sway of a limb that is held still: in rad, m/s² and m/s.
LEAST_MOVEMENT = {Channel.ANGLE: float(np.radians(6)), Channel.ACCELERATION: 0.6, Channel.LIFT: 0.06}
# A share of the range: nearer than this to where it starts or ends, the limb is at rest.
_AT_REST = 0.1
# The smoothing can't take a tremor out of the very ends, so they are left off: this long, or this share.
_EDGE_S, _EDGE_SHARE = 0.25, 0.06
_START_S = 0.3
_STILL_M_S2 = 0.5


def moving_channels(capture: Samples) -> list[Channel]:
    if capture.duration_s < SMOOTHING_S:
        return []
    present = [channel for channel in Channel if channel is not Channel.ANGLE or capture.gyr_rad_s is not None]
    track = track_of(capture, RATE_HZ, SMOOTHING_S)
    return [channel for channel in present if _distances(track, channel).max() >= LEAST_MOVEMENT[channel]]


def moving_time_s(capture: Samples, channel: Channel) -> float:
    """How long the movement lasts, without the stillness before and after."""
    distances = _distances(track_of(capture, RATE_HZ, SMOOTHING_S), channel)
    moving_s = (np.ptp(np.flatnonzero(distances > _AT_REST * distances.max())) + 1) / RATE_HZ
    return min(float(moving_s) / (1 - 2 * _AT_REST), capture.duration_s)


def net_turn_deg(capture: Samples) -> float:
    """How far the limb has turned between the capture's start and its end."""
    angles = track_of(capture, RATE_HZ, SMOOTHING_S)[:, ANGLE]
    return float(np.degrees(np.linalg.norm(angles[-1] - angles[0])))


def still_start(capture: Samples) -> Floats | None:
    """The acceleration in the start position, where the capture opens with the limb held in it."""
    opening = capture.between(capture.time_s[0], capture.time_s[0] + _START_S).acc_m_s2
    return still_reading(opening, _STILL_M_S2)


def away_from_ends(track: Floats, columns: slice) -> Floats:
    """The signal, measured from the line between its ends, which takes out a gyroscope's drift."""
    time_s = track[:, TIME]
    edge = int(np.searchsorted(time_s, time_s[0] + min(_EDGE_S, _EDGE_SHARE * np.ptp(time_s))))
    signal = track[edge : len(track) - edge, columns]
    return np.asarray(signal - np.linspace(signal[0], signal[-1], len(signal)))


def _distances(track: Floats, channel: Channel) -> Floats:
    return np.asarray(np.linalg.norm(away_from_ends(track, channel.columns), axis=1))
