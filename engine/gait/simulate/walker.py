"""A simulated walker with a phone on the body, whose foot contacts are known.

The trunk vaults over each leg as an inverted pendulum, sways toward the stance foot, and takes a damped shock at
each contact. Its path and attitude are built first and then differentiated, so the two sensors agree.

    perform(stand(3), stand_up(), level(20), turn(), level(20, 0.72, 0.56), stairs(12), stand(5)).samples
"""

from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.samples import GRAVITY_M_S2, Floats, Samples, Span
from stepreach.engine.signal.filters import smoothed
from stepreach.engine.signal.rotations import about_axis, applied

_RATE_HZ = 200.0  # of the model, from which the sensor samples
_LEG_M = 0.9
_USUAL_STEP_S = 0.55
_LOWEST_AFTER_CONTACT = 0.12  # of a step: the trunk is lowest in the middle of double support
_SWAY_M_S = 0.022  # per second of stride time: slow walkers sway further
_KNOCK = 0.8  # of the shock: a heel lands to one side of the pelvis, and knocks it to the other
_THIGH_M = 0.15  # from the hip down to a pocket
_RISER_M = 0.17
_PHONE_AXES = [1, 2, 0]  # among forward, left and up


@dataclass(frozen=True)
class Stretch:
    """A while of doing one thing. Without step times, the feet stay where they are."""

    duration_s: float
    left_step_s: float | None = None
    right_step_s: float | None = None
    step_m: float = 0.0
    bounce_m: float = 0.0  # the trunk's rise and fall within a step
    shock_m_s2: float = 0.0
    turn_deg: float = 0.0  # leftwards, over the whole stretch
    climb_m: float = 0.0  # over the whole stretch
    lean_deg: float = 0.0
    fumble_deg: float = 0.0


@dataclass(frozen=True)
class Performance:
    samples: Samples  # from an upright phone: x points left, y up and z forward
    left_s: Floats  # the foot contacts
    right_s: Floats
    spans: tuple[Span, ...]  # of the stretches


def stand(duration_s: float) -> Stretch:
    return Stretch(duration_s)


def stand_up() -> Stretch:
    return Stretch(1.5, climb_m=0.4, lean_deg=35.0)


def fumble(duration_s: float) -> Stretch:
    """The phone is being put in its holder."""
    return Stretch(duration_s, fumble_deg=50.0)


def level(
    duration_s: float, left_step_s: float = _USUAL_STEP_S, right_step_s: float = _USUAL_STEP_S, step_m: float = 0.6
) -> Stretch:
    # Knee and ankle flatten the arc, to three fifths of a stiff leg's.
    bounce_m = 0.6 * (_LEG_M - np.sqrt(_LEG_M**2 - step_m**2 / 4))
    return Stretch(duration_s, left_step_s, right_step_s, step_m, float(bounce_m), shock_m_s2=1.0 + 4.0 * step_m)


def turn(degrees: float = 180.0, duration_s: float = 3.5) -> Stretch:
    """Leftwards where positive. The outer leg has further to go, and its step takes longer."""
    inner_s, outer_s = 0.48, 0.68
    steps_s = (inner_s, outer_s) if degrees > 0 else (outer_s, inner_s)
    return replace(level(duration_s, *steps_s, step_m=0.45), turn_deg=degrees)


def stairs(count: int = 12, *, down: bool = False, left_step_s: float = 0.85, right_step_s: float = 0.6) -> Stretch:
    """A flight, taken unevenly as it is with a weak leg."""
    duration_s = count * (left_step_s + right_step_s) / 2
    climb_m = count * (-_RISER_M if down else _RISER_M)
    shock_m_s2, lean_deg = (6.0, 2.0) if down else (1.5, 10.0)
    return Stretch(duration_s, left_step_s, right_step_s, 0.28, 0.07, shock_m_s2, climb_m=climb_m, lean_deg=lean_deg)


def walk(
    duration_s: float = 60.0,
    left_step_s: float = _USUAL_STEP_S,
    right_step_s: float = _USUAL_STEP_S,
    *,
    step_m: float = 0.6,
    pocket: bool = False,
    rate_hz: float = 100.0,
    gyroscope: bool = True,
    seed: int = 0,
) -> Samples:
    """Level walking from the first sample to the last."""
    stretch = level(duration_s, left_step_s, right_step_s, step_m)
    return perform(stretch, pocket=pocket, rate_hz=rate_hz, gyroscope=gyroscope, seed=seed).samples


def perform(
    *stretches: Stretch,
    pocket: bool = False,
    rate_hz: float = 100.0,
    gyroscope: bool = True,
    jitter_s: float = 0.001,
    step_spread: float = 0.015,
    seed: int = 0,
) -> Performance:
    """One stretch after the other. `step_spread` is the step times' coefficient of variation."""
    random = np.random.default_rng(seed)
    script = _Script(stretches)
    contact_s = script.contacts(step_spread, random)
    acc_m_s2, gyr_rad_s = _motion(script, contact_s, pocket)

    time_s = np.arange(int(script.edges_s[-1] * rate_hz)) / rate_hz
    time_s[1:] += np.clip(random.normal(0, jitter_s, len(time_s) - 1), -0.4 / rate_hz, 0.4 / rate_hz)
    exact = Samples(script.time_s, acc_m_s2, gyr_rad_s).at(time_s)
    assert exact.gyr_rad_s is not None
    samples = Samples(
        time_s,
        exact.acc_m_s2 + random.normal(0, 0.04, exact.acc_m_s2.shape),
        exact.gyr_rad_s + random.normal(0, 0.005, exact.gyr_rad_s.shape) if gyroscope else None,
    )
    spans = tuple(zip(script.edges_s[:-1].tolist(), script.edges_s[1:].tolist(), strict=True))
    return Performance(samples, contact_s[::2], contact_s[1::2], spans)


class _Script:
    """The stretches, laid along the model's clock."""

    def __init__(self, stretches: tuple[Stretch, ...]) -> None:
        self.stretches = stretches
        self.edges_s = np.cumsum([0.0, *(stretch.duration_s for stretch in stretches)])
        self.time_s = np.arange(int(self.edges_s[-1] * _RATE_HZ) + 2) / _RATE_HZ
        self._playing = np.searchsorted(self.edges_s[1:-1], self.time_s, side="right")

    def track(self, values: list[float]) -> Floats:
        """A value for each stretch, eased from one to the next."""
        return _eased(np.array(values, float)[self._playing], 0.2)

    def contacts(self, spread: float, random: np.random.Generator) -> Floats:
        """Left first, then in turn."""
        times_s = [-np.inf]
        for stretch, start_s, end_s in zip(self.stretches, self.edges_s, self.edges_s[1:], strict=False):
            while stretch.left_step_s and stretch.right_step_s:
                step_s = stretch.left_step_s if len(times_s) % 2 else stretch.right_step_s
                next_s = times_s[-1] + step_s * (1 + spread * random.normal())
                if next_s < start_s - step_s:
                    next_s = start_s + 0.3
                if next_s >= end_s:
                    break
                times_s.append(next_s)
        return np.array(times_s[1:])


def _motion(script: _Script, contact_s: Floats, pocket: bool) -> tuple[Floats, Floats]:
    """What an ideal accelerometer and gyroscope read."""
    stretches, time_s = script.stretches, script.time_s
    stride = np.pi * (_steps_taken(time_s, contact_s) - _LOWEST_AFTER_CONTACT)  # 0 as the left leg takes the weight
    moving = script.track([stretch.left_step_s is not None for stretch in stretches])
    speed = script.track([2 * s.step_m / ((s.left_step_s or 1) + (s.right_step_s or 1)) for s in stretches])
    sway = _SWAY_M_S * script.track([(s.left_step_s or 0) + (s.right_step_s or 0) for s in stretches])
    turning = script.track([np.radians(stretch.turn_deg) / stretch.duration_s for stretch in stretches])
    climbing = script.track([stretch.climb_m / stretch.duration_s for stretch in stretches])
    height = -script.track([stretch.bounce_m for stretch in stretches]) / 2 * np.cos(2 * stride)
    surge = 0.2 * script.track([stretch.step_m for stretch in stretches]) * np.cos(2 * stride)
    shock = _shocks(time_s, contact_s) * script.track([stretch.shock_m_s2 for stretch in stretches])
    thigh = pocket * moving * np.radians(18) * (np.cos(stride + 0.6) + 0.25 * np.cos(2 * stride))

    forward = _rate(speed + surge) - 0.7 * shock + _rate(_rate(_THIGH_M * np.sin(thigh)))
    left = _rate(_rate(sway * np.sin(stride))) + speed * turning - _KNOCK * shock * np.sign(np.cos(stride))
    up = GRAVITY_M_S2 + _rate(_rate(height) + climbing) + shock

    fumbling = np.radians(script.track([stretch.fumble_deg for stretch in stretches]))
    lean = np.radians(script.track([stretch.lean_deg for stretch in stretches]))
    yaw = -moving * np.radians(4) * np.cos(stride)
    pitch = lean + moving * np.radians(1) * np.sin(2 * stride) - thigh + fumbling * np.sin(1.9 * time_s)
    roll = moving * np.radians(1) * np.sin(stride + 1) + fumbling * np.sin(3.1 * time_s)

    acc = np.column_stack([forward, left, up])
    gyr = np.outer(turning, [0.0, 0.0, 1.0])
    for axis, angle in ((2, yaw), (1, pitch), (0, roll)):
        into_turned_axes = about_axis(axis, angle).mT
        acc, gyr = applied(into_turned_axes, acc), applied(into_turned_axes, gyr)
        gyr[:, axis] += _rate(angle)
    return acc[:, _PHONE_AXES], gyr[:, _PHONE_AXES]


def _steps_taken(time_s: Floats, contact_s: Floats) -> Floats:
    """Whole at each contact, and even at a left one."""
    if len(contact_s) < 2:
        return np.zeros_like(time_s)
    knots_s = np.concatenate([[2 * contact_s[0] - contact_s[1]], contact_s, [2 * contact_s[-1] - contact_s[-2]]])
    return _eased(np.interp(time_s, knots_s, np.arange(-1, len(contact_s) + 1)), 0.06)


def _shocks(time_s: Floats, contact_s: Floats) -> Floats:
    """Soft tissue rings at about 8 Hz, and has stopped within a fifth of a second."""
    since_s = time_s - np.concatenate([[-10.0], contact_s])[np.searchsorted(contact_s, time_s)]
    return _eased(1.8 * np.exp(-since_s / 0.05) * np.sin(2 * np.pi * 8 * since_s), 0.005)


def _rate(values: Floats) -> Floats:
    return np.gradient(values, 1 / _RATE_HZ)


def _eased(values: Floats, sigma_s: float) -> Floats:
    # Cut off any sooner, the Gaussian's edge would show in the derivatives.
    return smoothed(values, sigma_s * _RATE_HZ, 1, ends="continued", reach=int(5 * sigma_s * _RATE_HZ))
