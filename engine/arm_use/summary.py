"""Adds a log up: over the whole recording, by local day, or as a live period."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta, tzinfo
from itertools import pairwise
from math import ceil

from stepreach.engine.arm_use.days.packing import with_pieces
from stepreach.engine.arm_use.days.pieces import pieces_of
from stepreach.engine.arm_use.figures import stored_figures
from stepreach.engine.arm_use.log import ArmLog, overlap
from stepreach.engine.arm_use.measure import (
    DEFAULT_GOAL_MIN,
    ENOUGH_WORN_S,
    KIND,
    ArmUseDetails,
    BothArms,
    JointActivity,
    Slot,
)
from stepreach.engine.arm_use.movements.counting import Movement
from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.messages import Message, message
from stepreach.engine.result import Measurement, Series
from stepreach.engine.samples import Span
from stepreach.engine.spans import total_s

_HOUR_S = 3600.0
_MOST_PERIOD_SLOTS = 12
# A second sensor that covers less of the wrist's time than this gets a warning.
_WELL_COVERED = 0.9


@dataclass(frozen=True)
class Day:
    started_at: datetime  # midnight, or the recording's start, with that moment's own UTC offset
    measurement: Measurement


def totals(log: ArmLog, other: ArmLog | None = None, within: Span | None = None) -> ArmUseDetails:
    span = within or (log.extent[0] - 1, log.extent[1] + 1)
    worn, use = overlap(log.worn, [span]), overlap(log.use, [span])
    tremor_s = None if log.tremor is None else total_s(overlap(log.tremor, [span]))
    details = ArmUseDetails(total_s(use), total_s(worn), tremor_s, len(_during(log.movements, span)))
    if log.joints and overlap(log.joints.recorded, [span]):
        elbow, shoulder = (
            _activity(_during(joint, span), log.joints.arm) for joint in (log.joints.elbow, log.joints.shoulder)
        )
        details = replace(details, elbow=elbow, shoulder=shoulder)
    if other and (shared := overlap(worn, other.worn)):
        own, others = overlap(use, shared), overlap(other.use, shared)
        both_arms = BothArms(total_s(shared), total_s(own), total_s(others), total_s(overlap(own, others)))
        details = replace(details, both_arms=both_arms)
    return details


def warnings_of(log: ArmLog, details: ArmUseDetails, within: Span, other: ArmLog | None = None) -> tuple[Message, ...]:
    applies = {"no_gyroscope": not log.has_gyroscope, "too_slow_for_tremor": log.tremor is None}
    axes = {"other_axis": log.other_axis, "other_wrists_axis": other.other_axis if other else None}
    return (
        *(message(f"arm_use.warning.{name}", axis=axis) for name, axis in axes.items() if axis),
        *(message(f"arm_use.warning.{name}") for name, holds in applies.items() if holds),
        *coverage_warnings(details, total_s(overlap(log.joints.recorded, [within])) if log.joints else None),
    )


def coverage_warnings(details: ArmUseDetails, paired_s: float | None) -> tuple[Message, ...]:
    """`paired_s` is how long an upper arm's sensor recorded too, if there was one."""
    applies = {
        "not_worn": not details.worn_s,
        "upper_arm_partly": paired_s is not None and paired_s < _WELL_COVERED * details.worn_s,
        "other_wrist_partly": details.both_arms and details.both_arms.worn_s < _WELL_COVERED * details.worn_s,
    }
    return tuple(message(f"arm_use.warning.{name}") for name, holds in applies.items() if holds)


def zone_of(moment: datetime) -> tzinfo | None:
    """A file gives an offset at most. Where that is the device's own, the device also knows when the clocks change."""
    return None if moment.utcoffset() == moment.astimezone().utcoffset() else moment.tzinfo


def hours_of(started_at: datetime, zone: tzinfo | None, duration_s: float = 0.0) -> list[tuple[Span, int]]:
    """Each hour of that moment's day, from that moment, with its name on the clock. A traveller's day has more."""
    start_s = started_at.timestamp()
    midnight_s, end_s = (
        round(datetime.combine(started_at.date() + timedelta(days=later), time(), zone).timestamp() - start_s, 3)
        for later in (0, 1)
    )
    end_s += _HOUR_S * max(0, ceil((duration_s - end_s) / _HOUR_S - 1e-6))
    edges_s = [midnight_s + hour * _HOUR_S for hour in range(ceil((end_s - midnight_s) / _HOUR_S - 1e-6))]
    return [(hour, datetime.fromtimestamp(start_s + hour[0] + 1, zone).hour) for hour in pairwise([*edges_s, end_s])]


def days_of(
    log: ArmLog, other: ArmLog | None, started_at: datetime, zone: tzinfo | None, goal_min: float = DEFAULT_GOAL_MIN
) -> Iterator[Day]:
    """One for each local day that has samples. A `zone` of None is the device's own; a day may have 23 or 25 hours."""
    first_s, last_s = log.extent
    origin_s = started_at.timestamp() - first_s
    start_s = first_s
    while start_s < last_s:
        start = datetime.fromtimestamp(round(origin_s + start_s, 3), started_at.tzinfo).astimezone(zone)
        hours = [((start_s + from_s, start_s + until_s), name) for (from_s, until_s), name in hours_of(start, zone)]
        midnight_s, next_midnight_s = hours[0][0][0], hours[-1][0][1]
        span = (start_s, min(next_midnight_s, last_s))
        if overlap(log.recorded, [span]):
            timeline = tuple(replace(_slot(log, hour, start_s), clock_hour=name) for hour, name in hours)
            details = replace(totals(log, other, span), timeline=timeline, whole_day=True, goal_min=goal_min)
            details = with_pieces(details, pieces_of(log, other, span, midnight_s))
            yield Day(start, _measurement(log, details, span, other))
        start_s = next_midnight_s


def period_of(log: ArmLog, goal_min: float = DEFAULT_GOAL_MIN, other: ArmLog | None = None) -> Measurement:
    start_s, end_s = log.extent
    slot_s = 60.0 * ceil((end_s - start_s) / 60 / _MOST_PERIOD_SLOTS)
    edges_s = [start_s + slot * slot_s for slot in range(ceil((end_s - start_s) / slot_s) + 1)]
    slots = tuple(_slot(log, slot, start_s) for slot in pairwise(edges_s))
    return _measurement(log, replace(totals(log, other), timeline=slots, goal_min=goal_min), log.extent)


def measurement_of(details: ArmUseDetails, duration_s: float, warnings: tuple[Message, ...]) -> Measurement:
    if details.too_few_hours:
        warnings += (message("arm_use.warning.too_few_hours", hours=round(ENOUGH_WORN_S / _HOUR_S)),)
    slots = [slot for slot in details.timeline if slot.start_s + slot.length_s > 0]
    minutes = tuple(round(slot.use_s / 60, 2) if slot.worn_s else None for slot in slots)
    series = Series("use_min", "min", tuple(max(slot.start_s, 0.0) for slot in slots), minutes)
    return Measurement(KIND, duration_s, stored_figures(details), details, (series,), warnings)


def _measurement(log: ArmLog, details: ArmUseDetails, span: Span, other: ArmLog | None = None) -> Measurement:
    return measurement_of(details, span[1] - span[0], warnings_of(log, details, span, other))


def _slot(log: ArmLog, span: Span, origin_s: float) -> Slot:
    worn_s, use_s = (round(total_s(overlap(spans, [span])), 1) for spans in (log.worn, log.use))
    return Slot(round(span[0] - origin_s, 3), round(span[1] - span[0], 3), worn_s, use_s)


def _during(movements: Sequence[Movement], span: Span) -> Sequence[Movement]:
    """A movement belongs to the time at which it ends."""
    first, last = (bisect_left(movements, edge_s, key=lambda movement: movement.end_s) for edge_s in span)
    return movements[first:last]


def _activity(movements: Sequence[Movement], arm: Arm | None) -> JointActivity:
    travel_m = sum(movement.travel_m for movement in movements) if arm else None
    effort_n_m = sum(movement.peak_moment_n_m for movement in movements) if arm and arm.body_weight_kg else None
    return JointActivity(len(movements), travel_m, effort_n_m)
