"""A reach test's set-up and reaches in words, for the screens."""

from stepreach.engine.workspace.labelling import ReachLabelling
from stepreach.engine.workspace.measure import Reach
from stepreach.engine.workspace.particulars import reach_length_phrase, reach_name_phrase
from stepreach.engine.workspace.protocol import Protocol
from stepreach.storage.wording.phrases import worded


def set_up_text(setup: str | None) -> str:
    """Empty where none was noted."""
    return worded(ReachLabelling().setup(setup or ""))


def reach_name(protocol: Protocol, place: int, reach: Reach, rounds: bool) -> str:
    return worded(reach_name_phrase(protocol, place, reach, rounds))


def reach_length(reach: Reach) -> str:
    return worded(reach_length_phrase(reach))
