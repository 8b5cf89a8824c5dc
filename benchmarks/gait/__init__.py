"""Walking: the live update, long recordings and the whole command, beside mobgap. The walks are simulated."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.peers import peer_python
from benchmarks.timing import Reading, seconds
from stepreach.engine.gait.analysis import analyse
from stepreach.engine.gait.guided import GuidedWalk
from stepreach.engine.gait.settings import WalkSettings
from stepreach.engine.gait.simulate.walker import level, perform, stand, turn, walk
from stepreach.engine.samples import Samples
from stepreach.storage.export.plain_recording import recording_csv

MOBGAP = "mobgap==1.2.0"
LAP_S = 600


def readings() -> Iterator[Reading]:
    lap = perform(stand(2), level(290), turn(180, 4), level(60, 0.68, 0.54), stand(4), level(238), stand(2)).samples
    with TemporaryDirectory() as folder:
        # First, since a child's peak memory counts what its parent held when it started.
        yield from _commands(lap, Path(folder))
        yield from _recordings(lap, Path(folder))
    yield from _live(lap)


def _laps(lap: Samples, hours: int) -> Iterator[Samples]:
    return (lap.shifted(start_s) for start_s in range(0, 3600 * hours, LAP_S))


def _commands(lap: Samples, folder: Path) -> Iterator[Reading]:
    minute, ten_hours = folder / "minute.csv", folder / "ten-hours.csv"
    for path, blocks in ((minute, [walk(60)]), (ten_hours, _laps(lap, 10))):
        with path.open("wb") as file:
            file.writelines(recording_csv(blocks))
    whole_s = seconds(lambda: _peak_mb_of_command(minute), best_of=3)
    yield Reading("stepreach gait on a one-minute file, the whole process", whole_s, "s", at_most=2, goal=1)
    peak_mb = _peak_mb_of_command(ten_hours, "--no-live")
    yield Reading("stepreach gait --no-live on ten hours, peak memory", peak_mb, "MB", at_most=1000)


def _peak_mb_of_command(path: Path, *options: str) -> float:
    command = [str(Path(sys.executable).with_name("stepreach")), "gait", str(path), "--json", *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def _recordings(lap: Samples, folder: Path) -> Iterator[Reading]:
    hour, ten_hours = (Samples.joined(list(_laps(lap, hours))) for hours in (1, 10))
    hour_s = seconds(lambda: analyse(hour, height_m=1.7, live=False), best_of=2)
    yield Reading("an hour at 100 Hz, without the live stream", hour_s, "s")
    mobgap_s = _mobgap_seconds(hour, folder)
    yield Reading(f"the same hour in {MOBGAP}", mobgap_s, "s")
    yield Reading("times as fast as mobgap", mobgap_s / hour_s, "times", at_least=1, goal=5)
    ten_hours_s = seconds(lambda: analyse(ten_hours, height_m=1.7, live=False), best_of=2)
    yield Reading("ten hours against one", ten_hours_s / hour_s, "times", at_most=12)


def _mobgap_seconds(samples: Samples, folder: Path) -> float:
    python = peer_python(MOBGAP)
    # mobgap needs an even rate and the true axes: up, right and forward.
    worn = samples.resampled(100).rotated(np.array([[0.0, 1, 0], [-1, 0, 0], [0, 0, 1]]))
    np.save(folder / "hour.npy", np.hstack([worn.acc_m_s2, worn.gyr_rad_s]))
    command = [python, "-W", "ignore", Path(__file__).with_name("mobgap_timer.py"), folder / "hour.npy"]
    elapsed_s, contacts = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split()
    if int(contacts) < samples.duration_s:
        raise RuntimeError(f"mobgap found only {contacts} contacts, so its time is no fair comparison")
    return float(elapsed_s)


def _live(lap: Samples) -> Iterator[Reading]:
    guided = GuidedWalk(WalkSettings(community=True, duration_s=None, photos=10))
    updates_ms, checkpoints_ms = [], []
    for samples in _laps(lap, 2):
        for block in samples.blocks(0.195):
            start = time.perf_counter()
            guided.feed(block)
            updates_ms.append(1000 * (time.perf_counter() - start))
        checkpoints_ms.append(1000 * seconds(guided.so_far, best_of=3))
    a_minute = len(updates_ms) // 120
    for name, times_ms in (("1", updates_ms[:a_minute]), ("120", updates_ms[-a_minute:])):
        slow_ms = float(np.percentile(times_ms, 99))
        yield Reading(f"one live update, 99th percentile, minute {name}", slow_ms, "ms", at_most=10, goal=2)
    yield Reading("one live update, mean over two hours", float(np.mean(updates_ms)), "ms")
    yield Reading("the result so far, minute 10", checkpoints_ms[0], "ms")
    yield Reading("the result so far, minute 120", checkpoints_ms[-1], "ms")
