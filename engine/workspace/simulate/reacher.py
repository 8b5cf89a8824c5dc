"""A simulated person at a table, with a faulty sensor on one wrist."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.guided import Event, Finished, GuidedTest, Say
from stepreach.engine.samples import GRAVITY_M_S2, Floats, Marker, Samples
from stepreach.engine.signal.rotations import UP, applied, levelling, small_angles, turns
from stepreach.engine.simulate.easing import cruising, eased
from stepreach.engine.workspace.measure import Fault
from stepreach.engine.workspace.protocol import NINE_REACHES

DISTANCES_M = (0.42, 0.33, 0.26, 0.30, 0.38, 0.44, 0.62, 0.58, 0.52)
_ELBOW_M = np.array([0.15, -0.45, 0.1])  # the forearm points away from about here
_PROMPT = "spoken.workspace.reach."
_STEP_S = 5e-4  # for derivatives
_SWAY_HZ, _SHAKE_HZ = (0.3, 2.0), (3.0, 14.0)
_WAVES = 12
_ROCKING_LEVER_M = 0.15


@dataclass(frozen=True)
class Style:
    """How the person moves."""

    reach_s: float = 3.0
    pause_s: float = 0.3
    tremor_m: float = 0.0
    tremor_hz: float = 5.0
    turning: float = 1.0  # of the forearm's usual swing; 0 is a slide in which the wrist doesn't turn
    steady: float = 0.0  # the share of each move that is made at one speed
    sway_m: float = 0.0  # on each axis, at rest too; a quiet hand has 0.0003, and a restless one 0.003
    shake_m_s2: float = 0.0  # on each axis, while the hand travels
    rest_s: float = 1.8  # between the reaches of `reach_test`


@dataclass(frozen=True)
class Sensor:
    """`faults` scales the errors of a typical part: bias, scale, cross-axis and noise."""

    rate_hz: float = 50.0
    faults: float = 1.0
    seed: int = 0
    unseen_turn_s: float = np.inf  # when it is turned on the wrist with nothing recorded, as during a pause
    unseen_turn_rad: tuple[float, ...] = (0.0, 0.0, 0.0)

    def reading(self, time_s: Floats, acc_m_s2: Floats, gyr_rad_s: Floats, noise: np.random.Generator) -> Samples:
        part = np.random.default_rng(self.seed)
        turned, turn = time_s[:, None] >= self.unseen_turn_s, turns(np.array(self.unseen_turn_rad))

        def read(true: Floats, bias: float, matrix: float, scatter: float) -> Floats:
            true = np.where(turned, true @ turn, true)
            errors = true @ part.normal(0, matrix, (3, 3)) + part.normal(0, bias, 3)
            return true + self.faults * (errors + noise.normal(0, scatter, true.shape))

        return Samples(time_s, read(acc_m_s2, 0.08, 0.004, 0.012), read(gyr_rad_s, 0.008, 0.006, 0.0012))


class _Wobble:
    """Smooth random motion on three axes, within a band. Its speed is spread evenly over the band's octaves."""

    def __init__(self, band_hz: tuple[float, float], random: np.random.Generator) -> None:
        self._rates_rad_s = 2 * np.pi * band_hz[0] * (band_hz[1] / band_hz[0]) ** random.random((_WAVES, 3))
        self._phases_rad = random.uniform(0, 2 * np.pi, (_WAVES, 3))

    def of_size(self, at_s: Floats, size: float, derivative: int = 0) -> Floats:
        """`size` is the root mean square of that derivative."""
        if not size:
            return np.zeros((len(at_s), 3))
        waves = np.sin(at_s[:, None, None] * self._rates_rad_s + self._phases_rad) / self._rates_rad_s
        return size * waves.sum(axis=1) / np.sqrt((self._rates_rad_s ** (2 * derivative - 2)).sum(axis=0) / 2)


class Reacher:
    """Each call gives the samples that follow the last."""

    def __init__(self, style: Style = Style(), sensor: Sensor = Sensor(), seed: int = 0) -> None:
        self._style, self._sensor = style, sensor
        self._random = np.random.default_rng(seed)
        self._mounting = turns(self._random.normal(size=3))
        habits = np.random.default_rng([seed, 1])
        self._sway, self._rocking, self._shake = (_Wobble(band, habits) for band in (_SWAY_HZ, _SWAY_HZ, _SHAKE_HZ))
        self._place_m = np.zeros(3)
        self._count = 0

    @property
    def now_s(self) -> float:
        return self._count / self._sensor.rate_hz

    def rest(self, length_s: float) -> Samples:
        return self.move(np.zeros(3), length_s)

    def reach(self, number: int, distance_m: float, spoil: Fault | None = None) -> Samples:
        out_m = distance_m * np.array(NINE_REACHES.target(number).direction)
        home_m = 0.5 * out_m if spoil is Fault.NO_RETURN else self._random.normal(0, 0.005, 3) * [1, 1, 0]
        leg_s = (self._style.reach_s - self._style.pause_s) / 2
        legs = [self.move(out_m, leg_s), self.rest(self._style.pause_s), self.move(home_m - out_m, leg_s)]
        if spoil is Fault.GAP:
            legs[2] = legs[2].between(legs[2].time_s[0] + 0.6, np.inf)
        elif spoil is Fault.NO_RETURN:
            legs += [self.rest(3.0)]
        elif spoil is Fault.NO_REST:
            legs += [self.fidget(2.0)]
        return Samples.joined(legs)

    def fidget(self, length_s: float) -> Samples:
        around_m = self._place_m
        places_m = [around_m + 0.06 * np.array([(-1) ** turn, 0, 0.5]) for turn in range(round(length_s / 0.4) - 1)]
        return Samples.joined([self.move(place_m - self._place_m, 0.4) for place_m in [*places_m, around_m]])

    def go_home(self) -> Samples:
        return self.move(-self._place_m, 1.5)

    def move(self, by_m: Floats, length_s: float) -> Samples:
        """With the least jerk, as people move (Flash and Hogan, 1985)."""
        start_s, start_m, count = self.now_s, self._place_m, round(length_s * self._sensor.rate_hz)
        time_s = (self._count + np.arange(count)) / self._sensor.rate_hz
        style = self._style

        def pose(at_s: Floats) -> tuple[Floats, Floats]:
            share = (at_s[:, None] - start_s) / length_s
            wrist_m = start_m + (cruising(share, style.steady) if style.steady else eased(share)) * by_m
            tremor_m = style.tremor_m * np.sin(2 * np.pi * style.tremor_hz * at_s)[:, None]
            # The tremor grows as the arm stretches.
            wrist_m += tremor_m * [0.6, 0.3, 0.7] * (0.1 + np.tanh(np.sum(wrist_m**2, 1, keepdims=True) / 0.04))
            travelling = by_m.any() * eased(5 * share) * eased(5 - 5 * share)
            wrist_m += travelling * self._shake.of_size(at_s, style.shake_m_s2, derivative=2)
            rocking = turns(self._rocking.of_size(at_s, style.sway_m / _ROCKING_LEVER_M))
            return wrist_m + self._sway.of_size(at_s, style.sway_m), rocking @ self._attitudes(style.turning * wrist_m)

        places_m, attitudes = zip(*(pose(time_s + shift_s) for shift_s in (-_STEP_S, 0, _STEP_S)), strict=True)
        acceleration_m_s2 = (places_m[0] - 2 * places_m[1] + places_m[2]) / _STEP_S**2
        self._count, self._place_m = self._count + count, start_m + by_m
        force_m_s2 = applied(attitudes[1].mT, acceleration_m_s2 + GRAVITY_M_S2 * UP)
        rates_rad_s = small_angles(attitudes[0].mT @ attitudes[2]) / (2 * _STEP_S)
        return self._sensor.reading(time_s, force_m_s2, rates_rad_s, self._random)

    def _attitudes(self, wrist_m: Floats) -> Floats:
        right, forward, up = (wrist_m - _ELBOW_M).T
        heading, pitch = np.arctan2(-right, forward), np.arctan2(up, np.hypot(right, forward))
        swing = turns(heading[:, None] * UP) @ turns(pitch[:, None] * [1, 0, 0])
        return swing @ turns(wrist_m[:, :1] * [0, 1.0, 0]) @ self._mounting


def reach_test(
    distances_m: Sequence[float] = DISTANCES_M,
    style: Style = Style(),
    sensor: Sensor = Sensor(),
    *,
    spoiled: Mapping[int, Fault] | None = None,
    seed: int = 0,
) -> Samples:
    """A recording of the reaches in order, with a marker before each."""
    person, markers = Reacher(style, sensor, seed), []
    blocks, restless = [person.rest(1.5)], False
    for number, distance_m in enumerate(distances_m, 1):
        spoil = (spoiled or {}).get(number)
        markers.append(Marker(person.now_s, number))
        blocks += [person.fidget(0.8) if restless else person.rest(style.rest_s / 3)]
        blocks.append(person.reach(number, distance_m, spoil))
        restless = spoil is Fault.NO_REST
        blocks.append(person.fidget(1.2) if restless else person.rest(2 * style.rest_s / 3))
    return replace(Samples.joined(blocks), markers=tuple(markers))


def follow_prompts(
    test: GuidedTest,
    distances_m: Sequence[float] = DISTANCES_M,
    person: Reacher | None = None,
    *,
    spoiled: Mapping[int, Sequence[Fault]] | None = None,
) -> tuple[Samples, list[Event]]:
    """Does as a guided test says until it ends, spoiling the first tries of some reaches. Gives what passed."""
    person, names = person or Reacher(), [target.name for target in NINE_REACHES.targets]
    spoils = {number: list(faults) for number, faults in (spoiled or {}).items()}
    blocks: list[Samples] = []
    events: list[Event] = []
    said = ""
    while not (events and isinstance(events[-1], Finished)):
        if said.startswith(_PROMPT):
            number = names.index(said.removeprefix(_PROMPT)) + 1
            spoil = spoils[number].pop(0) if spoils.get(number) else None
            block = Samples.joined([person.rest(1.0), person.reach(number, distances_m[number - 1], spoil)])
        else:
            block = person.go_home() if said else person.rest(0.2)
        new = test.feed(block)
        said = next((event.message.key for event in reversed(new) if isinstance(event, Say)), "")
        blocks.append(block)
        events += new
    return Samples.joined(blocks), events


def calibration_poses(sensor: Sensor = Sensor(), *, hold_s: float = 3.0, count: int = 6) -> Samples:
    """The device set down on each of its faces in turn."""
    ups = np.array([(0, 0, 1), (1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, -1)], dtype=float)[:count]
    time_s = np.arange(0, count * (hold_s + 1.5) - 1.5, 1 / sensor.rate_hz)
    attitudes, rates_rad_s = np.tile(levelling(ups[0]), (len(time_s), 1, 1)), np.zeros((len(time_s), 3))
    for index in range(1, count):
        axis = np.cross(ups[index], ups[index - 1])
        turn_rad = np.pi / 2 * axis if axis.any() else np.pi * UP
        share = (time_s[:, None] - index * (hold_s + 1.5) + 1.5) / 1.5
        attitudes = attitudes @ turns(eased(share) * turn_rad)
        rates_rad_s += (eased(share + _STEP_S) - eased(share - _STEP_S)) / (2 * _STEP_S * 1.5) * turn_rad
    return sensor.reading(time_s, GRAVITY_M_S2 * attitudes[:, 2], rates_rad_s, np.random.default_rng(count))
