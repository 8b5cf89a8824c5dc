"""Walking, as the rest of the program knows it: a training walk, and a community walk."""

from functools import partial

from stepreach.engine.analysing import RecordingAnalysis
from stepreach.engine.declaration import Measure
from stepreach.engine.gait.measure import COMMUNITY_KIND, FIGURES, WALK_KIND, WalkDetails
from stepreach.engine.gait.merging import WalkMerging

_MERGING = WalkMerging(WALK_KIND, COMMUNITY_KIND)


def _analysis(*, community: bool = False) -> RecordingAnalysis:
    from stepreach.engine.gait.from_recording import walk_analysis

    return walk_analysis(community=community)


WALK = Measure(WALK_KIND, FIGURES, WalkDetails, merging=_MERGING, analysis=_analysis)
COMMUNITY_WALK = Measure(
    COMMUNITY_KIND, FIGURES, WalkDetails, merging=_MERGING, analysis=partial(_analysis, community=True)
)
