"""`stepreach arm-use`: how much an arm was used, from a sensor on its wrist."""

import argparse
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from stepreach.engine.analysing import Analysed
from stepreach.engine.arm_use.days.diary import is_of_the_day
from stepreach.engine.arm_use.declaration import ARM_USE
from stepreach.engine.arm_use.from_recording import ANALYSIS
from stepreach.engine.arm_use.measure import ArmUseDetails, JointActivity
from stepreach.engine.arm_use.recordings import second_file_error
from stepreach.engine.arm_use.summary import Day
from stepreach.engine.messages import StepreachError, UnreadableError
from stepreach.engine.result import Result
from stepreach.storage.readers import open_recording
from stepreach.storage.wording import date_text, duration_text, say
from stepreach.views.measures.arm_use.wording import both_arms_sentences, joint_sentences, use_sentence
from stepreach.views.terminal.files import batch
from stepreach.views.terminal.files.hint_flags import hints_of
from stepreach.views.terminal.files.option_flags import add_option_flag, flag_of, flagged_values

# The options that have a flag, and what stands for each one's value in the help.
_FLAGGED = {
    "upper_arm": None,
    "other_wrist": None,
    "side": None,
    "forearm_axis": "AXIS",
    "other_forearm_axis": "AXIS",
    "height_m": "H",
    "weight_kg": "W",
    "upper_arm_m": "L",
    "forearm_m": "L",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    batch.add_file_arguments(parser)
    for option in ANALYSIS.options:
        if option.name in _FLAGGED:
            add_option_flag(parser, option, say(f"arm_use.flag.{flag_of(option)}"), _FLAGGED[option.name])


def run(arguments: argparse.Namespace) -> int:
    if (arguments.upper_arm or arguments.other_wrist) and (
        len(arguments.files) > 1 or Path(arguments.files[0]).is_dir()
    ):
        raise StepreachError("arm_use.error.one_file")
    return batch.measure_files(arguments, ARM_USE.kind, _answer, partial(_options, arguments))


def _options(arguments: argparse.Namespace, files: ExitStack) -> dict[str, Any]:
    options = flagged_values(arguments, ARM_USE.kind)
    for sensor in ("upper_arm", "other_wrist"):
        try:
            if options[sensor]:
                options[sensor] = files.enter_context(open_recording(options[sensor], hints_of(arguments)))
        except UnreadableError as error:
            raise second_file_error(sensor, error) from error
    return options


def _answer(analysed: Analysed) -> batch.Answer:
    (log, has_clock), details = analysed.workings, analysed.measurement.details
    days = list(map(Day, analysed.starts, analysed.to_store))
    fields = {"use": [[round(start_s, 2), round(end_s, 2)] for start_s, end_s in log.use], **_fields(details)}
    lines = _lines(details)
    if has_clock:
        fields["days"] = [_day_fields(day) for day in days]
        lines += [_day_line(day) for day in days if len(days) > 1]
    return batch.Answer(fields, lines, analysed.measurement.warnings, _saved_lines)


def _saved_lines(saved: Result) -> list[str]:
    """The day may hold other files' hours too."""
    if not (saved.details and saved.details.whole_day):
        return []
    sentences = [use_sentence(saved.details)]
    sentences += both_arms_sentences(saved.details.both_arms) if saved.details.both_arms else []
    sentences += [say(warning) for warning in saved.warnings if is_of_the_day(warning)]
    return [say("arm_use.day_so_far", sentence=" ".join(sentences))]


def _fields(details: ArmUseDetails) -> dict[str, Any]:
    elbow, shoulder, both = details.elbow, details.shoulder, details.both_arms
    activity = None
    if elbow and shoulder and elbow.travel_m is not None:
        activity = {"elbow": _joint_fields(elbow), "shoulder": _joint_fields(shoulder)}
    return {
        "use_s": _rounded(details.use_s),
        "movements": details.movements,
        "elbow_movements": elbow.movements if elbow else None,
        "shoulder_movements": shoulder.movements if shoulder else None,
        "activity": activity,
        "worn_s": _rounded(details.worn_s),
        "tremor_s": _rounded(details.tremor_s),
        "use_ratio": _rounded(both.ratio) if both else None,
        "both_s": _rounded(both.both_s) if both else None,
    }


def _joint_fields(joint: JointActivity) -> dict[str, float | None]:
    return {
        "travel_m": _rounded(joint.travel_m),
        "effort_n_m": _rounded(joint.effort_n_m),
        "travel_per_movement_m": _rounded(joint.each(joint.travel_m)),
        "effort_per_movement_n_m": _rounded(joint.each(joint.effort_n_m)),
    }


def _day_fields(day: Day) -> dict[str, Any]:
    details = day.measurement.details
    return {"date": day.started_at.date().isoformat(), **_fields(details), "too_few_hours": details.too_few_hours}


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 3)


def _lines(details: ArmUseDetails) -> list[str]:
    lines = [
        use_sentence(details),
        say("arm_use.movements", count=details.movements),
    ]
    for name, joint in (("elbow", details.elbow), ("shoulder", details.shoulder)):
        if joint:
            lines.append(
                say("arm_use.labelled", label=say(f"arm_use.joint.{name}"), value=" ".join(joint_sentences(joint)))
            )
    if details.both_arms:
        lines += both_arms_sentences(details.both_arms)
    if details.tremor_s:
        lines.append(say("arm_use.tremor", time=duration_text(details.tremor_s)))
    return lines


def _day_line(day: Day) -> str:
    details = day.measurement.details
    used = use_sentence(details)
    line = say("arm_use.labelled", label=date_text(day.started_at.date()), value=used)
    return f"{line} {say('arm_use.too_few_hours')}" if details.too_few_hours else line
