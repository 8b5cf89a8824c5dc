"""`stepreach workspace`: the reaches in each recording, and the volume that they span."""

import argparse
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from stepreach.engine.analysing import Analysed
from stepreach.engine.messages import StepreachError, UnreadableError
from stepreach.engine.options import SIDE
from stepreach.engine.result import Measurement
from stepreach.engine.workspace.declaration import WORKSPACE
from stepreach.engine.workspace.from_recording import CALIBRATION
from stepreach.engine.workspace.measure import Reach
from stepreach.engine.workspace.protocol import NINE_REACHES
from stepreach.engine.workspace.tracking.calibration import calibrate
from stepreach.engine.workspace.tracking.device import Calibration
from stepreach.storage.readers import read_recording
from stepreach.storage.wording import figure_label, figure_text, say
from stepreach.views.terminal.files import batch
from stepreach.views.terminal.files.option_flags import add_option_flag


def add_arguments(parser: argparse.ArgumentParser) -> None:
    batch.add_file_arguments(parser)
    add_option_flag(parser, CALIBRATION, say("workspace.terminal.calibration"))
    add_option_flag(parser, SIDE, say("workspace.terminal.side"))


def run(arguments: argparse.Namespace) -> int:
    calibration, failure = None, None
    try:
        calibration = _calibration(arguments.calibration) if arguments.calibration else None
    except StepreachError as error:
        failure = say(error.message)

    def options(_: ExitStack) -> dict[str, object]:
        if failure:  # every file is still owed its line
            raise UnreadableError("workspace.error.bad_calibration", file=str(arguments.calibration), cause=failure)
        return {CALIBRATION.name: calibration, SIDE.name: arguments.side}

    return batch.measure_files(arguments, WORKSPACE.kind, _answer, options)


def _answer(analysed: Analysed) -> batch.Answer:
    found = analysed.measurement
    return batch.Answer(json_fields(found), _lines(found), found.warnings)


def _calibration(path: Path) -> Calibration:
    return calibrate(read_recording(path).samples)


def json_fields(found: Measurement) -> dict[str, Any]:
    return {
        "reaches": [_reach_fields(reach) for reach in found.details.reaches],
        "volume_l": found.figures["volume_l"],
        "areas_m2": {plane.name: found.figures[f"area_{plane.name}_m2"] for plane in NINE_REACHES.planes},
        "hull_volume_l": found.figures["hull_volume_l"],
        "calibrated": found.details.calibrated,
    }


def _reach_fields(reach: Reach) -> dict[str, Any]:
    names = ("number", "start_s", "end_s", "distance_m", "point_m", "uncertainty_m", "ok", "fault", "unclear", "path_m")
    return {name: getattr(reach, name) for name in names}


def _lines(found: Measurement) -> list[str]:
    lines = [f"{figure_label(row.key)}: {figure_text(row, found.figures[row.key])}" for row in WORKSPACE.figures]
    for place, reach in enumerate(found.details.reaches, 1):
        name = say(f"workspace.target.{NINE_REACHES.target(reach.number).name}") if reach.number else ""
        length = say("workspace.length", cm=100 * reach.distance_m, doubt_cm=100 * reach.uncertainty_m)
        fault = say(f"workspace.fault.{reach.trouble}") if reach.trouble else ""
        lines.append(f"{reach.number or place:>2} {name:<12} {length}  {fault}".rstrip())
    return lines
