"""How a wrist's recording is analysed, a block at a time, and what may be chosen."""

from dataclasses import replace

from stepreach.engine.analysing import Analysed, RecordingAnalysis
from stepreach.engine.arm_use.limb import AXES
from stepreach.engine.arm_use.measure import DEFAULT_GOAL_MIN
from stepreach.engine.arm_use.movements.dynamics import SEGMENT_RANGE_M, WEIGHT_RANGE_KG, Arm
from stepreach.engine.arm_use.recordings import follow_recordings
from stepreach.engine.arm_use.summary import period_of, totals, warnings_of
from stepreach.engine.options import HEIGHT, SIDE, ARecording, Between, OneOf, Option
from stepreach.engine.recorded import RecordedMotion

_OPTIONS = (
    Option("upper_arm", ARecording()),
    Option("other_wrist", ARecording()),
    SIDE,
    Option("forearm_axis", OneOf(AXES), default="x"),
    Option("other_forearm_axis", OneOf(AXES)),
    HEIGHT,
    Option("weight_kg", Between(*WEIGHT_RANGE_KG)),
    Option("upper_arm_m", Between(*SEGMENT_RANGE_M)),
    Option("forearm_m", Between(*SEGMENT_RANGE_M)),
    Option("goal_min", Between(0, 24 * 60), DEFAULT_GOAL_MIN),
)


def _find(
    wrist: RecordedMotion,
    *,
    upper_arm: RecordedMotion | None,
    other_wrist: RecordedMotion | None,
    forearm_axis: str,
    other_forearm_axis: str | None,
    height_m: float | None,
    weight_kg: float | None,
    upper_arm_m: float | None,
    forearm_m: float | None,
    goal_min: float,
) -> Analysed:
    """The whole is measured as one period, and what is stored is its days.

    Its workings are the log, and whether a clock told the days.
    """
    arm = Arm.scaled(height_m, weight_kg, upper_arm_m, forearm_m)
    followed = follow_recordings(wrist, forearm_axis, arm, upper_arm, other_wrist, other_forearm_axis)
    log, other, days = followed.log, followed.other, followed.days(goal_min)
    warnings = (*followed.warnings, *warnings_of(log, totals(log, other), log.extent, other))
    return Analysed(
        replace(period_of(log, goal_min, other), warnings=warnings),
        to_store=tuple(day.measurement for day in days),
        starts=tuple(day.started_at for day in days),
        workings=(log, wrist.started_at is not None),
    )


ANALYSIS = RecordingAnalysis(_find, _OPTIONS, "arm_use.warning.not_worn", in_blocks=True)
