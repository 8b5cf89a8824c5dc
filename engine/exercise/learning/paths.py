"""Chooses the axis, the sampling rate and the smoothing in which an exercise's swings stand out best.

Each candidate comes from the capture and is tried on the training set, whose count is known.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.care.exercises.model import RATE_RANGE_HZ, Channel, Path
from stepreach.engine.exercise.judging.attempts import stored
from stepreach.engine.exercise.judging.swings import Swing, swings_in
from stepreach.engine.exercise.judging.track import track_of
from stepreach.engine.exercise.learning.capture import away_from_ends
from stepreach.engine.samples import Floats, Samples
from stepreach.engine.signal.vectors import unit_vector

_FRAMES_A_REPETITION = 60
# Slower than this, a verdict would wait noticeably for the next frame.
_LOWEST_CHOSEN_RATE_HZ = 20
_SMOOTHINGS_S = (0.2, 0.3, 0.45, 0.7, 1.0, 1.4)
# In taught times. Less lets tremor through, and more flattens the swing itself.
_SMOOTHING_SHARES = (0.25, 0.9)
# Smoothing delays a verdict by half its length. This much leaves time to deliver it within half a second.
_LATEST_VERDICT_S = 0.3
_ALWAYS_PROMPT_SMOOTHING_S = 0.7
# A movement with this share of its range on the far side of the rest may go both ways.
_TWO_SIDED = 0.25
# An axis with less than this share of the capture's range holds only noise.
_LEAST_SIDEWAYS = 0.3
# Of two that fit alike, the lighter smoothing gives the earlier verdict.
_SMOOTHING_COST = 0.05


@dataclass(frozen=True)
class Overrides:
    rate_hz: float | None = None
    smoothing_s: float | None = None


AUTOMATIC = Overrides()


@dataclass(frozen=True)
class PathFit:
    path: Path
    swings: list[Swing]  # the training set's largest, up to its count
    found: int  # all of them
    cost: float


def candidate_paths(capture: Samples, channel: Channel, time_s: float, overrides: Overrides) -> Iterator[Path]:
    chosen_hz = float(np.clip(round(_FRAMES_A_REPETITION / time_s), _LOWEST_CHOSEN_RATE_HZ, RATE_RANGE_HZ[1]))
    for smoothing_s in [overrides.smoothing_s] if overrides.smoothing_s else _smoothings_s(time_s):
        path = Path(channel, overrides.rate_hz or chosen_hz, smoothing_s, (1, 0, 0), 1.0, time_s)
        away = away_from_ends(track_of(capture, path.rate_hz, smoothing_s, time_s), path.columns)
        farthest = unit_vector(away[np.argmax(np.linalg.norm(away, axis=1))])
        if not farthest.any():
            continue
        for axis in (farthest, *np.linalg.eigh(np.cov(away.T)).eigenvectors.T[:0:-1]):
            if np.ptp(away @ axis) > _LEAST_SIDEWAYS * np.ptp(away @ farthest):
                yield _one_way(axis, away @ axis, path)
        if -(away @ farthest).min() > _TWO_SIDED * np.ptp(away @ farthest):
            yield _both_ways(farthest, away @ farthest, path)


def _smoothings_s(time_s: float) -> list[float]:
    least_s = min(_SMOOTHING_SHARES[0] * time_s, _ALWAYS_PROMPT_SMOOTHING_S)
    most_s = max(_SMOOTHING_SHARES[1] * time_s, _SMOOTHINGS_S[0])
    return [smoothing_s for smoothing_s in _SMOOTHINGS_S if least_s <= smoothing_s <= most_s]


def _one_way(axis: Floats, progress: Floats, path: Path) -> Path:
    outward = axis if progress.max() >= -progress.min() else -axis
    return replace(path, axis=stored(outward), extent=float(np.ptp(progress)))


def _both_ways(axis: Floats, progress: Floats, path: Path) -> Path:
    """The axis points to the side that is visited last."""
    sign, extent = np.sign(progress.argmax() - progress.argmin()), float(np.ptp(progress))
    return replace(path, axis=stored(sign * axis), extent=extent, rest_at=float(-(sign * progress).min() / extent))


def fitted(path: Path, training: Samples, count: int, overrides: Overrides) -> PathFit | None:
    """The path, with its axis and range moved onto those of the training set. None where it finds nothing there."""
    tracks = [track_of(part, path.rate_hz, path.smoothing_s, path.time_s) for part in training.unbroken()]
    found = [swing for track in tracks for swing in swings_in(track, path)]
    for _ in range(2):
        if not found:
            return None
        chord = np.median([swing.chord for swing in _largest(found, count)], axis=0)
        path = replace(path, axis=stored(unit_vector(chord)), extent=float(np.linalg.norm(chord)))
        found = [swing for track in tracks for swing in swings_in(track, path)]
    swings = _largest(found, count)
    if not swings or not (overrides.smoothing_s or _is_prompt(path, swings)):
        return None
    unevenness = np.log([swing.width_s for swing in swings]).std()
    scatter = np.mean([np.linalg.norm(swing.chord / path.extent - path.axis) for swing in swings])
    delay = _SMOOTHING_COST * path.smoothing_s / path.time_s
    return PathFit(path, swings, len(found), float(abs(len(found) - count) / count + unevenness + scatter + delay))


def _largest(swings: list[Swing], count: int) -> list[Swing]:
    return sorted(sorted(swings, key=lambda swing: -swing.height)[:count], key=lambda swing: swing.left_s)


def _is_prompt(path: Path, swings: list[Swing]) -> bool:
    """A swing is seen to end before the limb is quite back, which makes up for some of the smoothing's delay."""
    head_start_s = np.median([swing.end_s - swing.back_s for swing in swings])
    return bool(
        path.smoothing_s <= _ALWAYS_PROMPT_SMOOTHING_S or path.smoothing_s / 2 - head_start_s <= _LATEST_VERDICT_S
    )
