"""`stepreach gait`: the figures of recorded walks."""

import argparse
from typing import Any

from stepreach.engine.care.profile import HEIGHT_RANGE_M
from stepreach.engine.gait import Analysis, analyse
from stepreach.engine.gait.declaration import WALK
from stepreach.engine.gait.settings import DEFAULT_THRESHOLD
from stepreach.engine.result import Conditions, Side
from stepreach.storage.readers import Recording
from stepreach.storage.wording import figure_label, figure_text, say
from stepreach.views.terminal.files.batch import Answer, add_file_arguments, answer_files, number_between
from stepreach.views.terminal.progress import progress_bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument(
        "--threshold", type=number_between(0.1, 1), default=DEFAULT_THRESHOLD, help=say("gait.terminal.threshold")
    )
    parser.add_argument("--height-m", type=number_between(*HEIGHT_RANGE_M), help=say("gait.terminal.height"))
    parser.add_argument("--pocket", type=Side, choices=list(Side), help=say("gait.terminal.pocket"))
    parser.add_argument("--no-live", action="store_true", help=say("gait.terminal.no_live"))


def run(arguments: argparse.Namespace) -> int:
    return answer_files(arguments, lambda recording: _answer(recording, arguments), usual_device="phone")


def _answer(recording: Recording, arguments: argparse.Namespace) -> Answer:
    profile = arguments.profile
    with progress_bar(say("gait.terminal.measuring")) as on_progress:
        analysis = analyse(
            recording.samples,
            height_m=arguments.height_m or profile.height_m,
            weaker_side=profile.weaker_side,
            threshold=arguments.threshold,
            live=arguments.save or not arguments.no_live,  # a stored result needs its graph
            on_progress=on_progress,
            pocket=arguments.pocket,
            signs_known=recording.signs_known,
        )
    fields = _fields(analysis, live=not arguments.no_live)
    lines = [] if arguments.json else _lines(analysis)  # the locale's numbers are slow to load
    conditions = Conditions(aid=profile.aid, brace=profile.brace)
    warnings = (*analysis.warnings, *WALK.why_withheld(analysis.figures))
    return Answer(fields, lines, warnings, (analysis.measurement,) if analysis.steps else (), conditions)


def _fields(analysis: Analysis, *, live: bool) -> dict[str, Any]:
    fields: dict[str, Any] = {
        **analysis.figures,
        "longer_step": analysis.longer_step,
        "slower_side_changed": analysis.measurement.details.slower_side_changed,
        "steps": [{"t_s": round(step.time_s, 3), "side": step.side} for step in analysis.steps],
        "bouts": [[round(start_s, 2), round(end_s, 2)] for start_s, end_s in analysis.bouts],
        "freezes": [[round(start_s, 2), round(end_s, 2)] for start_s, end_s in analysis.freezes],
    }
    if live:
        fields["live"] = [
            {"t_s": moment.time_s, "symmetry": moment.symmetry and round(moment.symmetry, 3), "cue": moment.cue}
            for moment in analysis.live
        ]
    return fields


def _lines(analysis: Analysis) -> list[str]:
    lines = [
        say("gait.terminal.figure", label=figure_label(figure.key), value=figure_text(figure, value))
        for figure in WALK.figures
        if (value := figure.told(analysis.figures)) is not None or figure is WALK.headline
    ]
    if analysis.longer_step and WALK.headline.told(analysis.figures) is not None:
        lines.insert(1, say(f"gait.longer.{analysis.longer_step}"))
    return lines
