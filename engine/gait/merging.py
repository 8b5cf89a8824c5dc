"""A second import of a walk."""

from dataclasses import replace

from stepreach.engine.merging import Merging
from stepreach.engine.result import Measurement, Result

_FROM_THE_HEIGHT = ("speed_m_s", "walked_m")


class WalkMerging(Merging):
    def rests_on_signs(self, found: Measurement | Result) -> bool:
        """A walk's mirror image has the same figures, and only the other side."""
        return found.details is not None and found.details.longer_step is not None

    def again(self, earlier: Result, new: Result) -> Result:
        """Leaving the height out takes no speed away."""
        kept = super().again(earlier, new)
        lost = {
            key: value for key in _FROM_THE_HEIGHT if (value := earlier.figures.get(key)) and not kept.figures.get(key)
        }
        if lost and earlier.engine_version != kept.engine_version:
            return earlier
        return replace(kept, figures=kept.figures | lost) if lost else kept
