"""A clinic of made-up records as the first release stored them, and a device paired with it. Never remake the files."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from stepreach.sync.clinic.http.api import create_app
from stepreach.sync.clinic.service import Clinic
from tests.sync.world import PASSWORD, START

FILES = Path(__file__).with_name("format_1")


@pytest.fixture
def clinic(tmp_path):
    copy = shutil.copy(FILES / "clinic.sqlite", tmp_path / "old.db")
    with closing(Clinic.open(f"sqlite:///{copy}", FILES / "test-only.key", clock=lambda: START)) as opened:
        yield opened


def test_everything_in_it_still_reads(clinic):
    who = clinic.sign_ins.sign_in("Test clinician", PASSWORD, "")
    (row,) = clinic.patients.caseload(who)
    assert (row.patient.details.name, row.patient.details.side) == ("Test patient", "left")
    assert [alert.kind for alert in row.standing.alerts] == ["pain"]  # the fall was acknowledged
    patient_file = clinic.reading.patient_file(who, row.patient.id)
    assert (patient_file.damaged, len(patient_file.falls), [result.id for result in patient_file.withdrawn]) == (
        0,
        1,
        ["withdrawn"],
    )
    assert patient_file.plans[0].prescription.items[0].threshold == 0.85
    assert (patient_file.messages[0].text, patient_file.appointments[0].place) == ("Well done", "Room 2")
    result = clinic.reading.result(who, row.patient.id, "kept")
    assert (result.figures, result.note, result.series[0].values) == ({"symmetry": 0.82}, "Sore knee", (None, 0.82))
    assert clinic.reading.shared_files(who, row.patient.id, "kept")[0].content == b"not really a photo"
    assert clinic.templates.all(who)[0].name == "Usual"
    assert clinic.devices.of_patient(who, row.patient.id)[0].name == "Android"
    assert clinic.staff.audit_log(who)[-1].action == "add_clinician"


def test_its_devices_token_cursor_and_signed_plan_still_hold(clinic, server, tmp_path):
    device = json.loads((FILES / "device.json").read_text())
    with closing(sqlite3.connect(tmp_path / "old.db")) as behind, behind:
        behind.execute("DELETE FROM records WHERE type = 'plan'")
    server.app = create_app(clinic)
    headers = {"Authorization": f"Bearer {device['token']}"}
    reply = server.http.post("/api/v1/sync", json=device["push"], headers=headers).json()
    assert (reply["start_over"], reply["refused"], reply["records"]) == (False, [], [])


def test_once_migrated_it_has_the_tables_of_a_new_clinic(clinic, tmp_path):
    """Fails where the tables are changed without a migration."""

    def layout(file):
        with closing(sqlite3.connect(file)) as db:
            columns = 'SELECT t.name, c.name, c.type, c."notnull", c.pk'
            return set(db.execute(f"{columns} FROM sqlite_master t LEFT JOIN pragma_table_info(t.name) c"))

    Clinic.open(f"sqlite:///{tmp_path}/new.db").close()
    assert layout(tmp_path / "old.db") == layout(tmp_path / "new.db")
