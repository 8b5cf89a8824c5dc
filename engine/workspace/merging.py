"""A second import of a reach test."""

from stepreach.engine.merging import Merging
from stepreach.engine.result import Result


class ReachMerging(Merging):
    def again(self, earlier: Result, new: Result) -> Result:
        """A person's choice of the reaches that count stays, and so does what a calibration gave."""
        old, now = earlier.details, new.details
        edited = any(was.left_out != each.left_out for was, each in zip(old.reaches, now.reaches, strict=False))
        return earlier if edited or (old.calibrated and not now.calibrated) else super().again(earlier, new)
