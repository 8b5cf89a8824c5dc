"""Part of a day, or a meal's few minutes, must never pass for a whole day of arm use."""

from stepreach.engine.arm_use.figures import is_part_day, unjudged_figures
from stepreach.engine.arm_use.measure import PERIOD
from stepreach.engine.describing.labelling import Labelling
from stepreach.engine.describing.phrases import Words, phrase
from stepreach.engine.figures import Values
from stepreach.engine.result import Conditions, Result


class ArmLabelling(Labelling):
    def unjudged(self, result: Result) -> Values:
        return unjudged_figures(result.figures, result.details)

    def headline(self, result: Result, headline: Words) -> Words:
        return phrase("remark.part_day", headline=headline) if is_part_day(result.figures) else headline

    def latest(self, conditions: Conditions, value: Words) -> Words:
        return phrase("remark.short_period", value=value) if conditions.placement == PERIOD else value

    def caveats(self, result: Result, key: str) -> tuple[str, ...]:
        # A figure that is shown but not stored rests on too few hours to be compared.
        only_shown = result.figures.get(key) is None and self.unjudged(result).get(key) is not None
        return ("part_day",) if only_shown or is_part_day(result.figures) else ()
