"""Each sensor's calibration, which a reach test uses whether it is done live or opened from a file."""

from dataclasses import dataclass, field

from stepreach.engine.workspace.tracking.device import Calibration
from stepreach.storage.vault import Setting


@dataclass(frozen=True)
class Calibrations:
    by_sensor: dict[str, Calibration] = field(default_factory=dict)


# A backup may be restored to another phone, whose faults are its own.
CALIBRATIONS = Setting("reach_calibrations", Calibrations, device_only=True)
