"""How quickly a reach test is analysed and each reach judged, and how its error compares on a simulated arm."""

import time
from collections.abc import Iterator, Sequence

import numpy as np

from benchmarks.baselines import asri
from benchmarks.timing import Reading, seconds
from stepreach.engine.guided import Cue, Signal
from stepreach.engine.workspace.analysis import analyse
from stepreach.engine.workspace.guided import ReachTest
from stepreach.engine.workspace.guiding.watch import WINDOW_S
from stepreach.engine.workspace.measure import Reach
from stepreach.engine.workspace.simulate.reacher import DISTANCES_M, Reacher, Sensor, Style, follow_prompts, reach_test
from stepreach.storage.recording.sources import BLOCK_S

# The longest ordinary test, at the highest ordinary rate.
_SLOW = Style(reach_s=8, pause_s=1.5, tremor_m=0.002)
_SENSOR = Sensor(rate_hz=100)


def readings() -> Iterator[Reading]:
    samples = reach_test(style=_SLOW, sensor=_SENSOR)
    yield Reading("nine slow reaches at 100 Hz, analysed", seconds(lambda: analyse(samples), best_of=3), "s", at_most=1)
    yield from _verdicts()
    brisk = reach_test(sensor=_SENSOR)
    yield Reading("distance error, simulated arm", _error_cm(analyse(brisk).details.reaches), "cm", at_most=2)
    yield Reading("the same, by the published method", _error_cm(asri.reaches_of(brisk)), "cm")


def _verdicts() -> Iterator[Reading]:
    """A rest is complete once the hand has been still for long enough to tell. The verdict then waits for a fit."""
    samples, _ = follow_prompts(ReachTest(), person=Reacher(_SLOW, _SENSOR))
    test, verdicts_s, all_s = ReachTest(), [], 0.0
    for block in samples.blocks(BLOCK_S):
        start_s = time.perf_counter()
        events = test.feed(block)
        taken_s = time.perf_counter() - start_s
        all_s += taken_s
        if Cue(Signal.GOOD) in events:
            verdicts_s.append(BLOCK_S + taken_s)
    assert len(verdicts_s) == len(DISTANCES_M)
    yield Reading(
        f"slowest verdict after {WINDOW_S:g} s of rest, with a block's wait", max(verdicts_s), "s", at_most=0.3
    )
    yield Reading("share of one core during the test", 100 * all_s / samples.duration_s, "%")


def _error_cm(reaches: Sequence[Reach]) -> float:
    return 100 * float(np.abs(np.subtract([reach.distance_m for reach in reaches], DISTANCES_M)).mean())
