"""A day of which only the sums are known, as the first release stored it. It is believed for the hours that it wore."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from stepreach.engine.arm_use.days.pieces import Lane, Piece
from stepreach.engine.arm_use.log import overlap, without
from stepreach.engine.arm_use.measure import ArmUseDetails, Slot
from stepreach.engine.spans import merged, total_s

SLACK_MS = 1000


def pieces_from_sums(details: ArmUseDetails, duration_s: float) -> list[Piece]:
    """With times from the result's start."""
    window = (0, round(1000 * duration_s))
    slots = details.timeline or (Slot(0, duration_s, details.worn_s, details.use_s),)
    hours = {
        span: (round(1000 * slot.worn_s), round(1000 * slot.use_s))
        for slot in slots
        if slot.worn_s
        for span in overlap([(round(1000 * slot.start_s), round(1000 * (slot.start_s + slot.length_s)))], [window])
    }
    sums = {name: getattr(details, name) for name in ("use_s", "worn_s", "tremor_s", "movements")}
    wrist = Piece(Lane.WRIST, window, window, list(hours), sums=sums, hours=list(hours.values()))
    pieces = [wrist]
    if details.elbow and details.shoulder:
        joints = {"elbow": details.elbow, "shoulder": details.shoulder}
        sums = {f"{name}_{key}": value for name, joint in joints.items() for key, value in asdict(joint).items()}
        knows = (details.elbow.travel_m is not None) + (details.elbow.effort_n_m is not None)
        pieces.append(replace(wrist, lane=Lane.JOINTS, sums=sums, knows=knows))
    if details.both_arms:
        pieces.append(replace(wrist, lane=Lane.OTHER_WRIST, sums=asdict(details.both_arms)))
    return pieces


def without_needless_sums(pieces: Sequence[Piece]) -> list[Piece]:
    """Sums give way once files that tell their times cover them. Of two that overlap, the one worn longer stays."""
    kept = [piece for piece in pieces if piece.sums is None]
    summed = [piece for piece in reversed(pieces) if piece.sums is not None and not _is_covered(piece, kept)]
    for piece in sorted(summed, key=lambda piece: -sum(worn_ms for worn_ms, _ in piece.hours)):
        if not any(each.sums and each.lane is piece.lane and overlap(each.held, piece.held) for each in kept):
            kept.append(piece)
    return kept


def hides_time(summed: Piece, worn: Sequence[tuple[float, float]]) -> bool:
    """Whether a file was worn in an hour that the sums only partly fill, and so may have had something to add."""
    return any(
        end - start - worn_ms > SLACK_MS and total_s(overlap(worn, [(start, end)])) > SLACK_MS
        for (start, end), (worn_ms, _) in zip(summed.held, summed.hours, strict=True)
    )


def _is_covered(summed: Piece, timed: Sequence[Piece]) -> bool:
    rivals = [piece for piece in timed if piece.lane is summed.lane and piece.knows >= summed.knows]
    spanned = merged((piece.window for piece in rivals), SLACK_MS)
    if not rivals or total_s(without(summed.held, spanned)) > SLACK_MS:
        return False
    held = merged((span for piece in rivals for span in piece.held), SLACK_MS)
    if summed.lane is Lane.OTHER_WRIST and summed.sums:
        return total_s(overlap(held, summed.held)) >= 1000 * (summed.sums["worn_s"] or 0) - SLACK_MS
    return summed.lane is Lane.JOINTS or all(
        total_s(overlap(held, [hour])) >= worn_ms - SLACK_MS
        for hour, (worn_ms, _) in zip(summed.held, summed.hours, strict=True)
    )
