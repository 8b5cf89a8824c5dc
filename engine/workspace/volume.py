"""From reaches to the volume and the areas, with whatever a reader should know about them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.messages import Message, message
from stepreach.engine.result import Measurement, Result
from stepreach.engine.samples import Floats
from stepreach.engine.signal.rotations import UP, turns
from stepreach.engine.signal.scipy_parts import hull_volume
from stepreach.engine.workspace.measure import KIND, Reach, WorkspaceDetails, Zero
from stepreach.engine.workspace.protocol import PROTOCOLS, Point, Protocol

# Less than this is the sway of a resting hand.
NO_MOVEMENT_M = 0.01
# Past this, a reach's own doubt hides any change that a month of therapy brings.
_UNSURE_M = 0.05
# Twice a long arm. Only drift, or leaving the table, goes farther.
_IMPOSSIBLE_M = 1.8
_WARNINGS = "workspace.warning."


@dataclass(frozen=True)
class Extent:
    """How far the arm reached toward one target, over the rounds."""

    distance_m: float
    point_m: Point


def extents(details: WorkspaceDetails) -> dict[int, Extent]:
    """By target. A spoiled reach counts only where no round has a good one."""
    found = {}
    for number in PROTOCOLS[details.protocol].numbers:
        tries = [reach for reach in details.reaches if reach.number == number and not reach.left_out]
        if tries := [reach for reach in tries if reach.ok] or tries:
            distance_m = float(np.mean([reach.distance_m for reach in tries]))
            found[number] = Extent(distance_m, as_point(np.mean([reach.point_m for reach in tries], axis=0)))
    return found


def summarised(details: WorkspaceDetails, duration_s: float) -> Measurement:
    return Measurement(KIND, duration_s, _figures(details), details, warnings=_warnings(details))


def with_left_out(result: Result, index: int, left_out: bool) -> Result:
    """The result without that reach, or with it again."""
    reaches = list(result.details.reaches)
    reaches[index] = replace(reaches[index], left_out=left_out)
    details = replace(result.details, reaches=tuple(reaches))
    others = tuple(warning for warning in result.warnings if not warning.key.startswith(_WARNINGS))
    return replace(result, details=details, figures=_figures(details), warnings=others + _warnings(details))


def facing_forward(reaches: Sequence[Reach], protocol: Protocol) -> tuple[Reach, ...]:
    """Turned about the vertical, so that the far points lie best on their targets' directions."""
    aims = [
        complex(*protocol.target(reach.number).direction[:2]) * complex(*reach.point_m[:2]).conjugate()
        for reach in reaches
        if reach.number is not None and reach.ok
    ]
    turn = turns(UP * np.angle(sum(aims)))
    return tuple(
        replace(
            reach,
            point_m=as_point(turn @ reach.point_m),
            path_m=tuple(as_point(turn @ point) for point in reach.path_m),
        )
        for reach in reaches
    )


def as_point(vector_m: Floats) -> Point:
    right, forward, up = (np.round(vector_m, 4) + 0.0).tolist()
    return right, forward, up


def _figures(details: WorkspaceDetails) -> dict[str, float | None]:
    """The published figures: a quarter sphere and half discs, of the mean distance."""
    protocol, found = PROTOCOLS[details.protocol], extents(details)
    tried = {reach.number for reach in details.reaches}
    # Where the plan rules targets out, the planes that don't need them still stand.
    complete = tried >= set(protocol.numbers) - set(details.ruled_out)

    def mean_m(numbers: Sequence[int]) -> float | None:
        distances_m = [found[number].distance_m for number in numbers if number in found]
        enough = complete and tried >= set(numbers) and 2 * len(distances_m) > len(numbers)
        return float(np.mean(distances_m)) if enough else None

    radius_m = mean_m(protocol.numbers)
    figures = {"volume_l": None if radius_m is None else 1000 * np.pi * radius_m**3 / 3}
    for plane in protocol.planes:
        plane_m = mean_m(plane.numbers)
        figures[f"area_{plane.name}_m2"] = None if plane_m is None else np.pi * plane_m**2 / 2
    figures["mean_reach_cm"] = None if radius_m is None else 100 * radius_m
    figures["hull_volume_l"] = None if radius_m is None else _hull_l([extent.point_m for extent in found.values()])
    return figures


def _hull_l(points_m: Sequence[Point]) -> float:
    """The volume that the far points and the start enclose."""
    return 1000 * hull_volume([(0.0, 0.0, 0.0), *points_m])


def _warnings(details: WorkspaceDetails) -> tuple[Message, ...]:
    protocol = PROTOCOLS[details.protocol]
    numbered = [(reach.number or place, reach) for place, reach in enumerate(details.reaches, 1)]
    kept = [(number, reach) for number, reach in numbered if not reach.left_out]
    tried = {reach.number for reach in details.reaches}
    lists = {
        **{f"spoiled.{name}": [n for n, reach in kept if reach.trouble == name] for name in _troubles(details)},
        "left_out": [number for number, reach in numbered if reach.left_out],
        "cannot": [number for number, reach in kept if reach.zero is Zero.CANNOT],
        "no_movement": [n for n, reach in kept if _unmoved(reach)],
        "unsure": [n for n, reach in kept if reach.ok and doubtful(reach)],
        "ruled_out": list(details.ruled_out),
        "not_tried": [n for n in protocol.numbers if None not in tried and n not in {*tried, *details.ruled_out}],
    }
    warnings = [
        message(_WARNINGS + name, count=len(set(numbers)), numbers=", ".join(map(str, sorted(set(numbers)))))
        for name, numbers in lists.items()
        if numbers and details.reaches
    ]
    if None in tried or not tried:
        warnings.append(message(_WARNINGS + "not_a_test", found=len(details.reaches), wanted=len(protocol.targets)))
    if details.reaches and not details.calibrated:
        warnings.append(message(_WARNINGS + "uncalibrated"))
    return tuple(warnings)


def _troubles(details: WorkspaceDetails) -> list[str]:
    return sorted({reach.trouble for reach in details.reaches if reach.trouble})


def _unmoved(reach: Reach) -> bool:
    return reach.zero is not Zero.CANNOT and not reach.unclear and reach.distance_m < NO_MOVEMENT_M


def doubtful(reach: Reach) -> bool:
    return reach.uncertainty_m > _UNSURE_M or reach.distance_m > _IMPOSSIBLE_M
