"""A reach test's chair and mark, in words."""

from stepreach.engine.describing.labelling import Labelling
from stepreach.engine.describing.phrases import Words, phrase
from stepreach.engine.workspace.seating import Seating


class ReachLabelling(Labelling):
    def setup(self, setup: str) -> Words:
        seating = Seating.of(setup)
        if seating is None:
            return setup
        key = f"workspace.set_up.{'at_place' if seating.place else 'at'}"
        return phrase(key, cm=seating.mark_cm, place=seating.place)
