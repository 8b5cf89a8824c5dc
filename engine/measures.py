"""The registry of measures. Outside a measure's own folders, only this and `views/measures` name one."""

from stepreach.engine.arm_use.declaration import ARM_USE
from stepreach.engine.arm_use.figures import unjudged_figures
from stepreach.engine.declaration import Measure
from stepreach.engine.exercise.declaration import EXERCISE
from stepreach.engine.gait.declaration import COMMUNITY_WALK, WALK
from stepreach.engine.merging import Merging
from stepreach.engine.result import Result
from stepreach.engine.workspace.declaration import WORKSPACE

MEASURES: dict[str, Measure] = {
    measure.kind: measure for measure in (WALK, COMMUNITY_WALK, WORKSPACE, EXERCISE, ARM_USE)
}
_UNJUDGED = {ARM_USE.kind: unjudged_figures}


def merging_of(kind: str) -> Merging:
    return (MEASURES[kind].merging if kind in MEASURES else None) or Merging(kind)


def shown_figures(result: Result) -> dict[str, float | None]:
    """With those that were measured but must not be judged, such as a part day's. Never for a trend or an alert."""
    unjudged = _UNJUDGED[result.kind](result.figures, result.details) if result.kind in _UNJUDGED else {}
    return {key: unjudged.get(key) if value is None else value for key, value in result.figures.items()}
