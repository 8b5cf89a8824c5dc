"""Scores exercise checking, and its baselines, on people whom no limit was tuned on.

    python -m benchmarks.exercise_strangers RECORDINGS

RECORDINGS holds the reference sets `arm-use/` and `mobility/`. Their `captured` cases are five people of UI-PRMD
(Vakanski et al., Data 3(1), 2018), with sensors computed from markers. Each set teaches from its first whole
repetitions, and the rest are checked. Every repetition was meant to be correct.
"""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from scipy.signal import find_peaks

from benchmarks.exercise import PEER, PEER_VERSION
from benchmarks.peers import ROOT, peer_python
from stepreach.engine.samples import Samples
from stepreach.storage.readers import read_recording

# One fewer than the app asks for, since the shortest set has six repetitions.
TRAINING = 3
_REAL_STANDS = 10  # any more are these played again

Command = Sequence[str | Path]


@dataclass(frozen=True)
class ExerciseSet:
    group: str
    mounting: str  # the same for one person's sets with the sensor the same way round
    samples: Samples
    bounds_s: list[float]  # each whole repetition lies between two


def shoulder_sets(folder: Path) -> Iterator[ExerciseSet]:
    for case in _cases(folder):
        if Path(case["file"]).name.startswith("captured-"):
            samples = read_recording(folder / case["file"]).samples
            person = Path(case["file"]).name.split("-")[1]
            mounting = f"{person} {case['side']} {case['axis']}"
            yield ExerciseSet("shoulder", mounting, samples, _returns_s(samples, case["movements"]))


def chair_sets(folder: Path) -> Iterator[ExerciseSet]:
    for case in _cases(folder):
        if case["command"] == "chair-stands" and case["file"].endswith("-thirty.csv.gz") and "up_s" in case:
            rise_s = case["up_s"][0] - case["start_s"]
            bounds_s = [up_s - rise_s for up_s in case["up_s"][: _REAL_STANDS + 1]]
            yield ExerciseSet("chair stands", case["file"], read_recording(folder / case["file"]).samples, bounds_s)


def _cases(folder: Path) -> list[dict[str, Any]]:
    cases = json.loads((folder / "cases.json").read_text())
    return cases if isinstance(cases, list) else cases["cases"]


def _returns_s(samples: Samples, count: int) -> list[float]:
    """Where the angle about the main axis is back at rest. A file opens in mid-movement, so its first swing is lost."""
    assert samples.gyr_rad_s is not None
    axis = np.linalg.svd(samples.gyr_rad_s, full_matrices=False)[2][0]
    rate = samples.gyr_rad_s @ axis
    angle = np.cumsum(rate * np.sign(rate[:10].sum()))
    returns, _ = find_peaks(-angle, prominence=np.ptp(angle) / 2)
    assert len(returns) == count - 1, "the swings don't agree with the published count"
    return [*samples.time_s[returns].tolist(), float(samples.time_s[-1])]


def scored(command: Command, taught: ExerciseSet, others: Sequence[ExerciseSet], folder: Path) -> Counter[str]:
    """A set that can't be taught has none of its repetitions found."""
    bounds_s, model = taught.bounds_s, folder / "model.json"
    capture = _written(taught, bounds_s[:2], folder / "capture.csv")
    training = _written(taught, bounds_s[1 : TRAINING + 2], folder / "training.csv")
    flags = ["--capture", capture, "--training", training, "--repetitions", str(TRAINING), "--out", model]
    refused = subprocess.run([*command, "exercise", "teach", *flags], cwd=ROOT, capture_output=True).returncode != 0

    def found_in(checked: ExerciseSet, within_s: list[float]) -> list[dict[str, Any]]:
        if refused:
            return []
        file = _written(checked, within_s, folder / "checked.csv")
        answer = subprocess.check_output([*command, "exercise", "check", model, file, "--json"], cwd=ROOT)
        return list(json.loads(answer)["repetitions"])

    rest_s = bounds_s[TRAINING + 1 :]
    found = found_in(taught, rest_s)
    error = abs(len(found) - (len(rest_s) - 1))
    counts = Counter(sets=1, refused=int(refused), repetitions=len(rest_s) - 1, error=error, within_1=int(error <= 1))
    for start_s, end_s in pairwise(rest_s):
        inside = [each for each in found if start_s <= rest_s[0] + (each["start_s"] + each["end_s"]) / 2 < end_s]
        counts["accepted"] += [each["verdict"] for each in inside] == ["correct"]
    for other in others:
        counts["others"] += len(other.bounds_s) - 1
        counts["others_accepted"] += sum(each["verdict"] == "correct" for each in found_in(other, other.bounds_s))
    return counts


def _written(exercise_set: ExerciseSet, bounds_s: list[float], file: Path) -> Path:
    part = exercise_set.samples.between(bounds_s[0], bounds_s[-1])
    columns, header = [part.time_s - part.time_s[0], part.acc_m_s2], "time_s,acc_x,acc_y,acc_z"
    if part.gyr_rad_s is not None:
        columns, header = [*columns, part.gyr_rad_s], f"{header},gyr_x,gyr_y,gyr_z"
    np.savetxt(file, np.column_stack(columns), "%.5f", ",", header=header, comments="")
    return file


def _summary(counts: Counter[str]) -> str:
    return (
        "correct accepted {accepted}/{repetitions}, sets counted within 1 {within_1}/{sets}, miscounted {error}, "
        "another exercise accepted {others_accepted}/{others}, not taught {refused}"
    ).format_map(counts)


def main(recordings: Path) -> None:
    sets = [*shoulder_sets(recordings / "arm-use"), *chair_sets(recordings / "mobility")]
    commands: dict[str, Command] = {
        "stepreach": [Path(sys.executable).with_name("stepreach")],
        "m-Physio": [sys.executable, "-m", "benchmarks.baselines.m_physio"],
        PEER: [peer_python(f"{PEER}=={PEER_VERSION}"), "-m", "benchmarks.baselines.exercise_dtaidistance"],
    }
    for name, command in commands.items():
        groups: dict[str, Counter[str]] = {each.group: Counter() for each in sets}
        for taught in sets:
            others = [each for each in sets if each is not taught and each.mounting == taught.mounting]
            with tempfile.TemporaryDirectory() as folder:
                groups[taught.group].update(scored(command, taught, others, Path(folder)))
        for group, counts in {**groups, "all": sum(groups.values(), Counter())}.items():
            print(f"{name}, {group}: {_summary(counts)}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
