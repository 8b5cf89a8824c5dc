"""How fast the wrist travels, roughly, before anything is known of the device.

A slow slide stirs the sensors no more than a swaying hand does, so only this tells it from a rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.rotations import applied
from stepreach.engine.spans import runs
from stepreach.engine.workspace.filters import moving_max, moving_spread
from stepreach.engine.workspace.tracking.breaks import located
from stepreach.engine.workspace.tracking.drift.chain import Rests, likeliest_rests
from stepreach.engine.workspace.tracking.drift.creeps import Matches, without_creeps
from stepreach.engine.workspace.tracking.drift.evidence import PROMPT_REWARD, DriftEvidence, evidence_of, unbiased
from stepreach.engine.workspace.tracking.grid import STEP_S, Break, Grid, by_step

# How far a watch's own idea of gravity may wander in a second, as shares of how hard the hand moves.
_SLACKS = (0.0, 0.1, 0.3, 0.8)
_SHAKING_M_S2 = 0.4
# No reach that passes for a rest stirs this much.
_BRISK_STIR = 0.12
_NEAR_PROMPT_STEPS = 5
# The rough path can be trusted to show a miss of the first size, and a reach of the second.
_MISS_M, _PLAIN_REACH_M = 0.06, 0.15


@dataclass(frozen=True, eq=False)
class Slides:
    velocity_m_s: Floats  # for each step, tremor apart, in the gyroscope's frame
    resting: Flags
    breaks: tuple[Break, ...]  # beside those of the grid
    slack_m2_s4: Floats  # for each step: the variance of a change in force that is no acceleration
    creeps: Matches

    @cached_property
    def speed_m_s(self) -> Floats:
        return np.linalg.norm(self.velocity_m_s, axis=1)

    def missed_m(self, first: int, last: int, found_m: float) -> float:
        """How much farther than was found the hand may have gone between those steps."""
        path_m = STEP_S * np.cumsum(self.velocity_m_s[first : last + 1], axis=0)
        rough_m = float(np.linalg.norm(path_m, axis=1).max(initial=0))
        # This path is too rough to quarrel with a fit, unless that has lost most of a reach.
        belied = 2 * found_m < rough_m and found_m < _PLAIN_REACH_M < rough_m
        return max(found_m, self.creeps.hidden_m(first, last), rough_m * belied) - found_m


def find_slides(grid: Grid, stir: Floats, resting_stir: float, bias_rad_s: Floats, prompts: Sequence[int]) -> Slides:
    rates_rad_s = unbiased(grid, bias_rad_s, resting_stir)
    attitudes = grid.attitudes(rates_rad_s)[1]
    force_m_s2 = applied(attitudes, grid.acc_m_s2)
    evidence = evidence_of(grid, force_m_s2, rates_rad_s, stir, resting_stir, prompts)
    rests, slack_m2_s4 = _tightest_rests(grid, evidence, force_m_s2, prompts)
    jumps_m2_s4 = np.zeros(grid.steps)
    for jump in rests.jumps:
        jumps_m2_s4[jump.after : jump.before] = jump.change_m_s2 @ jump.change_m_s2
    evidence = evidence.loosened(slack_m2_s4 + jumps_m2_s4)
    barred = np.isin(np.arange(grid.steps), prompts) | (stir > max(_BRISK_STIR, 3 * resting_stir))
    resting, creeps = without_creeps(evidence, _without_cruises(evidence, rests.resting, prompts), barred)
    breaks = tuple(located(force_m_s2, attitudes, jump) for jump in rests.jumps)
    return Slides(evidence.velocity_m_s(resting), resting, breaks, slack_m2_s4, creeps)


def _tightest_rests(
    grid: Grid, evidence: DriftEvidence, force_m_s2: Floats, prompts: Sequence[int]
) -> tuple[Rests, Floats]:
    """The rests, found with the least slack that explains the recording. With more, a slow reach passes for drift."""
    power_m2_s4 = moving_spread(by_step(force_m_s2).mean(axis=1), 10) ** 2
    slacks_m2_s4 = [STEP_S * share**2 * (power_m2_s4 + 0.1 * power_m2_s4.mean()) for share in _SLACKS]
    if grid.levelled and np.quantile(moving_spread(force_m_s2, 10), 0.75) > _SHAKING_M_S2:
        # It surely needs some. Without prompts, nothing would show that it needs more.
        del slacks_m2_s4[: 1 if prompts else 2]
    rests, slack_m2_s4 = likeliest_rests(evidence.loosened(slacks_m2_s4[0])), slacks_m2_s4[0]
    for looser_m2_s4 in slacks_m2_s4[1:]:
        troubles = _troubles(evidence, rests, prompts)
        if troubles < (1 if grid.levelled else 2):
            break
        looser = likeliest_rests(evidence.loosened(looser_m2_s4))
        if _troubles(evidence, looser, prompts) < troubles:
            rests, slack_m2_s4 = looser, looser_m2_s4
    return rests, slack_m2_s4


def _troubles(evidence: DriftEvidence, rests: Rests, prompts: Sequence[int]) -> int:
    """How many calm prompts the chain has no rest for, and how many jumps it needs."""
    calm = moving_max(evidence.rewards, 2) > PROMPT_REWARD / 4
    missed = calm & (moving_max(rests.resting.astype(float), _NEAR_PROMPT_STEPS) == 0)
    return int(missed[sorted(set(prompts))].sum()) + len(rests.jumps)


def _without_cruises(evidence: DriftEvidence, resting: Flags, prompts: Sequence[int]) -> Flags:
    """Drops pauses that were really travel at a steady speed: the hand gets home only if they count as travel."""
    prompted = np.zeros_like(resting)
    for start, stop in runs(resting):
        prompted[start:stop] = any(start - _NEAR_PROMPT_STEPS <= step < stop + _NEAR_PROMPT_STEPS for step in prompts)
    if not prompts or (prompted == resting).all():
        return resting
    both_m_s, resting = np.array([evidence.velocity_m_s(resting), evidence.velocity_m_s(prompted)]), resting.copy()
    for first, last in pairwise(sorted(set(prompts))):
        miss_m, other_miss_m = STEP_S * np.linalg.norm(both_m_s[:, first:last].sum(axis=1), axis=1)
        if miss_m > _MISS_M and other_miss_m < 0.4 * miss_m:
            resting[first:last] = prompted[first:last]
    return resting
