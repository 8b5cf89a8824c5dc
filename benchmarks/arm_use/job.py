"""`file PATH` runs the command on a file, and `days N` the engine on simulated days. It prints what that took."""

import contextlib
import io
import json
import sys
import time
from datetime import UTC, datetime

from benchmarks.timing import peak_mb
from stepreach.engine.arm_use.simulate import arm_days
from stepreach.engine.arm_use.summary import days_of
from stepreach.engine.arm_use.tracker import ArmTracker
from stepreach.views import terminal


def from_file(path: str) -> dict[str, float]:
    start_s = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()) as out:
        terminal.run(terminal.parse(["arm-use", path, "--json"]))
    return {"seconds": time.perf_counter() - start_s, "use_min": json.loads(out.getvalue())["use_s"] / 60}


def from_days(count: int) -> dict[str, float]:
    """The time that the simulator takes is left out."""
    tracker, seconds = ArmTracker(), 0.0
    for block in arm_days.wrist(arm_days.DAY * count):
        start_s = time.perf_counter()
        tracker.feed(block)
        seconds += time.perf_counter() - start_s
    start_s = time.perf_counter()
    log = tracker.log()
    assert log is not None
    assert len(list(days_of(log, None, datetime(2026, 1, 5, tzinfo=UTC), UTC))) == count
    return {"seconds": seconds + time.perf_counter() - start_s}


if __name__ == "__main__":
    took = from_file(sys.argv[2]) if sys.argv[1] == "file" else from_days(int(sys.argv[2]))
    print(json.dumps({**took, "peak_mb": peak_mb()}))
