"""Chooses the pendulum's two constants on the people used for tuning, by the sum of three errors in m/s.

python -m benchmarks.gait.speed RECORDINGS
"""

import sys
from collections import defaultdict
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.gait.people import split
from stepreach.engine.gait.analysis import analyse
from stepreach.engine.gait.steps import speed

_FACTORS, _POWERS = (1.15, 1.2, 1.25), (0.0, 0.1, 0.2, 0.3, 0.4)
_BANDS_M_S = ((0, 0.6), (0.6, 1.2), (1.2, np.inf))
_LEAST_CHANGE_M_S, _MISSING_M_S = 0.1, 0.0

Speeds = list[tuple[float, float]]  # one person's, true and found


def error_m_s(people: list[Speeds], low_m_s: float = 0, high_m_s: float = np.inf) -> float:
    errors = ([abs(found - true) for true, found in speeds if low_m_s <= true < high_m_s] for speeds in people)
    return float(np.mean([np.mean(own) for own in errors if own]))


def change_error_m_s(people: list[Speeds]) -> float:
    changes = (np.subtract(max(speeds), min(speeds)) for speeds in people)
    return float(np.mean([abs(found - true) for true, found in changes if true >= _LEAST_CHANGE_M_S]))


def main() -> None:
    walks = [walk for walk in split(Path(sys.argv[1]) / "walkers")[0] if "speed_m_s" in walk.case]
    print("factor  power  error  worst band  change    sum")
    for factor, power in product(_FACTORS, _POWERS):
        by_person = defaultdict(list)
        with patch.multiple(speed, _CORRECTION=factor, _PACE_POWER=power):
            for walk in walks:
                found = analyse(walk.samples, height_m=walk.case["height_m"], live=False).figures["speed_m_s"]
                by_person[walk.case["person"]].append((walk.case["speed_m_s"], found or _MISSING_M_S))
        people = list(by_person.values())
        errors = (error_m_s(people), max(error_m_s(people, *band) for band in _BANDS_M_S), change_error_m_s(people))
        print(f"{factor:6}  {power:5}  {errors[0]:.3f}  {errors[1]:10.3f}  {errors[2]:6.3f}  {sum(errors):.3f}")


if __name__ == "__main__":
    main()
