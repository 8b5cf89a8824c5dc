"""Looks among the rests for a reach so gentle that each moment of it passes for a rest, though the whole does not.

It is a matched filter: movements out and back, of many lengths, are each fitted together with the drift.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from stepreach.engine.samples import Flags, Floats
from stepreach.engine.workspace.tracking.drift.evidence import DriftEvidence
from stepreach.engine.workspace.tracking.grid import STEP_S

_LENGTHS_STEPS = (30, 37, 45, 53, 61, 70, 79, 89, 99, 110)
# A reach of 12 to 24 s matters less where it starts, so only every third start is tried.
_SLOWEST_STEPS, _SLOWEST_APART = (124, 140, 160, 184, 210, 240), 12
_STARTS_APART, _STARTS_AT_ONCE, _MARGIN_STEPS = 4, 15, 20
# Of each way: the share spent speeding up, and as much again slowing down.
_RAMPS = (0.5, 0.2)
_LEAST_RESTING_SHARE = 0.35
# What a gentle reach might measure on each axis.
_LIKELY_M = 0.08
# So many shapes are tried that one needs this much evidence. A hand that sways goes no farther than that.
_CONVINCING, _SMALLEST_M = 4.0, 0.02


@dataclass(frozen=True, eq=False)
class Matches:
    """A row for each shape that was tried."""

    starts: Floats
    stops: Floats
    sizes_m: Floats
    variances_m2: Floats  # of the size, on each axis
    evidence: Floats  # the log of the Bayes factor for that movement against none

    def hidden_m(self, first: int, last: int) -> float:
        """The root mean square of how far the hand may have gone between those steps, unseen.

        Beforehand, some such movement is as likely as none. So a sensor too poor to show one leaves much doubt.
        """
        within = (self.starts >= first - _STARTS_APART) & (self.stops <= last + _STARTS_APART)
        # Each length is as likely as another, though a short movement has more places to be.
        _, kinds, counts = np.unique((self.stops - self.starts)[within], return_inverse=True, return_counts=True)
        # No true movement has just these shapes, so evidence against them counts for half.
        odds = np.exp(np.clip(self.evidence[within], np.minimum(self.evidence[within] / 2, 50), 50)) / (
            counts[kinds] * len(counts)
        )
        return float(np.sqrt(odds @ (self.sizes_m[within] ** 2 + 3 * self.variances_m2[within]) / (1 + odds.sum())))


def without_creeps(evidence: DriftEvidence, resting: Flags, barred: Flags) -> tuple[Flags, Matches]:
    """The rests without the gentle reaches in them, and every shape tried. No reach spans a `barred` step."""
    fitted = [_fitted(evidence, resting, tries) for tries in _tries(resting, barred)]
    matches = Matches(*np.hstack([np.empty((5, 0)), *fitted]))
    convincing = np.flatnonzero((matches.evidence > _CONVINCING) & (matches.sizes_m > _SMALLEST_M))
    creeping = np.zeros_like(resting)
    for row in convincing[np.argsort(-matches.evidence[convincing])]:
        steps = slice(int(matches.starts[row]), int(matches.stops[row]))
        if not creeping[steps].any():
            creeping[steps] = True
    return resting & ~creeping, matches


def _tries(resting: Flags, barred: Flags) -> Iterator[list[tuple[int, Floats]]]:
    """Starts and shapes, a few seconds' worth at a time."""
    rested, bars = np.concatenate([[0], np.cumsum(resting)]), np.cumsum(barred)
    for first in range(0, len(resting), _STARTS_APART * _STARTS_AT_ONCE):
        tries = [
            (start, _shape(length, ramp))
            for start in range(first, first + _STARTS_APART * _STARTS_AT_ONCE, _STARTS_APART)
            for length in _LENGTHS_STEPS + (() if start % _SLOWEST_APART else _SLOWEST_STEPS)
            if 0 < start < len(resting) - length - 2
            and bars[start + length - 2] == bars[start + 2]
            and rested[start + length] - rested[start] >= _LEAST_RESTING_SHARE * length
            for ramp in _RAMPS
        ]
        if tries:
            yield tries


def _fitted(evidence: DriftEvidence, resting: Flags, tries: Sequence[tuple[int, Floats]]) -> Floats:
    """The fields of `Matches`, a row each."""
    starts, stops = np.array([(start, start + len(shape)) for start, shape in tries]).T
    first = max(starts[0] - _MARGIN_STEPS, 0)
    steps = slice(first, stops.max() + _MARGIN_STEPS)
    part = evidence.during(steps)
    columns = np.zeros((len(part.seen), 2, len(tries)))
    for column, (start, shape) in enumerate(tries):
        columns[start - first : start - first + len(shape), :, column] = shape
    weights = (resting[steps, None] + 1e-9) / part.rest_variances
    left = weights[:, :, None] * part.without_drift(np.concatenate([part.seen, columns], axis=2), weights)
    pulls = columns.reshape(-1, len(tries)).T @ left[:, :, :3].reshape(-1, 3)
    variances_m2 = 1 / (np.maximum(np.sum(columns * left[:, :, 3:], axis=(0, 1)), 0) + 1 / _LIKELY_M**2)
    sizes_m = np.linalg.norm(pulls, axis=1) * variances_m2
    log_factors = sizes_m**2 / variances_m2 / 2 + 1.5 * np.log(variances_m2 / _LIKELY_M**2)
    return np.array([starts, stops, sizes_m, variances_m2, log_factors])


@cache
def _shape(steps: int, ramp: float) -> Floats:
    """The velocity and acceleration of a metre out and back."""
    way = (np.arange(steps) + 0.5) / steps * 2
    from_stop = np.minimum(way % 1, 1 - way % 1)
    risen = np.minimum(from_stop / ramp, 1)
    speeds = (risen * (2 - risen)) ** 2 * np.sign(1 - way)  # with the least jerk
    speeds /= STEP_S * speeds[way < 1].sum()
    return np.column_stack([speeds, np.gradient(speeds, STEP_S)])
