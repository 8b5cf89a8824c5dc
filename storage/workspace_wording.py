"""A reach test's set-up and reaches in words."""

from stepreach.engine.workspace.measure import Reach
from stepreach.engine.workspace.protocol import Protocol
from stepreach.engine.workspace.seating import Seating
from stepreach.storage.wording import say


def set_up_text(setup: str | None) -> str:
    """Empty where none was noted."""
    seating = Seating.of(setup)
    if seating is None:
        return setup or ""
    return say(f"workspace.set_up.{'at_place' if seating.place else 'at'}", cm=seating.mark_cm, place=seating.place)


def reach_name(protocol: Protocol, place: int, reach: Reach, rounds: bool) -> str:
    if reach.number not in protocol.numbers or reach.number is None:
        return say("workspace.result.unnamed", number=place)
    name = say(f"workspace.target.{protocol.target(reach.number).name}")
    return say(
        f"workspace.result.{'in_round' if rounds else 'named'}", number=reach.number, name=name, round=reach.round
    )


def reach_length(reach: Reach) -> str:
    if reach.left_out:
        return say("workspace.result.left_out")
    if reach.zero:
        return say("workspace.centimetres", cm=0)
    doubt_cm = max(100 * reach.uncertainty_m, 1)
    return say(f"workspace.result.{'length' if reach.ok else 'doubtful'}", cm=100 * reach.distance_m, doubt_cm=doubt_cm)
