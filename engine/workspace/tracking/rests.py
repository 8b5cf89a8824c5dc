"""When the wrist is still. A pause at the far point is still too: `reaches.py` tells the two apart."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.filters import blurred
from stepreach.engine.signal.stillness import SmoothedMotion
from stepreach.engine.spans import runs
from stepreach.engine.workspace.filters import moving_max
from stepreach.engine.workspace.tracking.breaks import without_steps
from stepreach.engine.workspace.tracking.drift.slides import Slides, find_slides
from stepreach.engine.workspace.tracking.grid import STEP_S, TICK_S, Grid, by_step

# The narrow Gaussian keeps a brief rest sharp. The wide one leaves a hundredth of a 4 Hz tremor.
_SMOOTHINGS_S = ((0.06, 0.12), (0.12, 0.2))
_STEADIEST_OVER_S = 0.4
# A hand on a table stirs by about 0.015. The limit of "still" follows the person, between these bounds.
STILL_RANGE = (0.03, 0.3)
_STILL_OVER_RESTING = 4.0
# Unprompted, people barely stop between reaches. Past this, the hand was plainly on the move.
_BRIEFEST_REST_RANGE = (0.3, 0.9)
_BRIEFEST_OVER_RESTING = 20.0
# A rest too brief to look still shows as a dip, to this share of the stir on both sides.
_DIP, _PROMPTED_DIP = 0.1, 0.25
_BEFORE_PROMPT_STEPS, _AFTER_PROMPT_STEPS = 8, 3
_SHORTEST_STILL_STEPS = 3
_INSIDE_STEPS = 3
# A slide counts as the turn that an arm this long would make at that speed.
_ARM_M = 0.4
# Where rests stir as much as a slow reach does, only shaking tells the two apart.
_RESTLESS_STIR, _SHAKING_SHARE = 0.05, 0.5
# An uncalibrated gyroscope is out by up to 10 degrees a second. A steadier, faster turn is a turn.
LARGEST_BIAS_RAD_S = 0.2


@dataclass(frozen=True)
class Stop:
    """A run of still steps. A slow reach starts and ends below any threshold, so it is measured from well inside."""

    start: int
    stop: int  # the first step after it
    arrived: int
    leaving: int

    @property
    def length_s(self) -> float:
        return (self.stop - self.start) * STEP_S


@dataclass(frozen=True, eq=False)
class Stillness:
    stir: Floats  # for each step: angular speed in rad/s and the spread of acceleration in m/s², as one length
    resting_stir: float
    still: Flags
    gyr_bias_rad_s: Floats
    prompted: tuple[int, ...] = ()  # the quietest step near each prompt, still or not
    slides: Slides | None = None

    @cached_property
    def stops(self) -> list[Stop]:
        return self.stops_within(0, len(self.still) - 1)

    @property
    def calm(self) -> Flags:
        return self.still & (self.stir <= 2 * self.resting_stir)

    @property
    def last_steps(self) -> list[int]:
        return [stop.stop - 1 for stop in self.stops]

    def stops_within(self, first: int, last: int) -> list[Stop]:
        return [self._stop(first + start, first + stop) for start, stop in runs(self.still[first : last + 1])]

    def _stop(self, start: int, stop: int) -> Stop:
        stir = self.stir[start:stop]
        calm = start + np.flatnonzero(stir <= 2 * max(stir.min(), self.resting_stir))
        middle = int(calm[0] + calm[-1]) // 2
        return Stop(start, stop, min(int(calm[0]) + _INSIDE_STEPS, middle), max(int(calm[-1]) - _INSIDE_STEPS, middle))

    def quietest(self, start: int, stop: int) -> int:
        return start + int(np.argmin(self.stir[start:stop]))

    def rest_near(self, prompt: int) -> int:
        """The step from which a prompted reach is measured."""
        if self.still[prompt]:
            return prompt
        return self.quietest(max(prompt - _BEFORE_PROMPT_STEPS, 0), prompt + _AFTER_PROMPT_STEPS)


def stillness(grid: Grid, prompts: Sequence[int] = (), *, may_slide: bool = True) -> Stillness:
    """`prompts` are steps near which the hand should be at rest, however briefly."""
    motion = WristMotion.of(without_steps(grid), grid.gyr_rad_s)
    bias_rad_s = motion.steadiest_bias(_STEADIEST_OVER_S, 1 / TICK_S, LARGEST_BIAS_RAD_S)
    stir = by_step(motion.stir(bias_rad_s)).mean(axis=1)
    stir[grid.lost & ~grid.paused] = 10 * _BRIEFEST_REST_RANGE[1]
    if grid.paused.any():  # what was filled in is stiller than any hand
        stir[grid.paused] = np.maximum(stir[grid.paused], np.quantile(stir[~grid.lost], 0.1))
    slides = None
    if may_slide:
        if _resting_stir(stir, prompts) > _RESTLESS_STIR or grid.levelled:
            stir = np.maximum(stir, _SHAKING_SHARE * _extra_shaking_m_s2(grid, stir, prompts))
        slides = find_slides(grid, stir, _resting_stir(stir, prompts), bias_rad_s, prompts)
        stir = np.maximum(stir, slides.speed_m_s / _ARM_M)
    resting = _resting_stir(stir, prompts)
    still = np.zeros(grid.steps, dtype=bool)
    for start, stop in runs(stir < still_limit(resting)):
        still[start:stop] = stop - start >= _SHORTEST_STILL_STEPS
    if slides:  # a restless hand's rests may be past the limit
        still |= slides.resting & (stir < _STILL_OVER_RESTING * resting) & (stir > STILL_RANGE[1] / 2)
    flanks = _flanks(stir)
    still |= (stir == -moving_max(-stir, 3)) & (stir < STILL_RANGE[1]) & (stir < _DIP * flanks)
    found = Stillness(stir, resting, still, bias_rad_s)
    prompted = tuple(found.rest_near(prompt) for prompt in prompts)
    limits = np.clip(np.maximum(_BRIEFEST_OVER_RESTING * resting, _PROMPTED_DIP * flanks), *_BRIEFEST_REST_RANGE)
    for step in prompted:
        still[step] |= stir[step] < limits[step]
    if found.calm.any():
        bias_rad_s = by_step(motion.rates_rad_s[-1])[found.calm].mean(axis=(0, 1))
    return replace(found, gyr_bias_rad_s=bias_rad_s, prompted=prompted, slides=slides)


def _extra_shaking_m_s2(grid: Grid, stir: Floats, prompts: Sequence[int]) -> Floats:
    """How much more the wrist shakes than it does at rest, where some people have a tremor."""
    acc_m_s2 = without_steps(grid)
    shaking_m_s2 = np.sqrt(by_step(((acc_m_s2 - blurred(acc_m_s2, 6)) ** 2).sum(axis=1)).mean(axis=1))
    lulls = list(prompts) or np.flatnonzero(stir <= np.quantile(stir, 0.1))
    return shaking_m_s2 - 3 * np.median(shaking_m_s2[lulls])


def _flanks(stir: Floats) -> Floats:
    """The lesser of the greatest stir shortly before each step and shortly after it."""
    peaks = np.pad(moving_max(stir, 3), 4, mode="edge")
    return np.minimum(peaks[:-8], peaks[8:])


class WristMotion(SmoothedMotion):
    """A row for each tick."""

    @classmethod
    def of(cls, acc_m_s2: Floats, gyr_rad_s: Floats) -> WristMotion:
        return cls.at_rate(acc_m_s2, gyr_rad_s, 1 / TICK_S, _SMOOTHINGS_S)


def still_limit(resting_stir: float) -> float:
    return float(np.clip(_STILL_OVER_RESTING * resting_stir, *STILL_RANGE))


def _resting_stir(stir: Floats, prompts: Sequence[int]) -> float:
    """How much this hand stirs at rest: the quietest moment near a prompt, or else of a usual few seconds."""
    lulls = -moving_max(-moving_max(stir, 1), round(2.5 / STEP_S))
    usual = np.quantile(lulls, 0.5 if np.median(lulls) < STILL_RANGE[1] else 0.05)
    return float(min(usual, np.median(lulls[list(prompts)])) if prompts else usual)
