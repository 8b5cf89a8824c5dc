"""A simulated day and week of one wrist at 50 Hz, each in a process of its own, so that its memory is its own."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.arm_use.plain_file import write_plain
from benchmarks.timing import Reading
from stepreach.engine.arm_use.simulate import arm_days

DAY_LIMIT_S, MEMORY_LIMIT_MB = 20, 500
# Seven, and a fifth more for the noise in two timings.
WEEK_OVER_DAY = 8.4
TRUE_USE_MIN = 90


def job(*arguments: str) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.arm_use.job", *arguments]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def readings() -> Iterator[Reading]:
    with tempfile.TemporaryDirectory() as folder:
        path = write_plain(Path(folder) / "day.csv", arm_days.wrist())
        from_file = job("file", str(path))
    yield Reading("a day's CSV through `stepreach arm-use`", from_file["seconds"], "s", at_most=DAY_LIMIT_S)
    yield Reading("  its memory", from_file["peak_mb"], "MB", at_most=MEMORY_LIMIT_MB)
    error = 100 * abs(from_file["use_min"] / TRUE_USE_MIN - 1)
    yield Reading("  error in its minutes of use", error, "%", at_most=10)

    day, week = job("days", "1"), job("days", "7")
    yield Reading("a day, the engine alone", day["seconds"], "s", at_most=DAY_LIMIT_S)
    yield Reading("a week, the engine alone", week["seconds"], "s", at_most=7 * DAY_LIMIT_S)
    yield Reading("  its time over a day's", week["seconds"] / day["seconds"], "times", at_most=WEEK_OVER_DAY, goal=7)
    yield Reading("  its memory", week["peak_mb"], "MB", at_most=MEMORY_LIMIT_MB)
    yield Reading("  its memory over a day's", week["peak_mb"] / day["peak_mb"], "times", at_most=1.15)
