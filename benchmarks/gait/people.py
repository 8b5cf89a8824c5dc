"""The reference walks, and which people are set aside from all tuning."""

import hashlib
import json
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from stepreach.engine.samples import Samples
from stepreach.storage.readers import read_recording

_VERY_SLOW_SPM = 60


@dataclass
class Walk:
    folder: Path
    case: dict[str, Any]

    @cached_property
    def samples(self) -> Samples:
        return read_recording(self.folder / self.case["file"]).samples


def walks_in(folder: Path) -> list[Walk]:
    return [Walk(folder, case) for case in json.loads((folder / "cases.json").read_text(encoding="utf-8"))["cases"]]


def split(folder: Path) -> tuple[list[Walk], list[Walk]]:
    """The walks of the people used for tuning, and of the third set aside.

    Every third person of each kind is taken, in the order of a hash of their code, and the first of the ward's others
    make up the third. The treadmill's walkers had already shaped the method, so none of them can be set aside.
    """
    walks = walks_in(folder)
    people = defaultdict(list)
    for walk in walks:
        people[walk.case["person"]].append(walk.case)

    def kind(person: str) -> tuple[str, bool, bool, bool]:
        cases = people[person]
        slow = any(case["cadence_spm"] < _VERY_SLOW_SPM for case in cases)
        limps, healthy = (any(case.get(name) for case in cases) for name in ("limp", "healthy"))
        return cases[0]["source"], limps, slow, healthy

    hashed = sorted(people, key=lambda person: hashlib.sha256(person.encode()).hexdigest())
    aside = sorted((person for person in hashed if kind(person)[0] != "treadmill"), key=kind)[1::3]
    others = [person for person in hashed if person not in aside and kind(person)[0] == "ward"]
    aside += others[: len(people) // 3 - len(aside)]
    tuning = [walk for walk in walks if walk.case["person"] not in aside]
    return tuning, [walk for walk in walks if walk.case["person"] in aside]
