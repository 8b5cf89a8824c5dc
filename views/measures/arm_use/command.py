"""`stepreach arm-use`: how much an arm was used, from a sensor on its wrist."""

import argparse
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from stepreach.engine.arm_use.days.diary import is_of_the_day
from stepreach.engine.arm_use.limb import AXES
from stepreach.engine.arm_use.measure import ArmUseDetails, JointActivity
from stepreach.engine.arm_use.movements.dynamics import SEGMENT_RANGE_M, WEIGHT_RANGE_KG, Arm
from stepreach.engine.arm_use.recordings import follow_recordings, second_file_error
from stepreach.engine.arm_use.summary import Day, totals, warnings_of
from stepreach.engine.care.profile import HEIGHT_RANGE_M
from stepreach.engine.messages import StepreachError, UnreadableError
from stepreach.engine.result import Conditions, Result, Side
from stepreach.storage.readers import OpenRecording, open_recording
from stepreach.storage.wording import date_text, duration_text, say
from stepreach.views.measures.arm_use.wording import both_arms_sentences, joint_sentences, use_sentence
from stepreach.views.terminal.files import batch


def add_arguments(parser: argparse.ArgumentParser) -> None:
    def add(flag: str, **options: Any) -> None:
        parser.add_argument(f"--{flag}", help=say(f"arm_use.flag.{flag}"), **options)

    batch.add_file_arguments(parser)
    add("upper-arm", type=Path, metavar="FILE")
    add("other-wrist", type=Path, metavar="FILE")
    add("side", choices=[side.value for side in Side])
    add("forearm-axis", choices=AXES, default="x", metavar="AXIS")
    add("other-forearm-axis", choices=AXES, metavar="AXIS")
    add("height-m", type=batch.number_between(*HEIGHT_RANGE_M), metavar="H")
    add("weight-kg", type=batch.number_between(*WEIGHT_RANGE_KG), metavar="W")
    add("upper-arm-m", type=batch.number_between(*SEGMENT_RANGE_M), metavar="L")
    add("forearm-m", type=batch.number_between(*SEGMENT_RANGE_M), metavar="L")


def run(arguments: argparse.Namespace) -> int:
    if (arguments.upper_arm or arguments.other_wrist) and (
        len(arguments.files) > 1 or Path(arguments.files[0]).is_dir()
    ):
        raise StepreachError("arm_use.error.one_file")
    return batch.answer_in_blocks(arguments, lambda wrist: _answer(wrist, arguments))


def _answer(wrist: OpenRecording, arguments: argparse.Namespace) -> batch.Answer:
    arm = Arm.scaled(arguments.height_m, arguments.weight_kg, arguments.upper_arm_m, arguments.forearm_m)
    with ExitStack() as stack:
        upper_arm, other_wrist = (_second(stack, arguments, sensor) for sensor in ("upper_arm", "other_wrist"))
        followed = follow_recordings(
            wrist, arguments.forearm_axis, arm, upper_arm, other_wrist, arguments.other_forearm_axis
        )
    log, days = followed.log, followed.days()
    details = totals(log, followed.other)
    fields = {"use": [[round(start_s, 2), round(end_s, 2)] for start_s, end_s in log.use], **_fields(details)}
    lines = _lines(details)
    if wrist.started_at:
        fields["days"] = [_day_fields(day) for day in days]
        lines += [_day_line(day) for day in days if len(days) > 1]
    return batch.Answer(
        fields,
        lines,
        warnings=(*followed.warnings, *warnings_of(log, details, log.extent, followed.other)),
        to_save=tuple(day.measurement for day in days),
        conditions=Conditions(side=Side(arguments.side) if arguments.side else arguments.profile.weaker_side),
        starts=tuple(day.started_at for day in days),
        correcting=("side",) if arguments.side else (),
        about_saved=_saved_lines,
    )


def _saved_lines(saved: Result) -> list[str]:
    """The day may hold other files' hours too."""
    if not (saved.details and saved.details.whole_day):
        return []
    sentences = [use_sentence(saved.details)]
    sentences += both_arms_sentences(saved.details.both_arms) if saved.details.both_arms else []
    sentences += [say(warning) for warning in saved.warnings if is_of_the_day(warning)]
    return [say("arm_use.day_so_far", sentence=" ".join(sentences))]


def _second(stack: ExitStack, arguments: argparse.Namespace, sensor: str) -> OpenRecording | None:
    path = getattr(arguments, sensor)
    try:
        return stack.enter_context(open_recording(path, batch.hints_of(arguments))) if path else None
    except UnreadableError as error:
        raise second_file_error(sensor, error) from error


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
