"""Drafts in the clinician's browser."""

import pytest

from stepreach.sync.clinic.callers import OPERATOR
from tests.browser.running_clinic import CLINICIAN, PASSWORD, clinic, signed_in  # noqa: F401

TEXT = "Please rest until Friday, and then walk again."


@pytest.mark.long
def test_what_is_typed_key_by_key_outlasts_a_sign_out(clinic):  # noqa: F811
    patient_id, service = clinic.add_patient(), clinic.service
    desk = clinic.sign_in()
    desk.go(f"/patient/{patient_id}/messages")
    desk.fill("Write a message", TEXT[:6])
    desk.page.keyboard.type(TEXT[6:], delay=60)
    who = service.sign_ins.sign_in(CLINICIAN, PASSWORD, "127.0.0.1")
    desk.until(lambda: service.drafts.of(who, patient_id) == {"messages": {"text": TEXT}}, "the draft to be kept")
    service.staff.set_password(OPERATOR, clinic.clinician.id, PASSWORD)
    desk.sees("You are signed out")

    signed_in(desk, clinic.address, CLINICIAN, PASSWORD)
    desk.tap("Test patient")
    desk.tap("Continue")
    desk.sees("This is the draft that you left")
    assert desk.faults() == []
    desk.tap("Send")
    desk.sees(TEXT)
    desk.sees("no device is paired")
