"""When each foot meets the ground: the moment at which the trunk starts to be pushed up and braked."""

from bisect import bisect
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stepreach.engine.gait.finding.bouncing import FEWEST_STEPS
from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ, rows_in, slope
from stepreach.engine.gait.steps.sides import slips
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.peaks import Rows, around, peaks, vertex
from stepreach.engine.signal.statistics import median

# A contact is timed by what follows it, so it is known this much later.
KNOWN_AFTER_S = 0.2

_SHORTEST_STEP, _LONGEST_STEP = 0.3, 0.8  # of a stride; more is a pause, or a step that was missed
_WEAKEST_STEP = 0.2  # of the usual one
_BEFORE, _AFTER, _SLIDE = rows_in(0.15), rows_in(0.12), rows_in(0.1)
# Later in the shock, the two legs differ in how they take the weight. Its very start is the same for both.
_ONSET_BEFORE, _ONSET_AFTER, _ONSET_SLIDE = rows_in(0.07), rows_in(0.01), rows_in(0.03)
_FEWEST_TO_AVERAGE = 6
_JUMP = rows_in(0.04)


@dataclass(frozen=True)
class Contacts:
    time_s: Floats  # from the first row
    follows: Flags  # whether each is the next step after the one before it
    likeness: float  # of a typical contact's waveform to the walk's mean one, up to 1
    feet_likeness: float  # of one foot's mean waveform to the other's


def find_contacts(trunk: Trunk, leftwards: Floats) -> Contacts | None:
    """Finds each step, then its onset, then fits it to the mean waveform, and last aligns the two feet."""
    impact = trunk.vertical - 2 * trunk.forward
    rows = _one_per_step(impact, trunk.stride_s)
    if len(rows) < FEWEST_STEPS:
        return None
    follows = np.concatenate([[False], np.diff(rows) <= rows_in(_LONGEST_STEP * trunk.stride_s)])
    for run in unbroken_runs(follows):
        follows[run] &= ~slips(leftwards[rows[run]])
    waveform = _waveform(trunk)
    exact_rows, likeness = _fitted(waveform, _onsets(impact, rows, trunk.stride_s), _SLIDE)
    exact_rows = _without_rebounds(waveform, rows, exact_rows, follows)
    feet_likeness = np.full(len(rows), likeness)
    for run in unbroken_runs(follows):
        if run.stop - run.start >= _FEWEST_TO_AVERAGE:
            lag, feet_likeness[run] = _lag_between_feet(waveform, exact_rows[run])
            exact_rows[run][::2] -= lag / 2
            exact_rows[run][1::2] += lag / 2
    time_s = np.clip(np.sort(exact_rows), 0, len(impact) - 1) / RATE_HZ
    return Contacts(time_s, follows, likeness, median(feet_likeness))


def unbroken_runs(follows: Flags) -> list[slice]:
    """The stretches of contacts in which each follows the one before."""
    return [slice(*ends) for ends in pairwise([*np.flatnonzero(~follows), len(follows)])]


def _one_per_step(impact: Floats, stride_s: float) -> Rows:
    loading = slope(impact, 0.07 * stride_s)
    tops = peaks(loading)
    tops = tops[(loading[tops] > 0) & (tops < len(loading) - rows_in(KNOWN_AFTER_S))]
    apart = rows_in(_SHORTEST_STEP * stride_s)
    kept: list[int] = []
    for top in tops[np.argsort(-loading[tops])].tolist():
        place = bisect(kept, top)
        if all(abs(top - neighbour) >= apart for neighbour in kept[max(0, place - 1) : place + 1]):
            kept.insert(place, top)
    if not kept:
        return tops
    rows = np.array(kept)
    rows = rows[loading[rows] >= _WEAKEST_STEP * median(loading[rows])]
    return _without_extras(rows, loading[rows], stride_s)


def _without_extras(rows: Rows, strength: Floats, stride_s: float) -> Rows:
    """A cane, or a push-off, can leave a weak third event within one stride."""
    if len(rows) < 3:
        return rows
    weakest = strength[1:-1] < 0.6 * np.minimum(strength[:-2], strength[2:])
    crowded = rows[2:] - rows[:-2] < rows_in(0.78 * stride_s)
    return np.delete(rows, np.flatnonzero(weakest & crowded) + 1)


def _onsets(impact: Floats, rows: Rows, stride_s: float) -> Rows:
    """Where the shock near each row first grows steep."""
    reach = rows_in(0.1 * stride_s)
    steepness = around(slope(impact, 0.015), rows, reach, reach)
    return rows - reach + np.argmax(steepness >= 0.7 * steepness.max(axis=1, keepdims=True), axis=1)


def _waveform(trunk: Trunk) -> Floats:
    """Vertical and forward acceleration, their slopes and their curvatures: 3 x 2 lines."""
    shape = [trunk.vertical, trunk.forward]
    slopes = [slope(line, 0.012) for line in shape]
    return np.array([shape, slopes, [slope(line, 0.008) for line in slopes]])


def _fitted(waveform: Floats, rows: Rows, slide: int) -> tuple[Floats, float]:
    """Slides each contact to fit the walk's mean waveform, by the median of what the three orders ask for."""
    lines = around(waveform, rows, _BEFORE + slide, _AFTER + slide)
    usual = _centred(lines[..., slide:-slide].mean(axis=2))
    fit = np.einsum("kasld,kad->ksl", _slid(lines, slide), usual).reshape(3 * len(rows), -1)
    exact_rows = rows + np.sort(vertex(fit).reshape(3, -1), axis=0)[1] - slide
    own = _centred(around(waveform[0], np.rint(exact_rows).astype(int), _BEFORE, _AFTER))
    sizes = np.sqrt(np.einsum("asd,asd->s", own, own) * np.vdot(usual[0], usual[0]))
    return exact_rows, median(np.einsum("asd,ad->s", own, usual[0]) / np.maximum(sizes, 1e-12))


def _without_rebounds(waveform: Floats, rows: Rows, exact_rows: Floats, follows: Flags) -> Floats:
    """A loose pouch strikes twice at each step, now harder the first time and now the second.

    A contact that has jumped against its step's slow swell is looked for again where that foot's others lie.
    """
    offsets = exact_rows - rows
    expected = offsets.copy()
    for run in unbroken_runs(follows):
        if run.stop - run.start >= _FEWEST_TO_AVERAGE:
            for foot in (0, 1):
                own = np.sort(offsets[run][foot::2])
                expected[run][foot::2] = own[(len(own) - 1) // 2]
    jumped = np.abs(offsets - expected) > _JUMP
    if not jumped.any():
        return exact_rows
    again, _ = _fitted(waveform, np.rint(np.where(jumped, rows + expected, exact_rows)).astype(int), _JUMP - 1)
    mended = np.where(jumped, again, exact_rows)
    # In a soft landing it is the swell that is uncertain, and the contact was right.
    return mended if _unsteadiness(mended, follows) < _unsteadiness(exact_rows, follows) else exact_rows


def _unsteadiness(rows: Floats, follows: Flags) -> float:
    steps = np.where(follows[1:], np.diff(rows), np.nan)
    return float(np.nansum(np.abs(steps[2:] - steps[:-2])))


def _lag_between_feet(waveform: Floats, exact_rows: Floats) -> tuple[float, float]:
    """By how many rows the second foot's contacts are marked too early, against the first's, and how alike they are.

    Many people have two shocks a step. Marking the first on one side and the second on the other would fake a limp,
    and a mean waveform of both feet would hold both. So one foot's mean is matched to the other's.
    """
    rows = np.rint(exact_rows).astype(int)
    reach = _BEFORE + _SLIDE + _ONSET_SLIDE
    lines = around(waveform, rows, reach, reach)
    first, second = lines[:, :, ::2].mean(axis=2), lines[:, :, 1::2].mean(axis=2)

    def matches(orders: slice, lag: int, before: int, after: int, slide: int) -> Floats:
        """Each foot is slid along the other, so that neither is favoured."""
        total = np.zeros(2 * slide + 1)
        for fixed, moved, sign in ((first, second, 1), (second, first, -1)):
            model = _centred(fixed[orders, :, reach - before : reach + after + 1])
            start, stop = reach + sign * lag - before - slide, reach + sign * lag + after + slide + 1
            tried = _centred(_slid(moved[orders, :, start:stop], slide))
            sizes = np.einsum("kald,kald->kl", tried, tried) * np.einsum("kad,kad->k", model, model)[:, None]
            total += (np.einsum("kald,kad->kl", tried, model) / np.sqrt(sizes + 1e-12)).mean(axis=0)[::sign]
        return total / 2

    whole = matches(slice(None), 0, _BEFORE, _AFTER, _SLIDE)
    rough = int(whole.argmax()) - _SLIDE
    fine = vertex(matches(slice(2, 3), rough, _ONSET_BEFORE, _ONSET_AFTER, _ONSET_SLIDE)[None])[0] - _ONSET_SLIDE
    rounding = exact_rows - rows
    return float(rough + fine + rounding[::2].mean() - rounding[1::2].mean()), float(whole.max())


def _slid(lines: Floats, slide: int) -> Floats:
    """Each line's middle, as seen from `slide` rows early to `slide` rows late."""
    return lines[..., np.arange(2 * slide + 1)[:, None] + np.arange(lines.shape[-1] - 2 * slide)]


def _centred(lines: Floats) -> Floats:
    return lines - lines.sum(axis=-1, keepdims=True) / lines.shape[-1]
