"""Left from right: the trunk moves toward the foot that lands."""

import numpy as np

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import integral, moving_mean
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import GRAVITY_M_S2, Flags, Floats

# The trunk's roll spills gravity into the sideways axis. In a slower walk, that can outweigh the sway itself.
_LONGEST_STRIDE_WITHOUT_GYROSCOPE_S = 2.2
_FEWEST_VOTERS = 4
_CLEAR_VOTE, _CLEAR_LOCAL_VOTE = 0.4, 0.7
_NEIGHBOURS = np.ones(7)


def leftward_acceleration(window: Window, trunk: Trunk) -> Floats:
    """With a gyroscope, the gravity that the trunk's roll adds to this axis is taken out."""
    if window.gyr_rad_s is None:
        return trunk.left
    return trunk.left - GRAVITY_M_S2 * integral(trunk.axes[0] @ window.gyr_rad_s, trunk.stride_s)


def leftward_speed(window: Window, trunk: Trunk) -> Floats:
    return moving_mean(integral(leftward_acceleration(window, trunk), trunk.stride_s), trunk.stride_s / 2)


def left_first(leftwards: Floats, window: Window, trunk: Trunk) -> bool | None:
    """Whether the first contact is a left one. Each contact's leftward speed votes, and a close vote gives None."""
    if window.gyr_rad_s is None and trunk.stride_s > _LONGEST_STRIDE_WITHOUT_GYROSCOPE_S:
        return None
    vote = _ballots(leftwards).sum() / max(np.abs(leftwards).sum(), 1e-12)
    return bool(vote > 0) if abs(vote) >= _CLEAR_VOTE and len(leftwards) >= _FEWEST_VOTERS else None


def slips(leftwards: Floats) -> Flags:
    """Where the feet seem to change places, because a contact was missed or added. Unseen, that would hide a limp."""
    slipped = np.zeros(len(leftwards), bool)
    if len(leftwards) <= len(_NEIGHBOURS):
        return slipped
    ballots = _ballots(leftwards)
    votes = np.convolve(ballots, _NEIGHBOURS, "same")
    clear = np.flatnonzero(np.abs(votes) > _CLEAR_LOCAL_VOTE * len(_NEIGHBOURS) * np.abs(ballots).mean())
    for change in np.flatnonzero(np.diff(np.sign(votes[clear]))):
        before, after = clear[change], clear[change + 1]
        slipped[before + 1 + np.argmax(np.sign(votes[before]) * np.cumsum(ballots[before:after]))] = True
    return slipped


def _ballots(leftwards: Floats) -> Floats:
    """Positive where a contact agrees that the first was a left one."""
    ballots = leftwards.copy()
    ballots[1::2] *= -1
    return ballots
