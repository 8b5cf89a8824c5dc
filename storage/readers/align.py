"""Puts each sensor's rows in order, and lays all sensors on the accelerometer's stamps. Live links use it too."""

import numpy as np

from stepreach.engine.samples import GRAVITY_M_S2, Flags, Floats, Marker, Samples, interpolate_rows
from stepreach.engine.signal.quaternions import continuous, into_device, rates_rad_s
from stepreach.storage.readers.tracks import ACCELERATIONS, Channel, Track

# A sensor that is silent for longer has a hole, and nothing is interpolated across it.
LONGEST_HOLE_S = 0.25
# Sensors never start in the same instant, so a first or last value serves for this long.
_EDGE_S = 0.05
_UP_M_S2 = np.array([0.0, 0.0, GRAVITY_M_S2])


class Lane:
    """One channel's waiting rows: rising, and one for each stamp."""

    def __init__(self) -> None:
        self.repeated = 0
        self.late = 0
        self.clock_went_back = False
        self._parts: list[Track] = []
        self._tidy = True

    def __len__(self) -> int:
        return sum(map(len, self._parts))

    def add(self, track: Track, not_before_s: float) -> None:
        timely = track.time_s >= not_before_s
        if not timely.all():
            self.late += int(np.count_nonzero(~timely))
            track = Track(track.channel, track.time_s[timely], track.values[timely])
        if len(track):
            self._parts.append(track)
            self._tidy = False

    def rows(self) -> tuple[Floats, Floats]:
        if not self._parts:
            return np.empty(0), np.empty((0, 3))
        if not self._tidy:
            time_s = np.concatenate([part.time_s for part in self._parts])
            values = np.concatenate([part.values for part in self._parts])
            if not np.all(time_s[1:] > time_s[:-1]):
                time_s, values = self._sorted(time_s, values)
            self._parts, self._tidy = [Track(self._parts[0].channel, time_s, values)], True
        return self._parts[0].time_s, self._parts[0].values

    def forget(self, until_s: float, *, but: int = 0) -> None:
        time_s, values = self.rows()
        if start := max(0, int(np.searchsorted(time_s, until_s)) - but):
            self._parts = [Track(self._parts[0].channel, time_s[start:], values[start:])]

    def _sorted(self, time_s: Floats, values: Floats) -> tuple[Floats, Floats]:
        steps_back = np.count_nonzero(np.diff(time_s) < 0)
        order = np.argsort(time_s, kind="stable")
        time_s, values = time_s[order], values[order]
        new_stamp = np.append(True, np.diff(time_s) > 0)
        new_row = new_stamp | np.append(True, np.any(values[1:] != values[:-1], axis=1))
        # A late batch slots in whole and a resent one vanishes, but after a clock is set back, two
        # different stretches of motion interleave row by row.
        interleavings = np.count_nonzero(np.diff(order[new_row]) < 0)
        self.clock_went_back |= bool(interleavings > 10 * (steps_back + 1))
        self.repeated += int(np.count_nonzero(~new_stamp))
        return time_s[new_stamp], values[new_stamp]


class Aligner:
    """Takes tracks in SI units, in any order, and gives `Samples` up to a time that the caller chooses."""

    def __init__(self, channels: set[Channel]) -> None:
        self.lanes = {channel: Lane() for channel in channels}
        self._lead = next(channel for channel in ACCELERATIONS if channel in channels)
        self._given_until_s = -np.inf
        self.unmatched = 0  # accelerometer rows left out because another sensor had a hole there
        self.lost_rotation = False

    @property
    def lead(self) -> Lane:
        return self.lanes[self._lead]

    @property
    def has_gravity(self) -> bool:
        return self._lead is Channel.ACCELERATION or bool({Channel.GRAVITY, Channel.ORIENTATION} & set(self.lanes))

    @property
    def derives_rotation(self) -> bool:
        return Channel.GYROSCOPE not in self.lanes and Channel.ORIENTATION in self.lanes

    def add(self, track: Track) -> None:
        if track.channel in self.lanes:
            leads = track.channel is self._lead
            self.lanes[track.channel].add(track, self._given_until_s - (0 if leads else LONGEST_HOLE_S))

    def take(self, until_s: float = np.inf, *, least_rotation: float = 0.0) -> Samples:
        """The samples before `until_s`.

        Rows without rotation are left out, unless that would leave less than the share `least_rotation`:
        then it is the rotation that goes.
        """
        time_s, values = self.lead.rows()
        count = int(np.searchsorted(time_s, until_s))
        samples = self._aligned(time_s[:count], values[:count], until_s, least_rotation) if count else Samples.empty()
        for channel, lane in self.lanes.items():
            lane.forget(until_s, but=0 if channel in (self._lead, Channel.MARKER) else 2)
        self._given_until_s = max(self._given_until_s, until_s)
        return samples

    def _aligned(self, time_s: Floats, values: Floats, until_s: float, least_rotation: float) -> Samples:
        acc_m_s2, whole = self._with_gravity(time_s, values)
        gyr_rad_s, turning = self._rotation(time_s)
        if gyr_rad_s is not None and turning.mean() < least_rotation:
            gyr_rad_s, self.lost_rotation = None, True
        elif gyr_rad_s is not None:
            whole &= turning
        if not whole.all():
            self.unmatched += int(np.count_nonzero(~whole))
            time_s, acc_m_s2 = time_s[whole], acc_m_s2[whole]
            gyr_rad_s = None if gyr_rad_s is None else gyr_rad_s[whole]
        return Samples(time_s, acc_m_s2, gyr_rad_s, self._markers(time_s, until_s))

    def _with_gravity(self, time_s: Floats, values: Floats) -> tuple[Floats, Flags]:
        if self._lead is Channel.ACCELERATION or not self.has_gravity:
            return values, np.ones(len(time_s), bool)
        if Channel.GRAVITY in self.lanes:
            gravity, known = _at(time_s, *self.lanes[Channel.GRAVITY].rows())
            return values + gravity, known
        stamps_s, quaternions = self.lanes[Channel.ORIENTATION].rows()
        if not len(stamps_s):
            return values, np.zeros(len(time_s), bool)
        turned, known = _at(time_s, stamps_s, continuous(quaternions))
        if self._lead is Channel.FREE:
            return into_device(turned, values + _UP_M_S2), known
        return values + into_device(turned, _UP_M_S2), known

    def _rotation(self, time_s: Floats) -> tuple[Floats | None, Flags]:
        if Channel.GYROSCOPE in self.lanes:
            return _at(time_s, *self.lanes[Channel.GYROSCOPE].rows())
        if self.derives_rotation:
            stamps_s, values = self.lanes[Channel.ORIENTATION].rows()
            if len(stamps_s):
                values = rates_rad_s(stamps_s, continuous(values), LONGEST_HOLE_S)
            return _at(time_s, stamps_s, values)
        return None, np.zeros(len(time_s), bool)

    def _markers(self, time_s: Floats, until_s: float) -> tuple[Marker, ...]:
        if Channel.MARKER not in self.lanes or not len(time_s):
            return ()
        stamps_s, numbers = self.lanes[Channel.MARKER].rows()
        due = stamps_s < until_s
        inside_s = np.clip(stamps_s[due], time_s[0], time_s[-1])
        return tuple(Marker(float(at_s), int(number)) for at_s, number in zip(inside_s, numbers[due, 0], strict=True))


def _at(time_s: Floats, stamps_s: Floats, values: Floats) -> tuple[Floats, Flags]:
    """The values at those times, and at which of the times the sensor had readings."""
    if not len(stamps_s):
        return np.zeros((len(time_s), 3)), np.zeros(len(time_s), bool)
    start = int(np.searchsorted(stamps_s, time_s[0]))
    if np.array_equal(stamps_s[start : start + len(time_s)], time_s):
        return values[start : start + len(time_s)], np.ones(len(time_s), bool)
    padded_s = np.concatenate([[-np.inf], stamps_s, [np.inf]])
    after = np.searchsorted(padded_s, time_s)
    since_s, until_s = time_s - padded_s[after - 1], padded_s[after] - time_s
    speaking = (since_s + until_s <= LONGEST_HOLE_S) | (np.minimum(since_s, until_s) <= _EDGE_S)
    return interpolate_rows(time_s, stamps_s, values), speaking
