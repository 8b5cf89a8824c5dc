"""Chooses the two constants of a symmetry's uncertainty, and checks it and the cue on the people set aside.

python -m benchmarks.gait.uncertainty RECORDINGS [--set-aside FOLDER]

With `--set-aside`, their cases are also copied to FOLDER/walkers, for the reference set's scorer.
"""

import argparse
import json
import shutil
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.gait.people import Walk, split, walks_in
from stepreach.engine.gait.analysis import Analysis, analyse
from stepreach.engine.gait.measure import SYMMETRY
from stepreach.engine.gait.steps import witnesses

_LEAST_ERRORS, _ERRORS_PER_DISAGREEMENT = (0.01, 0.015, 0.02, 0.025), (0.0, 0.3, 0.6, 0.9)


def covered(walk: Walk, found: Analysis) -> bool:
    """A healthy walker is taken to be even. The error is signed, by the step times, so a wrong side costs double."""
    true = (1 - walk.case.get("symmetry", 1)) * (1 if walk.case.get("longer_step") == "left" else -1)
    left_s, right_s, uncertainty = (
        found.figures[key] for key in ("left_step_s", "right_step_s", "symmetry_uncertainty")
    )
    asymmetry = 1 - (found.symmetry or 0)
    error = asymmetry * np.sign(left_s - right_s) - true if left_s and right_s else asymmetry + abs(true)
    return bool(abs(error) <= 2 * (uncertainty or 0))


def print_choices(walks: list[Walk]) -> None:
    print(f"{len(walks)} walks of {len({walk.case['person'] for walk in walks})} people used for tuning")
    print("least  per disagreement  within twice (%)  mean uncertainty")
    for least, factor in product(_LEAST_ERRORS, _ERRORS_PER_DISAGREEMENT):
        with patch.multiple(witnesses, LEAST_METHOD_ERROR=least, ERROR_PER_DISAGREEMENT=factor):
            pairs = [(walk, found) for walk in walks if (found := analyse(walk.samples, live=False)).symmetry]
        share = np.mean([covered(*pair) for pair in pairs])
        width = np.mean([found.figures["symmetry_uncertainty"] or 0 for _, found in pairs])
        print(f"{least:5}  {factor:16}  {100 * share:16.0f}  {width:16.3f}")


def print_checks(walks: list[Walk]) -> None:
    pairs = [(walk, analyse(walk.samples)) for walk in walks if "pocket" not in walk.case]
    healthy = [(walk, found) for walk, found in pairs if walk.case.get("healthy")]
    measured = [(walk, found) for walk, found in healthy if found.symmetry]
    print(f"{len(healthy)} healthy walks of {len({walk.case['person'] for walk, _ in healthy})} people:")
    print(f"  no symmetry: {len(healthy) - len(measured)}")
    print(f"  a side named: {sum(found.longer_step is not None for _, found in healthy)}")
    errors = np.array([1 - (found.symmetry or 0) for _, found in measured])
    print(f"  distance from even, RMS: {np.sqrt(np.mean(errors**2)):.3f}")
    print(f"  within twice the uncertainty: {sum(covered(*pair) for pair in measured)}")
    print(f"  time cued: {100 * np.mean([moment.cue for _, found in healthy for moment in found.live]):.2f}%")
    limps = [found for walk, found in pairs if "limp" in walk.case]
    print(f"{len(limps)} limps: {sum(any(moment.cue for moment in found.live) for found in limps)} cued")
    shown = sum(SYMMETRY.told(found.figures) is not None for _, found in pairs)
    given = sum(bool(found.symmetry) for _, found in pairs)
    print(f"{len(pairs)} walks: {given} with a symmetry, {shown} sure enough to show")


def copy_cases(walks: list[Walk], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    listing = json.loads((walks[0].folder / "cases.json").read_text(encoding="utf-8"))
    (folder / "cases.json").write_text(json.dumps(listing | {"cases": [walk.case for walk in walks]}), encoding="utf-8")
    for walk in walks:
        shutil.copyfile(walk.folder / walk.case["file"], folder / walk.case["file"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("recordings", type=Path)
    parser.add_argument("--set-aside", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    tuning, aside = split(arguments.recordings / "walkers")
    if arguments.set_aside:
        copy_cases(aside, arguments.set_aside / "walkers")
        print_checks(aside)
        return
    real = [walk for walk in tuning + walks_in(arguments.recordings / "gait") if walk.case["kind"] == "real"]
    timed = [walk for walk in real if walk.case["source"] == "treadmill" and "symmetry" in walk.case]
    print_choices([walk for walk in timed if not walk.case.get("severe")] + [w for w in real if w.case.get("healthy")])
    print_checks(tuning)


if __name__ == "__main__":
    main()
