"""Files of arm use add up by the day, as `days/` works out."""

from stepreach.engine.merging import Merging
from stepreach.engine.result import Measurement


class ArmMerging(Merging):
    def adds_up_by_day(self, found: Measurement) -> bool:
        return found.details is not None and found.details.whole_day
