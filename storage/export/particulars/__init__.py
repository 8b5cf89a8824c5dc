"""What a result's screen shows beyond its figures, for the CSV and the report."""

from stepreach.engine.arm_use.declaration import ARM_USE
from stepreach.engine.exercise.declaration import EXERCISE
from stepreach.engine.gait.declaration import COMMUNITY_WALK, WALK
from stepreach.engine.result import Result
from stepreach.engine.workspace.declaration import WORKSPACE
from stepreach.storage.export.particulars import arm_use, exercise, walk, workspace
from stepreach.storage.export.particulars.shapes import Cells, Listing, Moment, Particulars

__all__ = ["Cells", "Listing", "columns", "lists", "moments"]

_BY_KIND: dict[str, Particulars] = {
    WALK.kind: walk,
    COMMUNITY_WALK.kind: walk,
    WORKSPACE.kind: workspace,
    EXERCISE.kind: exercise,
    ARM_USE.kind: arm_use,
}


def columns(result: Result) -> Cells:
    """Of its row among the figures."""
    own = _own(result)
    return own.columns(result) if own else {}


def moments(result: Result) -> list[Moment]:
    """Of its graph's table."""
    own = _own(result)
    return own.moments(result) if own else []


def lists(result: Result) -> list[Listing]:
    """Of its section in the report."""
    own = _own(result)
    return [each for each in own.lists(result) if each.sentences or each.rows] if own else []


def _own(result: Result) -> Particulars | None:
    return None if result.details is None else _BY_KIND.get(result.kind)
