"""When the arm was doing something on purpose."""

from collections.abc import Iterator, Sequence

from stepreach.engine.arm_use.detection import weights
from stepreach.engine.arm_use.detection.features import each_row, use_features
from stepreach.engine.arm_use.filters import band_passed, mean_over, rate_of, widened
from stepreach.engine.arm_use.limb import Limb
from stepreach.engine.arm_use.movements.counting import Movement
from stepreach.engine.samples import Flags, Span
from stepreach.engine.signal.vectors import length

# Above even odds, since the recordings that the rule was fitted on hold more use than a day does.
_USE_LOG_ODDS = 0.2
# Holding a thing steady is use, but an arm that hasn't stirred for longer than this is resting.
_LONGEST_HOLD_S = 20.0
_STIR_RAD_S = 0.1
_SERIES_MOVEMENTS = 4
_ALIKE_RATIO = 1.5
_SLOWEST_WORK_S = 15.0


def find_handling(limb: Limb, tremor: Flags, carried: Flags) -> Flags:
    """Everyday use: a raised forearm, and small quick movement."""
    stirred = widened(_stirring(limb), _LONGEST_HOLD_S / 2) & ~carried
    if not stirred.any():
        return stirred
    log_odds = each_row(weights.USE.log_odds(use_features(limb, tremor)), limb)
    return stirred & (mean_over(log_odds, 1.0) > _USE_LOG_ODDS)


def steady_work(movements: Sequence[Movement]) -> Iterator[Span]:
    """Like movements one after another, as in exercise or wiping, are use whatever the forearm's posture."""
    first = 0
    for following in range(1, len(movements) + 1):
        if following < len(movements) and _alike(movements[following - 1], movements[following]):
            continue
        if following - first >= _SERIES_MOVEMENTS:
            # The first and last of a series are often unlike the rest.
            half_s = (movements[first + 1].end_s - movements[first + 1].start_s) / 2
            yield movements[first].start_s - half_s, movements[following - 1].end_s + half_s
        first = following


def _stirring(limb: Limb) -> Flags:
    if limb.turning is not None:
        return length(mean_over(limb.turning.rate_rad_s, 0.4)) > _STIR_RAD_S
    # A lift pulls along gravity only, which leaves the direction as it was.
    return length(rate_of(band_passed(limb.felt_up, 0.1, 1.0))) > _STIR_RAD_S / 2


def _alike(first: Movement, second: Movement) -> bool:
    shorter_s, longer_s = sorted((first.end_s - first.start_s, second.end_s - second.start_s))
    smaller_rad, larger_rad = sorted((first.turn_rad, second.turn_rad))
    follows = second.start_s - first.end_s < 2 * shorter_s and longer_s < _SLOWEST_WORK_S
    return follows and longer_s < _ALIKE_RATIO * shorter_s and larger_rad < _ALIKE_RATIO * smaller_rad
