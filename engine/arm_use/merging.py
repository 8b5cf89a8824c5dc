"""Files of arm use add up by the day, as `days/` works out."""

from stepreach.engine.merging import AddUp, Merging
from stepreach.engine.result import Measurement


class ArmMerging(Merging):
    def adding_up(self, found: Measurement) -> AddUp | None:
        if found.details is None or not found.details.whole_day:
            return None
        from stepreach.engine.arm_use.days.storing import store_days

        return store_days
