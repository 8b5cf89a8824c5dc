"""The figures of arm use: all that were measured, and those of them that may be judged."""

from stepreach.engine.arm_use.measure import ENOUGH_WORN_S, ArmUseDetails
from stepreach.engine.figures import Values

_HOUR_S = 3600.0
_TRUE_OF_ANY_LENGTH = ("use_of_worn_percent", "worn_h")
_OF_BOTH_ARMS = ("use_ratio_percent", "both_arms_min")


def stored_figures(details: ArmUseDetails) -> dict[str, float | None]:
    """A part day stores none that is judged, so that no release, however old, can take it for a bad day."""
    figures = _measured(details)
    if details.too_few_hours:
        return {key: value if key in _TRUE_OF_ANY_LENGTH else None for key, value in figures.items()}
    if details.both_arms and not (details.whole_day and details.both_arms.worn_s >= ENOUGH_WORN_S):
        figures |= dict.fromkeys(_OF_BOTH_ARMS)
    return figures


def unjudged_figures(figures: Values, details: ArmUseDetails | None) -> Values:
    """What was measured though not stored as a figure. Without the details, that is the minutes of use alone."""
    if details is not None:
        return _measured(details)
    share, worn_h = figures.get("use_of_worn_percent"), figures.get("worn_h")
    return {"use_min": share / 100 * worn_h * 60} if is_part_day(figures) and share is not None and worn_h else {}


def is_part_day(figures: Values) -> bool:
    """It needs no details, so it serves for a brief result too."""
    worn_h = figures.get("worn_h")
    return "use_min" in figures and worn_h is not None and worn_h < ENOUGH_WORN_S / _HOUR_S


def _measured(details: ArmUseDetails) -> dict[str, float | None]:
    figures: dict[str, float | None] = {
        "use_min" if details.whole_day else "period_use_min": details.use_s / 60,
        "use_of_worn_percent": 100 * details.use_s / details.worn_s if details.worn_s else None,
        "arm_movements": details.movements,
        "tremor_min": None if details.tremor_s is None else details.tremor_s / 60,
    }
    if both := details.both_arms:
        figures["use_ratio_percent"] = None if both.ratio is None else 100 * both.ratio
        figures["both_arms_min"] = both.both_s / 60
    for name, joint in (("elbow", details.elbow), ("shoulder", details.shoulder)):
        if joint:
            values = {"movements": joint.movements, "travel_m": joint.travel_m, "effort_n_m": joint.effort_n_m}
            figures |= {f"{name}_{key}": value for key, value in values.items()}
    return (figures if details.worn_s else dict.fromkeys(figures)) | {"worn_h": details.worn_s / _HOUR_S}
