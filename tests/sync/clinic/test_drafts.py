import pytest

from stepreach.sync.clinic.errors import ForbiddenError
from stepreach.sync.clinic.people import PatientDetails


def test_a_draft_is_sealed_for_one_clinician_and_patient_and_goes_with_the_patient(world):
    clinic, drafts = world.clinic, world.clinic.drafts
    other = clinic.patients.add(world.who, PatientDetails("Another")).id
    clinic.staff.assign(world.admin, world.patient, world.id_of("Administrator"))
    drafts.keep(world.who, world.patient, "messages", "zebrafinch")
    assert drafts.of(world.sign_in(), world.patient) == {"messages": "zebrafinch"}
    assert drafts.of(world.admin, world.patient) == drafts.of(world.who, other) == drafts.of(world.who, None) == {}
    assert [row.drafted for row in clinic.patients.caseload(world.who)] == [False, True]
    assert [row.drafted for row in clinic.patients.caseload(world.admin)] == [False]

    ((sealed,),) = world.sql("SELECT sealed FROM drafts")
    assert b"zebrafinch" not in bytes(sealed)
    drafts.keep(world.admin, world.patient, "messages", "Mine")
    world.sql("UPDATE drafts SET sealed = :sealed", sealed=sealed)
    assert drafts.of(world.admin, world.patient) == {}

    clinic.staff.assign(world.admin, world.patient, world.id_of("Physio"), False)
    with pytest.raises(ForbiddenError):
        drafts.of(world.who, world.patient)
    clinic.patients.erase(world.admin, world.patient)
    assert world.sql("SELECT * FROM drafts") == []


def test_typing_puts_off_the_idle_timeout_and_each_form_is_discarded_alone(world):
    drafts = world.clinic.drafts
    for form in ("add-patient", "admin"):
        world.wait(minutes=10)
        drafts.keep(world.who, None, form, {"name": "A"})
    drafts.keep(world.who, None, "admin", None)
    assert list(drafts.of(world.who, None)) == ["add-patient"]
    drafts.keep(world.who, None, "add-patient", None)
    assert world.sql("SELECT * FROM drafts") == []
