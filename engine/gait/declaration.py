"""Walking, as the rest of the program knows it: a training walk, and a community walk."""

from stepreach.engine.declaration import Measure
from stepreach.engine.gait.measure import COMMUNITY_KIND, FIGURES, WALK_KIND, WalkDetails
from stepreach.engine.gait.merging import WalkMerging

_MERGING = WalkMerging(WALK_KIND, COMMUNITY_KIND)

WALK = Measure(WALK_KIND, FIGURES, WalkDetails, merging=_MERGING)
COMMUNITY_WALK = Measure(COMMUNITY_KIND, FIGURES, WalkDetails, merging=_MERGING)
