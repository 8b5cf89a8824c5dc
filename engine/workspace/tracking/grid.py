"""Puts samples on an even grid, losing as little as may be: every error here is integrated twice."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from stepreach.engine.messages import UnmeasurableError
from stepreach.engine.samples import LOWEST_RATE_HZ, Flags, Floats, Samples, interpolate_rows
from stepreach.engine.signal.attitude import integrated
from stepreach.engine.signal.filters import blurred
from stepreach.engine.signal.resampling import spline_means
from stepreach.engine.workspace.filters import moving_mean

TICK_S = 0.01
TICKS_A_STEP = 10
STEP_S = TICK_S * TICKS_A_STEP

# A reach can start or turn round within a gap this long.
GAP_S = 0.3
# Nothing is known of a gap, so a longer one takes no more of the grid than this.
_GAP_KEPT_S = 0.5
# A curve through more missing samples than this overshoots.
_BRIDGED_PERIODS = 3.5
# A margin on the noise of the quietest stretches, and the shares lost of a jolt and of a missing sample's kink.
_NOISE_MARGIN, _JOLT_SHARE, _MISSING_SHARE = 1.3, 0.05, 0.5
# Two rounds with rests take ten minutes.
_LONGEST_MIN = 30
_SHORTEST_S = 1.0
# No phone's accelerometer (32 g) or gyroscope (4000 degrees a second) reads past these.
_LARGEST_READINGS = np.repeat([320.0, 70.0], 3)


@dataclass(frozen=True, eq=False)
class Break:
    """The device turned, and the gyroscope didn't record it: as when a recording is paused and its clock stops."""

    tick: int  # the first after it
    turn_rad: Floats  # in the device's axes
    steps: range  # in which it may have happened
    blurred: range  # the ticks whose readings are a mixture of before and after

    @property
    def step(self) -> int:
        return (self.tick - 1) // TICKS_A_STEP


@dataclass(frozen=True, eq=False)
class Grid:
    """A row is the mean over one tick. The fit keeps its state once a step, at that step's start."""

    acc_m_s2: Floats
    gyr_rad_s: Floats
    edges_s: Floats  # when each tick starts, and the last ends, on the samples' clock
    lost: Flags  # for each step: whether it touches a gap
    doubt: Floats  # for each step: the variance that sampling leaves in the change of velocity, and of attitude
    acc_resolution_m_s2: float
    breaks: tuple[Break, ...] = ()
    ongoing: bool = False  # live samples so far: they hide no break, and may end in the middle of a reach

    @property
    def steps(self) -> int:
        return len(self.lost)

    @property
    def paused(self) -> Flags:
        """For each step: whether it touches a gap that has a resting hand on both sides."""
        mended = np.zeros(self.steps, dtype=bool)
        for one in self.breaks:
            mended[one.steps] = self.lost[one.steps].all()
        return mended

    @property
    def levelled(self) -> bool:
        """No real gyroscope is this quiet: a watch has put the acceleration in the world's axes by its own guess."""
        return bool(np.ptp(self.gyr_rad_s, axis=0).max() < 1e-6)

    def attitudes(self, gyr_rad_s: Floats) -> tuple[Floats, Floats]:
        """The attitudes at each tick's edge and at its middle, from these rates and the breaks' turns."""
        return integrated(gyr_rad_s, TICK_S, [(one.tick, one.turn_rad) for one in self.breaks])

    def step_at(self, time_s: float) -> int:
        return int(np.clip(np.searchsorted(self.edges_s[::TICKS_A_STEP], time_s, "right") - 1, 0, self.steps - 1))


def by_step(ticks: Floats) -> Floats:
    return ticks.reshape(-1, TICKS_A_STEP, *ticks.shape[1:])


def on_grid(samples: Samples) -> Grid:
    if samples.gyr_rad_s is None:
        raise UnmeasurableError("workspace.error.no_gyroscope")
    if samples.duration_s < _SHORTEST_S or len(samples) < LOWEST_RATE_HZ or samples.rate_hz <= 2 / GAP_S:
        raise UnmeasurableError("workspace.error.too_short")
    packed_s = np.concatenate([[0], np.cumsum(np.minimum(np.diff(samples.time_s), _GAP_KEPT_S))])
    if packed_s[-1] > 60 * _LONGEST_MIN:
        raise UnmeasurableError("workspace.error.too_long", minutes=_LONGEST_MIN)
    readings = np.clip(np.hstack([samples.acc_m_s2, samples.gyr_rad_s]), -_LARGEST_READINGS, _LARGEST_READINGS)
    time_s = _true_times(packed_s, readings)
    edges_s: Floats = np.arange(int(packed_s[-1] / STEP_S) * TICKS_A_STEP + 1, dtype=np.float64) * TICK_S
    means = _tick_means(time_s, readings, edges_s)
    in_gap = np.concatenate([[0], np.cumsum(np.diff(packed_s) >= GAP_S)])
    return Grid(
        means[:, :3],
        means[:, 3:],
        np.interp(edges_s, packed_s, samples.time_s),
        np.diff(np.interp(edges_s[::TICKS_A_STEP], packed_s, in_gap)) > 0,
        np.diff(interpolate_rows(edges_s[::TICKS_A_STEP], time_s, _doubt_so_far(time_s, readings)), axis=0),
        _resolution(samples.acc_m_s2),
    )


def _true_times(stamps_s: Floats, readings: Floats) -> Floats:
    """A sensor mostly samples evenly and is stamped unevenly. The clock that makes the motion smoothest wins."""
    intervals_s = np.diff(stamps_s)
    in_bursts = np.quantile(intervals_s, 0.05) < 0.3 * intervals_s[intervals_s < GAP_S].mean()
    clocks = [stamps_s, _evened(stamps_s) if in_bursts else _snapped(stamps_s)]
    rising = [clock for clock in clocks if np.diff(clock).min() > 0]
    return min(rising, key=lambda clock: _roughness(clock, readings))


def _roughness(time_s: Floats, readings: Floats) -> float:
    """How far the readings lie from the cubics through their four neighbours."""
    windows_s = sliding_window_view(time_s, 5)
    others = [0, 1, 3, 4]
    misses = readings[2:-2].copy()
    for own in others:
        ratios = [
            (windows_s[:, 2] - windows_s[:, k]) / (windows_s[:, own] - windows_s[:, k]) for k in others if k != own
        ]
        misses -= np.prod(ratios, axis=0)[:, None] * readings[own : own + len(misses)]
    return float(np.abs(misses).sum())


def _period_s(time_s: Floats) -> float:
    """The mean interval where no sample is missing."""
    intervals_s = np.diff(time_s)
    usual_s = np.quantile(intervals_s, 0.5, method="higher")
    return float(intervals_s[np.abs(intervals_s / usual_s - 1) < 0.6].mean())


def _snapped(stamps_s: Floats) -> Floats:
    """Moves each stamp to the nearest beat of a steady clock. Lost samples leave their beats empty."""
    period_s = _period_s(stamps_s)
    beats = stamps_s / period_s
    for sigma_rows in (6, 40):
        phase = blurred(np.column_stack([np.cos(2 * np.pi * beats), np.sin(2 * np.pi * beats)]), sigma_rows)
        beats = beats - blurred(np.unwrap(np.arctan2(phase[:, 1], phase[:, 0])), sigma_rows) / (2 * np.pi)
    offsets = beats - np.round(beats)
    clashes = np.diff(np.round(beats)) < 1
    offsets[np.append(clashes, False) | np.append(False, clashes)] = 0
    return stamps_s - offsets * period_s


def _evened(stamps_s: Floats) -> Floats:
    """Spreads out stamps that were given in bursts, as the samples arrived."""
    runs_s = np.split(stamps_s, np.flatnonzero(np.diff(stamps_s) >= GAP_S) + 1)
    lines_s = [np.linspace(run_s[0], run_s[-1], len(run_s)) for run_s in runs_s]
    return np.concatenate([line_s + blurred(run_s - line_s, 12) for run_s, line_s in zip(runs_s, lines_s, strict=True)])


def _kinks(time_s: Floats, readings: Floats) -> Floats:
    """How far each reading lies from the line between its neighbours."""
    share = ((time_s[1:-1] - time_s[:-2]) / (time_s[2:] - time_s[:-2]))[:, None]
    return readings[1:-1] - (1 - share) * readings[:-2] - share * readings[2:]


def _tick_means(time_s: Floats, readings: Floats, edges_s: Floats) -> Floats:
    """The means of a cubic spline, since straight lines between samples shave a tremor's peaks."""
    period_s = _period_s(time_s)
    holes = np.flatnonzero(np.diff(time_s) > _BRIDGED_PERIODS * period_s)
    spacing_s = max(period_s, TICK_S / 2)
    filling_s = [np.arange(time_s[row] + spacing_s, time_s[row + 1] - spacing_s / 2, spacing_s) for row in holes]
    filled_s = np.sort(np.concatenate([time_s, *filling_s]))
    even = np.quantile(np.diff(filled_s), 0.01) > period_s / 3 and np.diff(filled_s).min() > period_s / 20
    return spline_means(filled_s, interpolate_rows(filled_s, time_s, readings), edges_s, degree=3 if even else 1)


def _doubt_so_far(time_s: Floats, readings: Floats) -> Floats:
    """The variance of each sensor's integral: from its noise, from jolts, and from missing samples."""
    intervals_s = np.diff(time_s)
    missing = np.clip(np.round(intervals_s / _period_s(time_s)) - 1, 0, 10)[:, None]
    kinks = np.pad(_kinks(time_s, readings), ((1, 1), (0, 0)), mode="edge")
    jolts = np.pad(_kinks(time_s, kinks), ((1, 0), (0, 0)), mode="edge")

    def power(rows: Floats) -> Floats:
        return (rows**2).reshape(-1, 2, 3).mean(axis=2)

    # Kinks of kinks have 70/16 of the variance of white noise, which is all that the quietest stretches hold.
    noise = np.quantile(moving_mean(power(jolts), 15), 0.15, axis=0) * 16 / 70
    variances = _NOISE_MARGIN * noise + _JOLT_SHARE**2 * power(jolts)
    variances += (_MISSING_SHARE * missing) ** 2 * moving_mean(power(kinks), 3)[1:]
    return np.concatenate([np.zeros((1, 2)), np.cumsum(variances * intervals_s[:, None] ** 2, axis=0)])


def _resolution(acc_m_s2: Floats) -> float:
    """The least change that the sensor reports. Browsers round to 0.1 m/s²."""
    changes = np.abs(np.diff(acc_m_s2, axis=0))
    changes = changes[changes > 1e-6]
    return min(float(np.quantile(changes, 0.02)), 0.2) if len(changes) else 0.0
