"""A stretch's steps, found by their contacts, or failing that by their rhythm or as a hobble."""

from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.gait.finding.bouncing import FEWEST_STEPS
from stepreach.engine.gait.finding.swaying import SWAYING_STRIDE_S
from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ
from stepreach.engine.gait.steps.contacts import Contacts, find_contacts, unbroken_runs
from stepreach.engine.gait.steps.cycles import rhythmic_contacts, strides_taken
from stepreach.engine.gait.steps.doubts import SLOW_STRIDE_S, Doubt, doubt_of
from stepreach.engine.gait.steps.hobbling import HOBBLING_ERROR, hobble
from stepreach.engine.gait.steps.sides import left_first, leftward_speed
from stepreach.engine.gait.steps.speed import rises_m, unit_lengths_m
from stepreach.engine.gait.steps.steadiness import turning_steps, unusual_steps
from stepreach.engine.gait.steps.vaulting import STAIR_RISE_M, stair_steps
from stepreach.engine.gait.steps.witnesses import disagreement, method_error
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.peaks import Rows

# Where the walk has a rhythm, contacts that miscount it by more than this have missed or doubled steps.
_RHYTHMIC, _MOST_MISCOUNT = 0.4, 0.04
_MOST_MISCOUNT_IF_CLEAR = 0.1  # a few steps lost in a turn aren't worth giving up the symmetry for


@dataclass(frozen=True)
class StepChain:
    """Contacts of one foot and the other in turn, with none missed. The arrays hold a value a contact."""

    contact_s: Floats
    step_s: Floats  # since the contact before; NaN for the first
    rise_m: Floats
    unit_length_m: Floats
    turning: Flags
    steady: Flags  # straight, level and in rhythm
    left_first: bool | None  # None where the sides are unsure
    on_stairs: Flags | None = None


@dataclass(frozen=True)
class TimedSteps:
    chains: list[StepChain]
    feet_likeness: float
    doubt: Doubt | None
    method_error: float  # of their symmetry


def timed_steps(window: Window, trunk: Trunk, *, in_pocket: bool, live: bool) -> TimedSteps | None:
    """None where there are too few. A hobble is timed too roughly to cue on, so it isn't looked for `live`."""
    leftwards = leftward_speed(window, trunk)
    contacts = find_contacts(trunk, leftwards)
    if contacts is None:
        return None
    steps = _by_contacts(window, trunk, contacts, leftwards, in_pocket=in_pocket)
    if not _may_be_miscounted(trunk, steps.doubt):
        return steps

    strides = strides_taken(trunk)
    rhythmic = rhythmic_contacts(trunk, strides)
    if _miscounted(trunk, contacts, rhythmic, steps.doubt):
        chains = [replace(chain, left_first=None) for chain in _chains(window, trunk, rhythmic, leftwards)]
        steps = replace(steps, chains=chains, doubt=steps.doubt or Doubt.FAINT_STEPS)

    creeping = steps.doubt is Doubt.FAINT_STEPS and trunk.stride_s > SLOW_STRIDE_S
    if creeping and not live and (hobbled := hobble(window, trunk, strides)):
        [chain] = _chains(window, trunk, hobbled.contacts, leftwards)
        chain = replace(chain, left_first=hobbled.left_first, steady=np.isfinite(chain.step_s) & ~chain.turning)
        return replace(steps, chains=[chain], doubt=None, method_error=HOBBLING_ERROR)
    return steps


def _by_contacts(window: Window, trunk: Trunk, contacts: Contacts, leftwards: Floats, *, in_pocket: bool) -> TimedSteps:
    chains = _chains(window, trunk, contacts, leftwards)
    dispute = _dispute(window, trunk, chains)
    doubt = (
        Doubt.PLACEMENT
        if in_pocket
        else doubt_of(window, trunk, contacts, dispute, on_stairs=_mostly_on_stairs(chains))
    )
    return TimedSteps(chains, contacts.feet_likeness, doubt, method_error(dispute, window.usual_spacing_s))


def _chains(window: Window, trunk: Trunk, contacts: Contacts, leftwards: Floats) -> list[StepChain]:
    rows = np.rint(contacts.time_s * RATE_HZ).astype(int)
    step_s = np.where(contacts.follows, np.diff(contacts.time_s, prepend=0.0), np.nan)
    rise_m = rises_m(trunk, rows)
    turning, on_stairs = turning_steps(window, trunk, rows), np.zeros(len(rows), bool)
    if (rise_m[1:] > 0.9 * STAIR_RISE_M).any():  # most walks are spared the closer look
        on_stairs = stair_steps(trunk, rows)
    steady = ~(turning | on_stairs | unusual_steps(window, trunk, rows, step_s, rise_m))
    columns = (contacts.time_s + window.start_s, step_s, rise_m, unit_lengths_m(trunk, rise_m))
    chains = []
    for part in unbroken_runs(contacts.follows):
        contact_s, times_s, rises, lengths = (column[part] for column in columns)
        side = left_first(leftwards[rows[part]], window, trunk)
        chains.append(StepChain(contact_s, times_s, rises, lengths, turning[part], steady[part], side, on_stairs[part]))
    return chains


def _dispute(window: Window, trunk: Trunk, chains: list[StepChain]) -> float:
    """How far the ways of timing a step disagree, on the chain with the most steady steps."""
    chain = max(chains, key=lambda chain: chain.steady.sum())
    rows: Rows = np.rint((chain.contact_s - window.start_s) * RATE_HZ).astype(int)
    first, second = (rows[foot::2][chain.steady[foot::2]] for foot in (0, 1))
    if min(len(first), len(second)) < 2:
        return 0.0
    shorter_s, longer_s = sorted(chain.step_s[foot::2][chain.steady[foot::2]].mean() for foot in (0, 1))
    return disagreement(trunk, first, second, shorter_s / longer_s)


def _mostly_on_stairs(chains: list[StepChain]) -> bool:
    return bool(np.concatenate([chain.on_stairs for chain in chains if chain.on_stairs is not None]).mean() > 0.5)


def _may_be_miscounted(trunk: Trunk, doubt: Doubt | None) -> bool:
    slow = trunk.stride_s >= SWAYING_STRIDE_S[0]
    return slow or trunk.by_beat_alone or (doubt is not None and trunk.regularity >= _RHYTHMIC)


def _miscounted(trunk: Trunk, contacts: Contacts, rhythmic: Contacts, doubt: Doubt | None) -> bool:
    """Whether the contacts differ from the rhythm in their number or their pace."""
    if rhythmic.follows.sum() < FEWEST_STEPS:
        return False
    miscount = (abs(len(contacts.time_s) - len(rhythmic.time_s)) - 1) / len(rhythmic.time_s)  # an end may differ
    most = _MOST_MISCOUNT if doubt or trunk.stride_s > SLOW_STRIDE_S else _MOST_MISCOUNT_IF_CLEAR
    return max(miscount, abs(_step_s(contacts) / _step_s(rhythmic) - 1)) > most


def _step_s(contacts: Contacts) -> float:
    """The mean step time, over whole strides."""
    whole = contacts.follows[2:] & contacts.follows[1:-1]
    return float((contacts.time_s[2:] - contacts.time_s[:-2])[whole].sum()) / 2 / max(int(whole.sum()), 1)
