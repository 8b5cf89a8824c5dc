"""What one file showed of one day, and which file is believed where two overlap. Times are whole milliseconds."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import groupby
from statistics import fmean

from stepreach.engine.arm_use.log import ArmLog, overlap, without
from stepreach.engine.arm_use.movements.counting import Movement
from stepreach.engine.messages import Message
from stepreach.engine.samples import Span

Move = tuple[float, float, float]  # when it ended, its travel and its effort; the last two in `LOAD_UNIT`s
LOAD_UNIT = 1e-5
_MOVE_TICK_MS = 500  # finer times would only take room
ALWAYS = [(float("-inf"), float("inf"))]


class Lane(StrEnum):
    """Each is kept apart, so that a file which lacks one takes nothing away."""

    WRIST = "wrist"
    JOINTS = "joints"
    OTHER_WRIST = "other_wrist"


@dataclass(frozen=True)
class Piece:
    lane: Lane
    extent: Span  # of the whole file
    window: Span  # the part of that which belongs to this day
    held: list[Span]  # what was recorded in the window, and lost to no other file
    spans: dict[str, list[Span]] = field(default_factory=dict)  # use, tremor, unworn, and each kind of stillness
    moves: dict[str, list[Move]] = field(default_factory=dict)
    knows: int = 0  # how much more it was measured with: an upper arm, the arm's lengths, the weight
    axis: str = ""
    source: tuple[str, ...] = ()  # the file's names, of which one is enough to know it by
    has_clock: bool = True  # or else its time of day is a guess, and it can't be told what it overlaps
    notes: tuple[Message, ...] = ()
    # A day that was stored without its times has only its sums, and each held span's time worn and in use.
    sums: dict[str, float | None] | None = None
    hours: list[tuple[float, float]] = field(default_factory=list)

    def is_from(self, source: Sequence[str]) -> bool:
        return not set(self.source).isdisjoint(source)

    def shifted(self, by_ms: float) -> Piece:
        def later(span: Span) -> Span:
            return span[0] + by_ms, span[1] + by_ms

        return replace(
            self,
            extent=later(self.extent),
            window=later(self.window),
            held=list(map(later, self.held)),
            spans={name: list(map(later, spans)) for name, spans in self.spans.items()},
            moves={name: [(end + by_ms, m, e) for end, m, e in moves] for name, moves in self.moves.items()},
        )

    def keeping(self, held: list[Span]) -> Piece:
        def is_held(move: Move) -> bool:
            after = bisect_right(held, move[0], key=lambda span: span[0])
            return after > 0 and move[0] < held[after - 1][1]

        if held == self.held:
            return self
        spans = {name: overlap(spans, held) for name, spans in self.spans.items()}
        moves = {name: list(filter(is_held, moves)) for name, moves in self.moves.items()}
        return replace(self, held=held, spans=spans, moves=moves)


def pieces_of(log: ArmLog, other: ArmLog | None, day: Span, midnight_s: float) -> list[Piece]:
    """With times from the start of `day`."""

    def in_ms(spans: Sequence[Span]) -> list[Span]:
        return [(round(1000 * (start_s - day[0])), round(1000 * (end_s - day[0]))) for start_s, end_s in spans]

    def piece(lane: Lane, recorded: list[Span], **spans: list[Span]) -> Piece:
        held = overlap(recorded, [day])
        found = {name: in_ms(overlap(stretches, held)) for name, stretches in spans.items()}
        return Piece(lane, in_ms([log.extent])[0], in_ms([day])[0], in_ms(held), found)

    def wrist(lane: Lane, of: ArmLog, **spans: list[Span]) -> Piece:
        still = {f"still_{rule}": stretches for rule, stretches in enumerate(of.still)}
        return piece(lane, of.recorded, use=of.use, unworn=without(of.recorded, of.worn), **still, **spans)

    def moves(movements: Sequence[Movement]) -> list[Move]:
        """Each gets its minute's mean load, which keeps the sums and packs into next to nothing."""
        found: list[Move] = []
        of_day = (each for each in movements if day[0] <= each.end_s < day[1])
        for _, group in groupby(of_day, lambda each: (each.end_s - midnight_s) // 60):
            minute = list(group)
            travel = round(fmean(each.travel_m for each in minute) / LOAD_UNIT)
            effort = round(fmean(each.peak_moment_n_m for each in minute) / LOAD_UNIT)
            ticks = (round(1000 * (each.end_s - midnight_s)) // _MOVE_TICK_MS for each in minute)
            found += [(tick * _MOVE_TICK_MS + round(1000 * (midnight_s - day[0])), travel, effort) for tick in ticks]
        return found

    own = wrist(Lane.WRIST, log, **({} if log.tremor is None else {"tremor": log.tremor}))
    pieces = [replace(own, moves={"arm": moves(log.movements)}, knows=int(log.joints is not None), axis=log.axis)]
    if joints := log.joints:
        counted = {"elbow": moves(joints.elbow), "shoulder": moves(joints.shoulder)}
        knows = 0 if joints.arm is None else 2 if joints.arm.body_weight_kg else 1
        pieces.append(replace(piece(Lane.JOINTS, joints.recorded), moves=counted, knows=knows))
    if other:
        pieces.append(wrist(Lane.OTHER_WRIST, other))
    return [_with_moves_held(each) for each in pieces if each.held]


def _with_moves_held(piece: Piece) -> Piece:
    """A movement may end with the last sample, or be found to have ended in a gap."""

    def held(move: Move) -> Move:
        start, end = piece.held[max(0, bisect_right(piece.held, move[0], key=lambda span: span[0]) - 1)]
        return max(start, min(move[0], end - 1)), move[1], move[2]

    return replace(piece, moves={name: list(map(held, moves)) for name, moves in piece.moves.items()})


def parted(pieces: Sequence[Piece], region: Sequence[Span]) -> tuple[list[Piece], list[Piece]]:
    """What lies in the region, and the rest. Mere sums can't be cut, and go where they start."""
    inside: list[Piece] = []
    outside: list[Piece] = []
    for piece in pieces:
        if piece.sums is not None:
            (inside if overlap([(piece.window[0], piece.window[0] + 1)], region) else outside).append(piece)
            continue
        for side, windows in ((inside, overlap([piece.window], region)), (outside, without([piece.window], region))):
            cuts = (replace(piece.keeping(overlap(piece.held, [window])), window=window) for window in windows)
            side += [cut for cut in cuts if cut.held]
    return inside, outside


def overlaid(pieces: Sequence[Piece], added: Sequence[Piece]) -> list[Piece]:
    """Each moment of each lane is left with one piece, the same in whichever order they came."""
    pieces = list(pieces)
    for new in added:
        for place, old in enumerate(pieces):
            timed = old.sums is None and new.sums is None
            if timed and old.lane is new.lane and (shared := overlap(old.held, new.held)):
                won = overlap(shared, _where_believed(new, old))
                pieces[place], new = (
                    old.keeping(without(old.held, won)),
                    new.keeping(without(new.held, without(shared, won))),
                )
        pieces.append(new)
    kept = [piece for piece in pieces if piece.held]
    for piece in pieces:
        # A file that lost every moment is still known to belong here.
        if piece.lane is Lane.WRIST and not any(piece.is_from(each.source) for each in kept if each.lane is Lane.WRIST):
            kept += [] if piece.held else [piece]
    return sorted(kept, key=lambda piece: (piece.lane, piece.window, piece.source))


def _where_believed(new: Piece, old: Piece) -> list[Span]:
    """The one that knows more, and else the one whose file's ends are further off, since filters falter there."""
    again = new.is_from(old.source)
    if again and (new.axis != old.axis or new.knows == old.knows):
        return ALWAYS
    if new.knows != old.knows:
        return ALWAYS if new.knows > old.knows else []
    if new.extent == old.extent:
        return ALWAYS if new.source >= old.source else []
    (new_start, new_end), (old_start, old_end) = new.extent, old.extent
    if (new_start - old_start) * (new_end - old_end) <= 0:  # one holds the other
        return ALWAYS if new_end - new_start > old_end - old_start else []
    later = [((max(new_start, old_start) + min(new_end, old_end)) // 2, float("inf"))]
    return later if new_start > old_start else without(ALWAYS, later)
