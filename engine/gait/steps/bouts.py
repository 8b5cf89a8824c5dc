"""Bouts of walking, with each step's time and side, and whether it is fit to be compared."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from stepreach.engine.gait.finding.bouncing import FEWEST_STEPS
from stepreach.engine.gait.finding.stretches import Survey, survey
from stepreach.engine.gait.finding.swaying import SWAYING_STRIDE_S
from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ
from stepreach.engine.gait.steps.contacts import Contacts, find_contacts, unbroken_runs
from stepreach.engine.gait.steps.cycles import rhythmic_contacts
from stepreach.engine.gait.steps.doubts import SLOW_STRIDE_S, Doubt, doubt_of
from stepreach.engine.gait.steps.hobbling import HOBBLING_ERROR, hobble
from stepreach.engine.gait.steps.sides import left_first, leftward_speed
from stepreach.engine.gait.steps.speed import rises_m, unit_lengths_m
from stepreach.engine.gait.steps.steadiness import turning_steps, unusual_steps
from stepreach.engine.gait.steps.vaulting import STAIR_RISE_M, stair_steps
from stepreach.engine.gait.steps.witnesses import LEAST_METHOD_ERROR, disagreement, method_error
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.peaks import Rows

# Between two contacts of one bout, as the Mobilise-D consortium defines a bout.
_LONGEST_PAUSE_S = 3.0
_EDGE = 0.4  # of a stride: the swing before the first contact, and the closing step after the last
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
class Bout:
    start_s: float
    end_s: float
    stride_s: float
    runs: tuple[StepChain, ...]
    feet_likeness: float
    doubt: Doubt | None
    method_error: float = LEAST_METHOD_ERROR  # of its symmetry
    spacing_s: float = 1 / RATE_HZ  # between the sensor's samples


def find_bouts(window: Window) -> list[Bout]:
    return bouts_in(survey(window))


def bouts_in(surveyed: Survey, *, in_pocket: bool = False) -> list[Bout]:
    """None overlap, and one that follows a mere hesitation starts where the last one ended."""
    bouts = [bout for each in surveyed.stretches for bout in bouts_of(each.window, each.trunk, in_pocket=in_pocket)]
    return bouts[:1] + [
        replace(bout, start_s=last.end_s)
        if bout.start_s < last.end_s or _resumes(last.runs[-1], bout.runs[0], bout.stride_s)
        else bout
        for last, bout in pairwise(bouts)
    ]


def bouts_of(window: Window, trunk: Trunk, *, in_pocket: bool = False, live: bool = False) -> list[Bout]:
    """A hobble is timed too roughly to cue on, so it isn't looked for `live`."""
    leftwards = leftward_speed(window, trunk)
    contacts = find_contacts(trunk, leftwards)
    if contacts is None:
        return []
    runs = _runs(window, trunk, contacts, leftwards)
    dispute, spacing_s = _dispute(window, trunk, runs), window.usual_spacing_s
    doubt = (
        Doubt.PLACEMENT if in_pocket else doubt_of(window, trunk, contacts, dispute, on_stairs=_mostly_on_stairs(runs))
    )
    if rhythmic := _recounted(trunk, contacts, doubt):
        runs = [replace(run, left_first=None) for run in _runs(window, trunk, rhythmic, leftwards)]
        doubt = doubt or Doubt.FAINT_STEPS
    error = method_error(dispute, spacing_s)
    creeping = doubt is Doubt.FAINT_STEPS and trunk.stride_s > SLOW_STRIDE_S
    if creeping and not live and (hobbled := hobble(window, trunk)):
        [run] = _runs(window, trunk, hobbled.contacts, leftwards)
        runs = [replace(run, left_first=hobbled.left_first, steady=np.isfinite(run.step_s) & ~run.turning)]
        doubt, error = None, HOBBLING_ERROR
    groups: list[list[StepChain]] = []
    for run in runs:
        if not groups or not _resumes(groups[-1][-1], run, trunk.stride_s):
            groups.append([])
        groups[-1].append(run)
    edge_s = _EDGE * trunk.stride_s
    return [
        Bout(
            float(runs[0].contact_s[0]) - edge_s,
            min(window.end_s, float(runs[-1].contact_s[-1]) + edge_s),
            trunk.stride_s,
            tuple(runs),
            contacts.feet_likeness,
            doubt,
            error,
            spacing_s,
        )
        for runs in groups
        if sum(len(run.contact_s) for run in runs) >= FEWEST_STEPS
    ]


def _resumes(last: StepChain, run: StepChain, stride_s: float) -> bool:
    return bool(run.contact_s[0] - last.contact_s[-1] <= max(_LONGEST_PAUSE_S, 1.2 * stride_s))


def _runs(window: Window, trunk: Trunk, contacts: Contacts, leftwards: Floats) -> list[StepChain]:
    rows = np.rint(contacts.time_s * RATE_HZ).astype(int)
    step_s = np.where(contacts.follows, np.diff(contacts.time_s, prepend=0.0), np.nan)
    rise_m = rises_m(trunk, rows)
    turning, on_stairs = turning_steps(window, trunk, rows), np.zeros(len(rows), bool)
    if (rise_m[1:] > 0.9 * STAIR_RISE_M).any():  # most walks are spared the closer look
        on_stairs = stair_steps(trunk, rows)
    steady = ~(turning | on_stairs | unusual_steps(window, trunk, rows, step_s, rise_m))
    columns = (contacts.time_s + window.start_s, step_s, rise_m, unit_lengths_m(trunk, rise_m))
    runs = []
    for part in unbroken_runs(contacts.follows):
        contact_s, times_s, rises, lengths = (column[part] for column in columns)
        side = left_first(leftwards[rows[part]], window, trunk)
        runs.append(StepChain(contact_s, times_s, rises, lengths, turning[part], steady[part], side, on_stairs[part]))
    return runs


def _dispute(window: Window, trunk: Trunk, runs: list[StepChain]) -> float:
    """Between the witnesses, on the run with the most steady steps."""
    run = max(runs, key=lambda run: run.steady.sum())
    rows: Rows = np.rint((run.contact_s - window.start_s) * RATE_HZ).astype(int)
    first, second = (rows[foot::2][run.steady[foot::2]] for foot in (0, 1))
    if min(len(first), len(second)) < 2:
        return 0.0
    shorter_s, longer_s = sorted(run.step_s[foot::2][run.steady[foot::2]].mean() for foot in (0, 1))
    return disagreement(trunk, first, second, shorter_s / longer_s)


def _recounted(trunk: Trunk, contacts: Contacts, doubt: Doubt | None) -> Contacts | None:
    """The steps by their rhythm, where the contacts miscount them."""
    slow = trunk.stride_s >= SWAYING_STRIDE_S[0]
    if not (slow or trunk.by_beat_alone or (doubt and trunk.regularity >= _RHYTHMIC)):
        return None
    rhythmic = rhythmic_contacts(trunk)
    if rhythmic.follows.sum() < FEWEST_STEPS:
        return None
    miscount = (abs(len(contacts.time_s) - len(rhythmic.time_s)) - 1) / len(rhythmic.time_s)  # an end may differ
    most = _MOST_MISCOUNT if doubt or trunk.stride_s > SLOW_STRIDE_S else _MOST_MISCOUNT_IF_CLEAR
    return rhythmic if max(miscount, abs(_step_s(contacts) / _step_s(rhythmic) - 1)) > most else None


def _step_s(contacts: Contacts) -> float:
    """The mean, over whole strides."""
    whole = contacts.follows[2:] & contacts.follows[1:-1]
    return float((contacts.time_s[2:] - contacts.time_s[:-2])[whole].sum()) / 2 / max(int(whole.sum()), 1)


def _mostly_on_stairs(runs: list[StepChain]) -> bool:
    return bool(np.concatenate([run.on_stairs for run in runs if run.on_stairs is not None]).mean() > 0.5)
