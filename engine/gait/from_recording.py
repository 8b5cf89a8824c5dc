"""How a recorded walk is analysed, and what may be chosen."""

from functools import partial

from stepreach.engine.analysing import Analysed, Progress, RecordingAnalysis
from stepreach.engine.care.profile import AIDS
from stepreach.engine.gait.analysis import analyse
from stepreach.engine.gait.settings import DEFAULT_THRESHOLD
from stepreach.engine.options import HEIGHT, SIDES, Between, OneOf, Option, YesOrNo
from stepreach.engine.recorded import HeldMotion
from stepreach.engine.result import Side

THRESHOLD = Option("threshold", Between(0.1, 1), DEFAULT_THRESHOLD)
POCKET = Option("pocket", SIDES)
_OPTIONS = (
    HEIGHT,
    THRESHOLD,
    POCKET,
    Option("live", YesOrNo(), default=True),  # without it, many times quicker, but with no graph or episodes
    Option("weaker_side", SIDES, from_profile=lambda profile: profile.weaker_side),
    Option("aid", OneOf(AIDS), from_profile=lambda profile: profile.aid),
    Option("brace", YesOrNo(), from_profile=lambda profile: profile.brace),
)


def walk_analysis(*, community: bool) -> RecordingAnalysis:
    find = partial(_find, community=community)
    return RecordingAnalysis(find, _OPTIONS, "open.no_walk", usual_device="phone", reports_progress=True)


def _find(
    motion: HeldMotion,
    *,
    community: bool,
    height_m: float | None,
    threshold: float,
    pocket: Side | None,
    live: bool,
    weaker_side: Side | None,
    on_progress: Progress | None,
) -> Analysed:
    walk = analyse(
        motion.samples,
        height_m=height_m,
        threshold=threshold,
        weaker_side=weaker_side,
        live=live,
        on_progress=on_progress,
        pocket=pocket,
        signs_known=motion.signs_known,
        community=community,
    )
    return Analysed(walk.measurement, (walk.measurement,) if walk.steps else (), workings=walk)
