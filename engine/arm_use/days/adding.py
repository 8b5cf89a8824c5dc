"""Adds a day's pieces up to its measurement, as if one file had held them all."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from stepreach.engine.arm_use.days.packing import with_pieces
from stepreach.engine.arm_use.days.pieces import LOAD_UNIT, Lane, Piece
from stepreach.engine.arm_use.days.sums import hides_time
from stepreach.engine.arm_use.detection.wear import NON_WEAR_RULES
from stepreach.engine.arm_use.limb import GAP_S
from stepreach.engine.arm_use.log import overlap, without
from stepreach.engine.arm_use.measure import ArmUseDetails, BothArms, JointActivity, Slot
from stepreach.engine.arm_use.summary import coverage_warnings, hours_of, measurement_of, zone_of
from stepreach.engine.messages import message
from stepreach.engine.result import Measurement
from stepreach.engine.samples import Span
from stepreach.engine.spans import merged, total_s

_UNSURE = message("arm_use.warning.open_earlier_file")


def in_ms(moment: datetime) -> int:
    return round(1000 * moment.timestamp())


def with_unworn(pieces: Sequence[Piece], around: Sequence[Piece]) -> list[Piece]:
    """A stillness that a cut or midnight divides may be long enough, as a whole, to show that the sensor was off."""
    unworn = {
        lane: [
            (start, end)
            for number, rule in enumerate(NON_WEAR_RULES)
            for start, end in _joined(_timed([*pieces, *around], lane), f"still_{number}")
            if end - start >= 1000 * rule.lasting_s
        ]
        for lane in Lane
    }
    return [
        replace(piece, spans=piece.spans | {"unworn": overlap(merged([*own, *unworn[piece.lane]]), piece.held)})
        if (own := piece.spans.get("unworn")) is not None
        else piece
        for piece in pieces
    ]


def added_up(pieces: Sequence[Piece], started_at: datetime, goal_min: float) -> Measurement:
    wrist, other = _timed(pieces, Lane.WRIST), _timed(pieces, Lane.OTHER_WRIST)
    summed = _summed(pieces, Lane.WRIST)
    all_worn = without(_joined(wrist), _joined(wrist, "unworn"))
    all_use = overlap(_joined(wrist, "use"), all_worn)
    worn, use = (without(spans, _joined(summed)) for spans in (all_worn, all_use))
    tremors = [piece.sums["tremor_s"] for piece in summed if piece.sums]
    if any("tremor" in piece.spans for piece in wrist):
        tremors.append(_seconds(overlap(_joined(wrist, "tremor"), worn)))
    start, end = in_ms(started_at), max(piece.window[1] for piece in pieces)
    details = ArmUseDetails(
        use_s=_seconds(use) + _sum(summed, "use_s"),
        worn_s=_seconds(worn) + _sum(summed, "worn_s"),
        tremor_s=sum(filter(None, tremors)) if any(each is not None for each in tremors) else None,
        movements=len(_moves(pieces, Lane.WRIST, "arm")) + int(_sum(summed, "movements")),
        elbow=_joint(pieces, "elbow"),
        shoulder=_joint(pieces, "shoulder"),
        both_arms=_both_arms(all_worn, all_use, other, _summed(pieces, Lane.OTHER_WRIST)),
        timeline=_timeline(started_at, end, worn, use, summed),
        whole_day=True,
        goal_min=goal_min,
    )
    paired = _joined([piece for piece in pieces if piece.lane is Lane.JOINTS])
    notes = {note.key: note for piece in pieces if piece.held for note in piece.notes}
    for warning in coverage_warnings(details, _seconds(paired) if paired else None):
        notes[warning.key] = warning
    unsure = [_UNSURE] if any(hides_time(piece, all_worn) for piece in summed) else []
    details = with_pieces(details, [piece.shifted(-start) for piece in pieces])
    return measurement_of(details, (end - start) / 1000, (*notes.values(), *unsure))


def _timed(pieces: Iterable[Piece], lane: Lane) -> list[Piece]:
    return [piece for piece in pieces if piece.lane is lane and piece.sums is None and piece.held]


def _summed(pieces: Iterable[Piece], lane: Lane) -> list[Piece]:
    return [piece for piece in pieces if piece.lane is lane and piece.sums is not None]


def _joined(pieces: Sequence[Piece], name: str = "") -> list[Span]:
    """Those spans, or what is held, carried over the moment between one file's last sample and the next one's first."""
    spans = merged(span for piece in pieces for span in (piece.spans.get(name, ()) if name else piece.held))
    ends = {piece.extent[1] for piece in pieces}
    seams = [
        (before[1], after[0])
        for before, after in pairwise(spans)
        if before[1] in ends and after[0] - before[1] < 1000 * GAP_S
    ]
    return merged([*spans, *seams])


def _seconds(spans: Iterable[Span]) -> float:
    return total_s(spans) / 1000


def _sum(summed: Iterable[Piece], name: str) -> float:
    return sum(piece.sums[name] or 0 for piece in summed if piece.sums)


def _moves(pieces: Sequence[Piece], lane: Lane, name: str) -> list[tuple[float, float, float]]:
    counted = _joined(_summed(pieces, lane))
    return [move for piece in _timed(pieces, lane) for move in piece.keeping(without(piece.held, counted)).moves[name]]


def _joint(pieces: Sequence[Piece], name: str) -> JointActivity | None:
    """Travel and effort are given only where they are known of every movement."""
    summed = _summed(pieces, Lane.JOINTS)
    timed = [piece for piece in _timed(pieces, Lane.JOINTS) if without(piece.held, _joined(summed))]
    if not (summed or timed):
        return None
    moves, knows = _moves(pieces, Lane.JOINTS, name), min(piece.knows for piece in (*summed, *timed))
    travel_m, effort_n_m = (
        LOAD_UNIT * sum(move[column] for move in moves) + _sum(summed, f"{name}_{key}") if knows >= column else None
        for column, key in ((1, "travel_m"), (2, "effort_n_m"))
    )
    return JointActivity(len(moves) + int(_sum(summed, f"{name}_movements")), travel_m, effort_n_m)


def _both_arms(worn: list[Span], use: list[Span], other: list[Piece], summed: list[Piece]) -> BothArms | None:
    shared = without(overlap(worn, without(_joined(other), _joined(other, "unworn"))), _joined(summed))
    if not (shared or summed):
        return None
    own, others = overlap(use, shared), overlap(_joined(other, "use"), shared)
    found = {"worn_s": shared, "use_s": own, "other_use_s": others, "both_s": overlap(own, others)}
    return BothArms(**{name: _seconds(spans) + _sum(summed, name) for name, spans in found.items()})


def _timeline(
    started_at: datetime, end: float, worn: list[Span], use: list[Span], summed: list[Piece]
) -> tuple[Slot, ...]:
    start = in_ms(started_at)
    known = [(span[0], hour) for piece in summed for span, hour in zip(piece.held, piece.hours, strict=True)]
    slots = []
    for (from_s, until_s), clock_hour in hours_of(started_at, zone_of(started_at), (end - start) / 1000):
        hour = (start + round(1000 * from_s), start + round(1000 * until_s))
        worn_s, use_s = (
            _seconds(overlap(spans, [hour])) + sum(each[column] for at, each in known if hour[0] <= at < hour[1]) / 1000
            for column, spans in enumerate((worn, use))
        )
        slots.append(Slot(round(from_s, 3), round(until_s - from_s, 3), round(worn_s, 1), round(use_s, 1), clock_hour))
    return tuple(slots)
