"""How a measure's results merge when its files are opened. Each measure's package says what differs for it."""

from stepreach.engine.result import Measurement, Result


class Merging:
    def __init__(self, *kinds: str) -> None:
        self.kinds = kinds  # whose recordings are measured alike

    def adds_up_by_day(self, found: Measurement) -> bool:
        """Or else a recording is one result."""
        return False

    def rests_on_signs(self, found: Measurement | Result) -> bool:
        """Whether the motion's mirror image would have given something else."""
        return True

    def again(self, earlier: Result, new: Result) -> Result:
        """What to keep of two measurements of one recording. Both have details."""
        return earlier if earlier.duration_s > new.duration_s + 1 else new  # a replay that was stopped early
