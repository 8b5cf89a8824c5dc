"""The one rule for "worse", in a trend and in an alert: recent results against the patient's own best steady level."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import log2, sqrt
from statistics import fmean, median, median_high, median_low

from stepreach.engine.figures import Better, Figure

STEADY_COUNT = 3  # a median of three ignores one odd day
FEWEST_RESULTS = 3
_LEVEL_COUNT = 7  # a week of daily results
_STANDARD_ERRORS = 4.0  # so many, since a patient has about twenty figures, and each is looked at daily
_LUCK_PER_DOUBLING = 0.3  # the best of many levels is itself a little lucky, and needs this many more
_FEWEST_FOR_OWN_SCATTER = 10
# The median step between results is 0.95 of their standard deviation. Less is taken, as few results tell it roughly.
_SCATTER_PER_STEP = 0.8


@dataclass(frozen=True)
class Drop:
    level: float
    recent: float


def steady_count(results: int) -> int:
    return max(1, min(STEADY_COUNT, results // 2))


def drop_in(figure: Figure, values: Sequence[float]) -> Drop | None:
    """Whether the last of `values` lie below an earlier level. Three show a large drop, and seven a small one."""
    if figure.better is Better.NEITHER or len(values) < FEWEST_RESULTS:
        return None
    sign = 1 if figure.better is Better.HIGHER else -1
    merits = [sign * value for value in values]
    latest = median(merits[-steady_count(len(merits)) :])
    for count in (steady_count(len(merits)), *([_LEVEL_COUNT] if len(merits) >= 2 * _LEVEL_COUNT else [])):
        earlier, recent = merits[:-count], merits[-count:]
        errors = _STANDARD_ERRORS + _LUCK_PER_DOUBLING * log2(max(1, len(earlier) / _LEVEL_COUNT))
        margin, mean = errors * _scatter(figure, earlier), fmean(recent)
        # The middle result must be beyond the noise too, or one bad day would carry the mean.
        least = max(median_high(recent), latest) + figure.noise
        # Of two middle values the worse one counts, or one good day would set the level.
        levels = [
            median_high(stretch)  # a value that was really measured
            for stretch in _stretches(earlier)
            if (level := median_low(stretch)) > least and level - mean > margin * sqrt(1 / len(stretch) + 1 / count)
        ]
        if levels:
            return Drop(sign * max(levels), sign * latest)
    return None


def _stretches(values: Sequence[float]) -> Iterator[Sequence[float]]:
    """Every run of up to a week of results. The first few count too, or an early decline would be forgotten."""
    return (values[max(0, end - _LEVEL_COUNT) : end] for end in range(2, len(values) + 1))


def _scatter(figure: Figure, values: Sequence[float]) -> float:
    """One result's standard deviation: half the figure's noise, or this patient's own where their days differ more."""
    if len(values) < _FEWEST_FOR_OWN_SCATTER:
        return figure.noise / 2
    return max(figure.noise / 2, _SCATTER_PER_STEP * median(abs(after - before) for before, after in pairwise(values)))
