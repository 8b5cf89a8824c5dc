"""What is chosen before a walk."""

from dataclasses import dataclass

from stepreach.engine.gait.measure import COMMUNITY_KIND, WALK_KIND
from stepreach.engine.result import Side

DEFAULT_THRESHOLD = 0.9


@dataclass(frozen=True)
class WalkSettings:
    community: bool = False
    duration_s: float | None = 60.0  # of walking; None for no limit
    threshold: float = DEFAULT_THRESHOLD
    cues: bool = True
    check: bool = False  # a baseline or weekly check walk: no cues and no metronome, whatever is chosen
    metronome: bool = False
    height_m: float | None = None
    weaker_side: Side | None = None
    photos: int = 0  # the most to keep
    end_when_still_s: float | None = 30.0  # None never ends a walk, or the wait for one: for a replayed recording
    pocket: Side | None = None  # the phone is known to lie in that front trouser pocket
    signs_known: bool = True  # or else it may be the walk's mirror image, and no leg is advised

    @property
    def kind(self) -> str:
        return COMMUNITY_KIND if self.community else WALK_KIND

    @property
    def gives_feedback(self) -> bool:
        """The result's `Conditions.cues`."""
        return (self.cues or self.metronome) and not self.check
