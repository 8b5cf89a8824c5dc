"""Fits the rules for use and for walking, and writes engine/arm_use/detection/weights.py.

    python -m benchmarks.arm_use.fit RECORDINGS

RECORDINGS holds the reference sets `arm-use/` and `gait/`. It also prints how the rule for use does on each person
when fitted on the others.
"""

import importlib
import json
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.optimize import minimize

from stepreach.engine.arm_use.detection import features, weights
from stepreach.engine.arm_use.detection.network import Network
from stepreach.engine.arm_use.detection.tremor import find_tremor
from stepreach.engine.arm_use.filters import RATE_HZ
from stepreach.engine.arm_use.limb import Limb
from stepreach.engine.arm_use.simulate import arm
from stepreach.engine.arm_use.tracker import follow
from stepreach.engine.samples import Flags, Floats, Samples, Span

WEIGHTS_FILE = Path(weights.__file__)
# How much each kind of recording counts in the rule for walking.
WALKING_SHARES = {"daily walk": 3, "daily use": 4, "walk": 2.5, "stroke": 1, "watch": 4, "other": 1.5, "simulated": 0.7}
ROWS_A_RECORDING = 300


@dataclass(frozen=True, eq=False)
class Example:
    group: str
    features: Floats
    labels: Flags
    weight: float = 1.0


def fitted(examples: Sequence[Example], hidden: int, penalty: float) -> Network:
    """By penalised maximum likelihood. A recording counts by its weight, not by its length."""
    picks = [slice(None, None, 1 + len(example.labels) // ROWS_A_RECORDING) for example in examples]
    picked = [(e.features[pick], e.labels[pick], e.weight) for e, pick in zip(examples, picks, strict=True)]
    inputs, labels = np.vstack([row[0] for row in picked]), np.concatenate([row[1] for row in picked])
    shares = np.concatenate([np.full(len(row[1]), row[2] / len(row[1])) for row in picked])
    shares /= shares.sum()
    mean, spread = inputs.mean(axis=0), inputs.std(axis=0)
    scaled = np.column_stack([np.ones(len(inputs)), (inputs - mean) / spread])

    def loss(flat: Floats) -> tuple[float, Floats]:
        units = flat.reshape(hidden + 1, -1)
        activity = scaled @ units[:, 1:].T
        activity[:, 1:] = np.tanh(activity[:, 1:])
        log_odds = activity @ units[:, 0]
        errors = shares * (0.5 + 0.5 * np.tanh(log_odds / 2) - labels)
        slopes = np.outer(errors, units[:, 0])
        slopes[:, 1:] *= 1 - activity[:, 1:] ** 2
        gradient = np.column_stack([activity.T @ errors, slopes.T @ scaled])
        misfit = shares @ (np.logaddexp(0, log_odds) - labels * log_odds)
        return misfit + penalty * flat @ flat / 2, gradient.ravel() + penalty * flat

    start = 0.3 * np.random.default_rng(0).normal(size=(hidden + 1) * (scaled.shape[1] + 1))
    units = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 200}).x.reshape(hidden + 1, -1)
    units[:, 2:] /= spread
    units[:, 1] -= units[:, 2:] @ mean
    return Network(*(values.round(3).tolist() for values in (inputs.min(axis=0), inputs.max(axis=0), units)))


def read(path: Path) -> Samples:
    table = np.genfromtxt(path, delimiter=",", skip_header=1)
    return Samples(table[:, 0], table[:, 1:4], table[:, 4:7] if table.shape[1] >= 7 else None)


def gridded(samples: Samples, axis: str = "x") -> tuple[Limb, Floats]:
    """The limb, and the times of its features' rows."""
    time_s = np.arange(samples.time_s[0], samples.time_s[-1], 1 / RATE_HZ)
    return Limb.of(samples, axis, time_s), time_s[:: features.STRIDE]


def inside(time_s: Floats, spans: Sequence[Span]) -> Flags:
    return np.searchsorted(np.ravel(spans), time_s, side="right") % 2 == 1


def cases(folder: Path) -> list[dict[str, Any]]:
    return json.loads((folder / "cases.json").read_text())["cases"]


def person_of(case: dict[str, Any]) -> str:
    return Path(case["file"]).name.partition("-")[0]


def use_examples(folder: Path) -> Iterator[Example]:
    for case in cases(folder):
        if case["kind"] == "daily":
            limb, time_s = gridded(read(folder / case["file"]), case["axis"])
            kept = inside(time_s, case["recorded"]) & ~inside(time_s, case["walking"])
            rows = features.use_features(limb, find_tremor(limb))[kept]
            yield Example(person_of(case), rows, inside(time_s, case["use"])[kept], 2.0 if case["affected"] else 1.0)


def simulated_use() -> Example:
    """The real tasks are small. This adds a meal's larger movements."""
    limb, time_s = gridded(Samples.joined(list(arm.wrist_blocks([(arm.handling, 240)], seed=100))))
    return Example("simulated", features.use_features(limb, find_tremor(limb)), np.ones(len(time_s), bool), 0.5)


def walking_example(group: str, limb: Limb, walking: bool, kept: Flags | slice = slice(None)) -> Example:
    rows = features.walking_features(limb)
    if limb.turning is not None:
        rows = np.hstack([rows, features.turning_features(limb)])
    return Example(group, rows[kept], np.full(len(rows[kept]), walking))


def wrist_examples(folder: Path) -> Iterator[Example]:
    for case in {case["file"]: case for case in cases(folder) if "no-gyroscope" not in case["kind"]}.values():
        limb, time_s = gridded(read(folder / case["file"]), case["axis"])
        walking = inside(time_s, case.get("walking", []))
        if walking.any():
            group = {"daily": "daily walk", "walk": "walk"}.get(case["kind"], "simulated")
            yield walking_example(group, limb, True, walking)
        if case["kind"] == "daily":
            yield walking_example("daily use", limb, False, inside(time_s, case["use"]) & ~walking)
        elif not walking.any() and "walking" not in case["file"]:
            yield walking_example("watch" if "working" in case else "other", limb, False)


def stroke_examples(folder: Path) -> Iterator[Example]:
    """Slow, uneven walks. A sensor on the back stands in for one on a forearm that is held against the body."""
    random = np.random.default_rng(0)
    for case in cases(folder):
        if case["file"].startswith("treadmill"):
            up, forward = np.array(case["up"]), np.array(case["forward"])
            pitch, inward = random.uniform(-1.4, 0.4), random.uniform(0, 1.4)
            level = np.cos(inward) * forward + np.sin(inward) * np.cross(up, forward)
            along, across = np.sin(pitch) * up + np.cos(pitch) * level, np.cross(up, level)
            samples = (
                read(folder / case["file"]).between(1, 16).rotated(np.array([along, across, np.cross(along, across)]))
            )
            yield walking_example("stroke", gridded(samples)[0], True)


def simulated_examples() -> Iterator[Example]:
    random = np.random.default_rng(0)
    for seed in range(30):
        elbow_deg = random.uniform(10, 90)
        walk = arm.walking(random.uniform(1.2, 2.2), random.uniform(2, 25 if elbow_deg < 40 else 8), elbow_deg)
        yield walking_example("simulated", gridded(arm.sense(walk, 20, seed=seed).wrist.between(2, 18))[0], True)
        turns_deg = dict(zip(("shoulder_deg", "elbow_deg", "twist_deg"), random.uniform(-30, 50, 3), strict=True))
        scene = (arm.handling, arm.trembling, *[arm.repeating(int(random.integers(8, 22)), **turns_deg)] * 2)[seed % 4]
        yield walking_example("other", gridded(arm.sense(scene, 20, seed=seed).wrist)[0], False)


def shared_out(examples: Sequence[Example]) -> list[Example]:
    counts = Counter(example.group for example in examples)
    return [replace(example, weight=WALKING_SHARES[example.group] / counts[example.group]) for example in examples]


def use_rule(examples: Sequence[Example]) -> Network:
    return fitted(examples, hidden=6, penalty=2e-3)


def main(recordings: Path) -> None:
    use = [*use_examples(recordings / "arm-use"), simulated_use()]
    walking = [*wrist_examples(recordings / "arm-use"), *stroke_examples(recordings / "gait"), *simulated_examples()]
    narrow = min(example.features.shape[1] for example in walking)
    rules = {
        "USE": use_rule(use),
        "WALKING": fitted(shared_out([replace(e, features=e.features[:, :narrow]) for e in walking]), 8, 3e-4),
        "WALKING_WITH_GYROSCOPE": fitted(shared_out([e for e in walking if e.features.shape[1] > narrow]), 5, 5e-4),
    }
    lines = [
        '"""Written by `python -m benchmarks.arm_use.fit`. docs/accuracy.md credits the recordings."""\n',
        "from stepreach.engine.arm_use.network import Network\n",
        "# fmt: off",
    ]
    for name, rule in rules.items():
        lines += [f"{name} = Network(", *wrapped(rule.lowest), *wrapped(rule.highest), "    ("]
        lines += [f"    {line}" for unit in rule.units for line in wrapped(unit)] + ["    ),", ")"]
    WEIGHTS_FILE.write_text("\n".join(lines) + "\n")
    importlib.reload(weights)
    print_left_out(recordings / "arm-use", use)


def print_left_out(folder: Path, examples: Sequence[Example]) -> None:
    """The whole engine on each arm, with the rule for use fitted on the other people."""
    rules = {person: use_rule([e for e in examples if e.group != person]) for person in {e.group for e in examples}}
    scores = []
    for case in (case for case in cases(folder) if case["kind"] == "daily"):
        samples = read(folder / case["file"])
        with patch.object(weights, "USE", rules[person_of(case)]):
            use = follow([samples], case["axis"]).use
        time_s = samples.time_s[inside(samples.time_s, case["recorded"])]
        truth, found = inside(time_s, case["use"]), inside(time_s, use)
        scores.append((found[truth].mean() - found[~truth].mean(), abs(found.mean() - truth.mean()), case["affected"]))
    youden, error, affected = np.array(scores).T
    print(f"Youden index, left out: {youden.mean():.2f}; of affected arms: {youden[affected > 0].mean():.2f}")
    print(f"time error, left out: {error.mean():.1%}")


def wrapped(numbers: Sequence[float]) -> list[str]:
    return textwrap.wrap(f"{tuple(numbers)},", 114, initial_indent=" " * 4, subsequent_indent=" " * 5)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
