"""A clinic served by `stepreach clinic serve`. Import the `clinic` fixture from here."""

import subprocess
import time

import httpx
import pytest

from stepreach.sync.client.syncing import ClinicClient
from stepreach.sync.clinic.callers import OPERATOR
from stepreach.sync.clinic.people import PatientDetails
from stepreach.sync.clinic.service import Clinic
from tests.browser.driver import DESKTOP, STEPREACH
from tests.loopback import free_port

CLINICIAN, PASSWORD = "Test physio", "a password for tests"


class RunningClinic:
    def __init__(self, service, address, new_tab):
        self.service, self.address, self._new_tab = service, address, new_tab
        self.clinician = service.staff.add(OPERATOR, CLINICIAN, PASSWORD, admin=True)

    def add_patient(self, name="Test patient", **details):
        return self.service.patients.add(OPERATOR, PatientDetails(name, **details), [self.clinician.id]).id

    def pair(self, vault, patient_id=None):
        """Pairs the vault, with a new patient unless one is given, and syncs. Gives the patient's id."""
        patient_id = patient_id or self.add_patient()
        ClinicClient(vault).pair(self.address, self.service.devices.new_code(OPERATOR, patient_id).code)
        self.sync(vault)
        return patient_id

    def sync(self, vault):
        """An open app syncs its own writes at once, but looks for the clinic's only now and then."""
        ClinicClient(vault).sync()

    def sign_in(self, name=CLINICIAN, password=PASSWORD, size=DESKTOP, **options):
        """A tab on the caseload."""
        return signed_in(self._new_tab(size, **options), self.address, name, password)


def signed_in(tab, address, name, password):
    tab.page.goto(address)
    tab.page.get_by_label("Name").fill(name)
    tab.page.get_by_label("Password").fill(password)
    tab.page.get_by_role("button", name="Sign in").click()
    tab.wake()
    tab.sees("Caseload")
    return tab


def _answers(address):
    try:
        return httpx.get(f"{address}/health", timeout=60).is_success
    except httpx.TransportError:
        return False


@pytest.fixture
def clinic(tmp_path, new_tab):
    """The test fails if the server logs a traceback."""
    port, service, log_path = free_port(), Clinic.open(), tmp_path / "clinic.log"
    command = [STEPREACH, "clinic", "serve", "--port", str(port)]
    with log_path.open("w") as log, subprocess.Popen(command, stdout=log, stderr=log) as server:
        try:
            running = RunningClinic(service, f"http://127.0.0.1:{port}", new_tab)
            while not _answers(running.address):
                assert server.poll() is None, log_path.read_text()
                time.sleep(0.1)  # between two tries
            yield running
        finally:
            server.kill()
            service.close()
    assert "Traceback" not in log_path.read_text(), log_path.read_text()
