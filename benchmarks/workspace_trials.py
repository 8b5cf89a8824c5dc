"""Simulated reach tests that are hard to measure, drawn at random: `python -m benchmarks.workspace_trials`.

The constants in `engine/workspace` were chosen on seeds under 1000. The published figures are from 1000 on.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from stepreach.engine.samples import Floats, Samples
from stepreach.engine.simulate import logger
from stepreach.engine.workspace.analysis import analyse
from stepreach.engine.workspace.guided import ReachTest
from stepreach.engine.workspace.simulate.reacher import DISTANCES_M, Reacher, Sensor, Style, follow_prompts, reach_test

Random = np.random.Generator


@dataclass(frozen=True)
class Trial:
    samples: Samples
    distances_m: Floats
    person: Callable[[], Reacher] = Reacher  # the same one, afresh


def _trial(random: Random, distances_m: Floats, style: Style, sensor: Sensor | None = None) -> Trial:
    seed, rate_hz = int(random.integers(2**31)), float(random.choice([25, 50, 60, 100]))
    sensor = replace(sensor or Sensor(), rate_hz=rate_hz, faults=random.uniform(0.7, 2.5), seed=seed)
    return Trial(
        reach_test(distances_m.tolist(), style, sensor, seed=seed), distances_m, partial(Reacher, style, sensor, seed)
    )


def _sliding(random: Random) -> Style:
    return Style(
        reach_s=random.uniform(3, 10),
        pause_s=float(random.choice([0, 0.3, 1])),
        turning=float(random.choice([0, 0, 0.1, 0.3])),
        steady=float(random.choice([0, 0, 0.6])),
        sway_m=float(random.choice([0, 0.0003, 0.0006])),
        rest_s=random.uniform(1.1, 3),
    )


def slow_slides(random: Random) -> Trial:
    return _trial(random, random.uniform(0.1, 0.5, 9), _sliding(random))


def slides_of_25_cm_in_7_s(random: Random) -> Trial:
    return _trial(random, np.full(9, 0.25), replace(_sliding(random), reach_s=7))


def lone_slides(random: Random) -> Trial:
    return _trial(random, random.uniform(0.1, 0.5, 1), _sliding(random))


def tiny_slides(random: Random) -> Trial:
    return _trial(random, random.uniform(0.03, 0.1, 9), _sliding(random))


def short_rests(random: Random) -> Trial:
    style = replace(_sliding(random), reach_s=random.uniform(2, 7), rest_s=random.uniform(0.3, 0.7))
    return _trial(random, random.uniform(0.2, 0.6, 9), style)


def still_arms(random: Random) -> Trial:
    return _trial(random, np.zeros(9), replace(_sliding(random), sway_m=random.uniform(0, 0.001)))


def unrecorded_turns(random: Random, gap_s: float = 0.0) -> Trial:
    style = replace(_sliding(random), reach_s=random.uniform(2, 6), turning=float(random.choice([0, 1, 1])))
    marker_s = 1.5 + random.integers(9) * (style.reach_s + style.rest_s)
    at_s, axis = max(marker_s + style.rest_s * random.uniform(-0.6, 0.3), 0.3), random.normal(size=3)
    turn_rad = np.radians(np.exp(random.uniform(np.log(0.3), np.log(180)))) * axis / np.linalg.norm(axis)
    trial = _trial(random, np.array(DISTANCES_M), style, Sensor(unseen_turn_s=at_s, unseen_turn_rad=tuple(turn_rad)))
    return replace(trial, samples=logger.paused(trial.samples, at_s, gap_s))


def turns_in_gaps(random: Random) -> Trial:
    return unrecorded_turns(random, gap_s=5.0)


def restless_wrists(random: Random) -> Trial:
    style = Style(
        reach_s=random.uniform(2, 5),
        pause_s=random.uniform(0, 0.4),
        turning=float(random.choice([0, 1, 1])),
        sway_m=random.uniform(0.001, 0.004),
        shake_m_s2=random.uniform(0.5, 3),
        rest_s=random.uniform(0.4, 1.2),
    )
    trial = _trial(random, random.uniform(0.35, 0.6, 9), style)
    return replace(trial, samples=logger.smoothed(trial.samples, random.uniform(0.002, 0.02)))


def levelled_watches(random: Random) -> Trial:
    trial = restless_wrists(random)
    return replace(trial, samples=logger.levelled(trial.samples, float(np.exp(random.uniform(0, 3)))))


KINDS: tuple[Callable[[Random], Trial], ...] = (
    slides_of_25_cm_in_7_s,
    slow_slides,
    lone_slides,
    tiny_slides,
    short_rests,
    still_arms,
    unrecorded_turns,
    turns_in_gaps,
    restless_wrists,
    levelled_watches,
)
GUIDED = (slides_of_25_cm_in_7_s, slow_slides)


def outcomes(trial: Trial, *, markers: bool) -> Floats:
    """A row for each true reach: its error, its uncertainty, and whether it is ok. One not found reads zero."""
    reaches = analyse(trial.samples if markers else replace(trial.samples, markers=())).details.reaches
    edges_s = [marker.time_s for marker in trial.samples.markers] + [np.inf]
    rows = []
    for index, true_m in enumerate(trial.distances_m):
        within = [one for one in reaches if edges_s[index] <= (one.start_s + one.end_s) / 2 < edges_s[index + 1]]
        reach = reaches[index] if markers else max(within, key=lambda one: one.distance_m, default=None)
        rows.append((reach.distance_m - true_m, reach.uncertainty_m, reach.ok) if reach else (-true_m, 0, not true_m))
    return np.array(rows, dtype=float)


def guided_outcomes(trial: Trial) -> Floats:
    """The same, where the person follows the guided test's prompts."""
    _, events = follow_prompts(ReachTest(), trial.distances_m.tolist(), trial.person())
    pairs = zip(events[-1].measurement.details.reaches, trial.distances_m, strict=True)
    return np.array([(reach.distance_m - true_m, reach.uncertainty_m, reach.ok) for reach, true_m in pairs])


def summary(rows: Floats) -> str:
    errors_m, uncertainties_m, ok = np.abs(rows[:, 0]), rows[:, 1], rows[:, 2] > 0
    covered = errors_m <= 2 * uncertainties_m
    misleading = ok & (errors_m > 0.04) & (errors_m > 3 * uncertainties_m)
    shares = (errors_m < 0.04, ok, covered, misleading)
    return f"{len(rows):8}{100 * errors_m.mean():10.1f}" + "".join(f"{share.mean():11.1%}" for share in shares)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--tests", type=int, default=12)
    arguments = parser.parse_args()
    print(f"{'simulated':36} reaches  error cm  under 4 cm       ok  within 2 sd  ok, yet out by 4 cm and 3 sd")
    for kind in KINDS:
        trials = [kind(np.random.default_rng(arguments.first_seed + index)) for index in range(arguments.tests)]
        for markers in (True, False):
            rows = np.vstack([outcomes(trial, markers=markers) for trial in trials])
            print(f"{kind.__name__ + ('' if markers else ', no markers'):36}{summary(rows)}", flush=True)
        if kind in GUIDED:
            rows = np.vstack([guided_outcomes(trial) for trial in trials[: arguments.tests // 4 + 1]])
            print(f"{kind.__name__ + ', guided':36}{summary(rows)}", flush=True)


if __name__ == "__main__":
    main()
