"""A very slow walk in which one leg is dragged forward and the other hurries after it.

Its contacts are too faint to time one by one. Summed over the strides they still show as two jolts, which is enough
for a limp so plain that no soft landing could fake it.
"""

from dataclasses import dataclass

import numpy as np

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ, band, moving_mean, rows_in, sizes, smoothed
from stepreach.engine.gait.steps.contacts import Contacts
from stepreach.engine.gait.steps.cycles import by_phase, contacts_at
from stepreach.engine.gait.steps.sides import leftward_acceleration
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Floats
from stepreach.engine.signal.peaks import Rows, around, peaks

# A soft landing's jolt peaks late. That has made a nearly even walk read 0.72 here.
HOBBLING_ERROR, _PLAINEST_FAKE = 0.14, 0.58

_FEWEST_STRIDES = 5
_SHORTEST_STEP, _SNAP = 0.2, 0.08  # of a stride
_LEAST_CONTRAST = 1.5  # of each jolt, over the quiet of the long step
_SURE_OF_THE_SIDE = 3.0  # standard errors
_MOST_BRAKING_ASKEW_RAD = np.radians(30)


@dataclass(frozen=True)
class Hobble:
    contacts: Contacts
    left_first: bool | None  # None where the sides are unsure


def hobble(window: Window, trunk: Trunk, strides: Floats) -> Hobble | None:
    jolts = sizes(np.array([band(line, 0.01, 0.04) for line in (trunk.forward, trunk.left, trunk.vertical)]))
    landings = _two_jolts(by_phase(jolts, strides))
    if landings is None or strides[-1] - strides[0] < _FEWEST_STRIDES:
        return None
    contacts = contacts_at(trunk, strides, landings)
    if len(contacts.time_s) < 2 * _FEWEST_STRIDES or not contacts.follows[1:].all():
        return None
    reach = rows_in(_SNAP * trunk.stride_s)
    rows = np.rint(contacts.time_s * RATE_HZ).astype(int)
    rows = np.clip(rows - reach + around(smoothed(jolts, 0.03), rows, reach, reach).argmax(axis=1), 0, len(jolts) - 1)
    shorter, longer = sorted(np.diff(rows)[foot::2].mean() for foot in (0, 1))
    if shorter > _PLAINEST_FAKE * longer:
        return None
    return Hobble(Contacts(rows / RATE_HZ, contacts.follows, 0.0, 0.0), _left_first(window, trunk, rows))


def _left_first(window: Window, trunk: Trunk, rows: Rows) -> bool | None:
    # So uneven a walk can mislead the search for forwards. Landing brakes the trunk, which checks it.
    level = around(np.array([trunk.forward, trunk.left]), rows, rows_in(0.3), rows_in(0.2)).mean(axis=1)
    braked, sideways = level[:, : rows_in(0.22)].mean(axis=1) - level[:, rows_in(0.28) :].mean(axis=1)
    if abs(np.arctan2(sideways, braked)) > _MOST_BRAKING_ASKEW_RAD:
        return None
    # On the right foot the trunk is pushed leftwards, and that step ends with a left contact.
    pushed = leftward_acceleration(window, trunk)
    pushed = np.diff(np.cumsum(pushed - moving_mean(pushed, trunk.stride_s))[rows]) / np.maximum(np.diff(rows), 1)
    votes = np.diff(pushed)[::2]
    sure = abs(votes.mean()) >= _SURE_OF_THE_SIDE * votes.std() / np.sqrt(len(votes) - 1)
    return bool(votes.mean() > 0) if sure else None


def _two_jolts(usual: Floats) -> Floats | None:
    """Where in the stride its two greatest jolts lie. None unless both stand out from the long step between them."""
    bins = len(usual)
    first = int(usual.argmax())
    usual = np.roll(usual, -first)
    tops = peaks(usual)
    tops = tops[np.minimum(tops, bins - tops) >= _SHORTEST_STEP * bins]
    if not len(tops):
        return None
    second = int(tops[usual[tops].argmax()])
    long_step = usual[:second] if 2 * second > bins else usual[second:]
    if usual[second] < _LEAST_CONTRAST * np.median(long_step):
        return None
    return np.sort((first + np.array([0.5, second + 0.5])) / bins % 1)
