"""A large clinic of simulated patients, each with 100 days of walks."""

import random
from dataclasses import replace
from datetime import timedelta

from stepreach.engine.care.ledger import Ledger
from stepreach.engine.care.plans import PlanItem, Prescription
from stepreach.engine.care.status import status_of
from stepreach.engine.gait.analysis import analyse
from stepreach.engine.gait.simulate import walker
from stepreach.engine.result import Occasion, Origin, Result, new_id
from stepreach.storage.codec import to_plain
from stepreach.storage.records import Record
from stepreach.sync.clinic.accounts.register import sealed_details
from stepreach.sync.clinic.callers import OPERATOR, DeviceToken
from stepreach.sync.clinic.database import tables
from stepreach.sync.clinic.database.store import Transaction
from stepreach.sync.clinic.people import PatientDetails
from stepreach.sync.clinic.records.patient_records import PatientRecords, seal
from stepreach.sync.clinic.service import Clinic

RESULTS_EACH = 100
NAME = "Simulated patient"
_PATIENTS_A_TRANSACTION = 200


def walk_summary(clinic: Clinic) -> Result:
    """A two-minute walk as the app measures it, graph and all. A real clinic would refuse it as simulated."""
    measurement = analyse(walker.walk(120, 0.66, 0.55), height_m=1.7).measurement
    return Result.of(measurement, Occasion(clinic.now(), Origin.SENSOR))


def history(walk: Result, rng: random.Random) -> list[Result]:
    return [
        replace(
            walk,
            id=new_id(),
            started_at=walk.started_at - timedelta(days=days_ago),
            figures=walk.figures | {"symmetry": rng.gauss(0.85, 0.02)},
        )
        for days_ago in reversed(range(RESULTS_EACH))
    ]


def record_of(result: Result) -> Record:
    return Record(result.id, "summary", 1, "phone", False, to_plain(result))


def enrol(clinic: Clinic, clinician_id: str, number: int) -> tuple[str, DeviceToken]:
    patient_id = clinic.patients.add(OPERATOR, PatientDetails(f"{NAME} {number}", "Stroke"), [clinician_id]).id
    clinic.care.send_plan(OPERATOR, patient_id, Prescription((PlanItem("walk"),)))
    code = clinic.devices.new_code(OPERATOR, patient_id).code
    return patient_id, DeviceToken(clinic.devices.pair(code, "Phone", "127.0.0.1").token)


def add_other_patients(clinic: Clinic, count: int, clinician_id: str, results: list[Result]) -> None:
    """Those whom the measured clinician doesn't see, written straight into the tables to save minutes.

    They give the tables and indexes their full length. Nothing reads them, so they share one patient's sealed bytes,
    and their results have no graphs, which would take gigabytes.
    """
    store, today = clinic._store, clinic.now().date()
    ledger = Ledger().after({result.id: result for result in results}, today, dict)
    with store.transaction() as tx:
        batch = [seal(tx.key, "", record_of(result.brief())) for result in results]
        status = {"ledger": tx.key.seal(ledger, "a/b"), "status": tx.key.seal(status_of(ledger, today), "a/b")}
    for start in range(0, count, _PATIENTS_A_TRANSACTION):
        with store.transaction() as tx:
            for _ in range(min(_PATIENTS_A_TRANSACTION, count - start)):
                PatientRecords(tx, _add_rows(tx, clinician_id, status)).put(batch)


def _add_rows(tx: Transaction, clinician_id: str, status: dict[str, bytes]) -> str:
    patient_id = new_id()
    details = sealed_details(tx, patient_id, PatientDetails(NAME))
    row = {"id": patient_id, "added_at": tx.now_s, "discharged": False, "mark": 0, "details": details}
    tx.db.execute(tables.patients.insert(), row)
    tx.db.execute(tables.statuses.insert(), {"patient_id": patient_id, **status})
    tx.db.execute(tables.assignments.insert(), {"patient_id": patient_id, "clinician_id": clinician_id})
    return patient_id
