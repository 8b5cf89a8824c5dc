"""What the reach test remembers from one time to the next."""

from dataclasses import dataclass

from stepreach.engine.result import Side
from stepreach.engine.workspace.seating import USUAL_MARK_CM
from stepreach.engine.workspace.tracking.device import Calibration
from stepreach.storage.vault import Setting
from stepreach.views.measures.workspace.screens.calibrations import CALIBRATIONS, Calibrations
from stepreach.views.patient.state import PatientApp


@dataclass(frozen=True)
class SetUp:
    side: Side | None = None
    mark_cm: float = USUAL_MARK_CM  # from the table's edge
    place: str = ""  # which chair and table, in the patient's words
    two_rounds: bool = False
    instructed: bool = False


SET_UP = Setting("reach_set_up", SetUp)


def sensor_name(app: PatientApp) -> str:
    """Of the sensor that a test would use now. Another device is known only by the app that it streams from."""
    return "own" if app.source is None else f"remote {app.source.kind}"


def stored_calibration(app: PatientApp) -> Calibration | None:
    calibration = app.vault.settings.load(CALIBRATIONS).by_sensor.get(sensor_name(app))
    return calibration if calibration and calibration.usable else None


def store_calibration(app: PatientApp, calibration: Calibration) -> None:
    others = app.vault.settings.load(CALIBRATIONS).by_sensor
    app.vault.settings.save(CALIBRATIONS, Calibrations({**others, sensor_name(app): calibration}))
