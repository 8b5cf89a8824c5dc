"""A reach test's distance toward each target, and each reach that went into it."""

from stepreach.engine.result import Result
from stepreach.engine.workspace.measure import Reach
from stepreach.engine.workspace.protocol import PROTOCOLS, Protocol
from stepreach.engine.workspace.volume import extents
from stepreach.storage.export.particulars.shapes import Cells, Listing, Moment
from stepreach.storage.wording import say
from stepreach.storage.workspace_wording import reach_length, reach_name


def columns(result: Result) -> Cells:
    if (protocol := PROTOCOLS.get(result.details.protocol)) is None:  # from a newer release
        return {}
    found = extents(result.details)
    return {
        f"reach_{number}_cm": 100 * found[number].distance_m if number in found else None for number in protocol.numbers
    }


def moments(result: Result) -> list[Moment]:
    protocol = PROTOCOLS.get(result.details.protocol)
    return [(reach.start_s, _cells(protocol, reach)) for reach in result.details.reaches]


def lists(result: Result) -> list[Listing]:
    if (protocol := PROTOCOLS.get(result.details.protocol)) is None:
        return []
    reaches: tuple[Reach, ...] = result.details.reaches
    rounds = len({reach.round for reach in reaches}) > 1
    each = tuple((reach_name(protocol, place, one, rounds), reach_length(one)) for place, one in enumerate(reaches, 1))
    together = tuple(
        (
            say(f"workspace.target.{protocol.target(number).name}"),
            say("workspace.centimetres", cm=100 * extent.distance_m),
        )
        for number, extent in extents(result.details).items()
        if rounds
    )
    return [Listing(say("report.reaches.each"), rows=each), Listing(say("report.reaches.together"), rows=together)]


def _cells(protocol: Protocol | None, reach: Reach) -> Cells:
    right_cm, forward_cm, up_cm = (100 * part_m for part_m in reach.point_m)
    aimed = protocol and reach.number and reach.number in protocol.numbers and protocol.target(reach.number)
    return {
        "reach": reach.number,
        "target": aimed.name if aimed else None,
        "round": reach.round,
        "distance_cm": 100 * reach.distance_m,
        "uncertainty_cm": 100 * reach.uncertainty_m,
        # Only the targets' directions tell right from forward.
        "right_cm": right_cm if aimed else None,
        "forward_cm": forward_cm if aimed else None,
        "up_cm": up_cm,
        "reach_status": "left_out" if reach.left_out else reach.zero or reach.trouble or "ok",
    }
