"""The one table of figures. History, trends, exports, alerts and the clinic read nothing else."""

from stepreach.engine.arm_use.figures import unjudged_figures
from stepreach.engine.arm_use.measure import ARM_USE
from stepreach.engine.arm_use.merging import ArmMerging
from stepreach.engine.exercise.measure import EXERCISE
from stepreach.engine.figures import Measure
from stepreach.engine.gait.measure import COMMUNITY_WALK, WALK
from stepreach.engine.gait.merging import WalkMerging
from stepreach.engine.merging import Merging
from stepreach.engine.result import Result
from stepreach.engine.workspace.measure import WORKSPACE
from stepreach.engine.workspace.merging import ReachMerging

MEASURES: dict[str, Measure] = {
    measure.kind: measure for measure in (WALK, COMMUNITY_WALK, WORKSPACE, EXERCISE, ARM_USE)
}
_UNJUDGED = {ARM_USE.kind: unjudged_figures}
_MERGINGS = (WalkMerging(WALK.kind, COMMUNITY_WALK.kind), ReachMerging(WORKSPACE.kind), ArmMerging(ARM_USE.kind))


def merging_of(kind: str) -> Merging:
    return next((merging for merging in _MERGINGS if kind in merging.kinds), None) or Merging(kind)


def shown_figures(result: Result) -> dict[str, float | None]:
    """With those that were measured but must not be judged, such as a part day's. Never for a trend or an alert."""
    unjudged = _UNJUDGED[result.kind](result.figures, result.details) if result.kind in _UNJUDGED else {}
    return {key: unjudged.get(key) if value is None else value for key, value in result.figures.items()}
