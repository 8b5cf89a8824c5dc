"""A reach test's distance toward each target, and each reach that went into it."""

from stepreach.engine.describing.charts import Path, PathChart, Position
from stepreach.engine.describing.particulars import Cells, Listing, Moment, Particulars
from stepreach.engine.describing.phrases import Phrase, phrase
from stepreach.engine.result import Result
from stepreach.engine.workspace.measure import Reach
from stepreach.engine.workspace.protocol import PROTOCOLS, Point, Protocol
from stepreach.engine.workspace.volume import extents


class ReachParticulars(Particulars):
    """Of a newer release's protocol, only the bare reaches are known."""

    def columns(self, result: Result) -> Cells:
        if (protocol := PROTOCOLS.get(result.details.protocol)) is None:
            return {}
        distances_cm = {number: 100 * extent.distance_m for number, extent in extents(result.details).items()}
        return {f"reach_{number}_cm": distances_cm.get(number) for number in protocol.numbers}

    def moments(self, result: Result) -> list[Moment]:
        protocol = PROTOCOLS.get(result.details.protocol)
        return [(reach.start_s, _cells(protocol, reach)) for reach in result.details.reaches]

    def lists(self, result: Result) -> list[Listing]:
        if (protocol := PROTOCOLS.get(result.details.protocol)) is None:
            return []
        reaches: tuple[Reach, ...] = result.details.reaches
        rounds = len({reach.round for reach in reaches}) > 1
        each = tuple(
            (reach_name_phrase(protocol, place, reach, rounds), reach_length_phrase(reach))
            for place, reach in enumerate(reaches, 1)
        )
        together = tuple(
            (_target(protocol, number), phrase("workspace.centimetres", cm=100 * extent.distance_m))
            for number, extent in extents(result.details).items()
            if rounds
        )
        return [
            Listing(phrase("report.reaches.each"), rows=each),
            Listing(phrase("report.reaches.together"), rows=together),
        ]

    def charts(self, result: Result) -> list[PathChart]:
        protocol = PROTOCOLS.get(result.details.protocol)
        if protocol is None or not result.details.reaches:
            return []
        paths = tuple(
            Path(tuple(map(_in_cm, reach.path_m)), doubtful=not reach.ok)
            for reach in result.details.reaches
            if reach.path_m and not reach.left_out
        )
        points = tuple(
            (
                _in_cm(extent.point_m),
                phrase("workspace.report.point", name=_target(protocol, number), cm=100 * extent.distance_m),
            )
            for number, extent in extents(result.details).items()
        )
        hull = ((0.0, 0.0, 0.0), *(point for point, _ in points)) if result.figures.get("hull_volume_l") else ()
        right, forward, up = (phrase(f"workspace.report.{axis}") for axis in "xyz")
        return [PathChart(phrase("workspace.report.title"), (right, forward, up), paths, points, hull)]


def reach_name_phrase(protocol: Protocol, place: int, reach: Reach, rounds: bool) -> Phrase:
    if reach.number not in protocol.numbers or reach.number is None:
        return phrase("workspace.result.unnamed", number=place)
    key = f"workspace.result.{'in_round' if rounds else 'named'}"
    return phrase(key, number=reach.number, name=_target(protocol, reach.number), round=reach.round)


def reach_length_phrase(reach: Reach) -> Phrase:
    if reach.left_out:
        return phrase("workspace.result.left_out")
    if reach.zero:
        return phrase("workspace.centimetres", cm=0)
    key = f"workspace.result.{'length' if reach.ok else 'doubtful'}"
    return phrase(key, cm=100 * reach.distance_m, doubt_cm=max(100 * reach.uncertainty_m, 1))


def _target(protocol: Protocol, number: int) -> Phrase:
    return phrase(f"workspace.target.{protocol.target(number).name}")


def _in_cm(point_m: Point) -> Position:
    right, forward, up = (round(100 * part_m, 1) for part_m in point_m)
    return right, forward, up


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
