"""Looks for a symmetry from a trouser pocket, and tries the best that it finds on a person set aside.

python -m benchmarks.gait.pocket RECORDINGS [--set-aside]

A candidate takes one landmark of the mean stride for the pocket leg's landing and another for the other foot's, less
an offset. Each is scored with its offset taken from the other people. The best is then tried on even walkers whom it
has never seen, who also have the gyroscope that the thigh's furthest swing backwards needs.
"""

import argparse
from itertools import pairwise, product
from pathlib import Path

import numpy as np

from benchmarks.gait.people import Walk, split, walks_in
from stepreach.engine.gait.finding.stretches import survey
from stepreach.engine.gait.signals import integral, moving_mean, sizes, slope, smoothed
from stepreach.engine.gait.steps.cycles import by_phase, strides_taken
from stepreach.engine.gait.window import Backlog
from stepreach.engine.samples import Floats
from stepreach.engine.signal.peaks import around, vertex
from stepreach.engine.signal.statistics import skewness

_POINTS = 200  # of a mean stride, which starts at its greatest jolt; the filters take them for two seconds
_OWN, _OTHER = ((-0.2, 0.1),), ((0.25, 0.62), (0.35, 0.75))  # where in the stride each landing is looked for
_LINES, _WIDTHS, _SHAPES = ("size", "vertical", "forward", "jolt"), (0.01, 0.02, 0.04, 0.08), range(5)
_SYMMETRY_PER_STRIDE = 4

Landmark = tuple[str, float, int, tuple[float, float]]
Stride = dict[str, Floats]


def mean_stride(walk: Walk) -> Stride:
    backlog = Backlog()
    backlog.extend(walk.samples)
    stretch = max(survey(backlog.window(0, walk.samples.duration_s)).stretches, key=lambda each: len(each.window))
    trunk, size = stretch.trunk, sizes(stretch.window.acc_m_s2)
    jolt = sizes(np.array([line - smoothed(line, 0.025) for line in (trunk.vertical, trunk.forward, trunk.left)]))
    lines = dict(zip(_LINES, (size, trunk.vertical, trunk.forward, jolt), strict=True))
    if (rates := stretch.window.gyr_rad_s) is not None:
        swing = np.linalg.eigh(np.cov(rates - moving_mean(rates, trunk.stride_s)))[1][:, -1] @ rates
        lines["thigh"] = integral(swing * np.sign(skewness(swing - swing.mean())), trunk.stride_s)
    strides, every_row = strides_taken(trunk), np.arange(len(size))
    usual = by_phase(jolt**2, strides)
    tops = np.arange(np.ceil(strides[0]), np.floor(strides[-1])) + (usual.argmax() + 0.5) / len(usual)
    rows = np.interp(tops, strides, every_row).astype(int)
    rows += around(smoothed(size, 0.012), rows, 8, 8).argmax(axis=1) - 8
    grids = [np.linspace(start, stop, _POINTS, endpoint=False) for start, stop in pairwise(rows)]
    return {
        name: np.median([np.interp(grid, every_row, line) for grid in grids], axis=0) for name, line in lines.items()
    }


def place(stride: Stride, landmark: Landmark) -> float:
    """Of a peak, a trough, the steepest rise or fall, or the sharpest bend."""
    name, width, shape, (start, end) = landmark
    line = np.tile(stride[name], 3)
    level, rising = smoothed(line, 2 * width), slope(line, 2 * width)
    looked_at = (level, -level, rising, -rising, slope(rising, 0.02))[shape]
    return start + float(vertex(looked_at[None, int((1 + start) * _POINTS) : int((1 + end) * _POINTS)])[0]) / _POINTS


def true_share(walk: Walk) -> float:
    """Of a stride, from the pocket leg's landing to the other's."""
    symmetry = walk.case.get("symmetry", 1.0)
    return (symmetry if walk.case.get("longer_step") == walk.case.get("pocket") else 1) / (1 + symmetry)


def error(offsets: Floats) -> float:
    return _SYMMETRY_PER_STRIDE * float(np.sqrt(np.mean(offsets**2)))


def best_pair(walks: list[Walk]) -> tuple[Landmark, Landmark, float]:
    strides, people = list(map(mean_stride, walks)), np.array([walk.case["person"] for walk in walks])
    shares = np.array(list(map(true_share, walks)))
    own, other = (
        {
            mark: np.array([place(stride, mark) for stride in strides])
            for mark in product(_LINES, _WIDTHS, _SHAPES, spans)
        }
        for spans in (_OWN, _OTHER)
    )

    def left_out_error(pair: tuple[Landmark, Landmark]) -> float:
        offsets = other[pair[1]] - own[pair[0]] - shares
        fitted = {person: np.median(offsets[people != person]) for person in set(people)}
        return error(offsets - [fitted[person] for person in people])

    first, second = min(product(own, other), key=left_out_error)
    print(f"best of {len(own) * len(other)} pairs, on {len(set(people))} people: {left_out_error((first, second)):.3f}")
    return first, second, float(np.median(other[second] - own[first] - shares))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("recordings", type=Path)
    parser.add_argument("--set-aside", action="store_true")
    arguments = parser.parse_args()
    tuning, aside = ([w for w in walks if "pocket" in w.case] for walks in split(arguments.recordings / "walkers"))
    first, second, offset = best_pair(tuning)
    even = [walk for walk in walks_in(arguments.recordings / "gait") if walk.case["source"] == "pocket"]
    for name, walks in {"other even walkers": even, "set aside": aside if arguments.set_aside else []}.items():
        if walks:
            found = np.array([place(stride, second) - place(stride, first) for stride in map(mean_stride, walks)])
            people = len({walk.case["person"] for walk in walks})
            print(f"{name}, {people} people: {error(found - offset - [true_share(walk) for walk in walks]):.3f}")
    swings = np.array([place(s, ("thigh", 0.02, 1, (0.3, 0.7))) for s in map(mean_stride, even) if "thigh" in s])
    # These walks are short and hold a turn, so some mean strides are spoiled. The median leaves those out.
    spread = _SYMMETRY_PER_STRIDE * 1.48 * np.median(np.abs(swings - np.median(swings)))
    print(f"the thigh's furthest swing backwards, {len(swings)} even walks: {spread:.3f}")


if __name__ == "__main__":
    main()
