"""Bouts of walking, with each step's time and side, and whether it is fit to be compared."""

from dataclasses import dataclass, replace
from itertools import pairwise

from stepreach.engine.gait.finding.bouncing import FEWEST_STEPS
from stepreach.engine.gait.finding.stretches import Survey, survey
from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ
from stepreach.engine.gait.steps.chains import StepChain, timed_steps
from stepreach.engine.gait.steps.doubts import Doubt
from stepreach.engine.gait.steps.witnesses import LEAST_METHOD_ERROR
from stepreach.engine.gait.window import Window

# Between two contacts of one bout, as the Mobilise-D consortium defines a bout.
_LONGEST_PAUSE_S = 3.0
_EDGE = 0.4  # of a stride: the swing before the first contact, and the closing step after the last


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
    """The bouts never overlap. After a mere hesitation, a bout starts where the last one ended."""
    bouts = [bout for each in surveyed.stretches for bout in bouts_of(each.window, each.trunk, in_pocket=in_pocket)]
    return bouts[:1] + [
        replace(bout, start_s=last.end_s)
        if bout.start_s < last.end_s or _resumes(last.runs[-1], bout.runs[0], bout.stride_s)
        else bout
        for last, bout in pairwise(bouts)
    ]


def bouts_of(window: Window, trunk: Trunk, *, in_pocket: bool = False, live: bool = False) -> list[Bout]:
    """One stretch's steps, cut into bouts at the pauses."""
    steps = timed_steps(window, trunk, in_pocket=in_pocket, live=live)
    if steps is None:
        return []
    edge_s = _EDGE * trunk.stride_s
    return [
        Bout(
            float(chains[0].contact_s[0]) - edge_s,
            min(window.end_s, float(chains[-1].contact_s[-1]) + edge_s),
            trunk.stride_s,
            tuple(chains),
            steps.feet_likeness,
            steps.doubt,
            steps.method_error,
            window.usual_spacing_s,
        )
        for chains in _between_pauses(steps.chains, trunk.stride_s)
        if sum(len(chain.contact_s) for chain in chains) >= FEWEST_STEPS
    ]


def _between_pauses(chains: list[StepChain], stride_s: float) -> list[list[StepChain]]:
    groups: list[list[StepChain]] = []
    for chain in chains:
        if not groups or not _resumes(groups[-1][-1], chain, stride_s):
            groups.append([])
        groups[-1].append(chain)
    return groups


def _resumes(last: StepChain, chain: StepChain, stride_s: float) -> bool:
    return bool(chain.contact_s[0] - last.contact_s[-1] <= max(_LONGEST_PAUSE_S, 1.2 * stride_s))
