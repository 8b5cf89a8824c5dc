from concurrent.futures import ThreadPoolExecutor

import pytest

from stepreach.storage.wording import has_wording, say
from stepreach.sync.clinic.accounts.audit import Action
from stepreach.sync.clinic.errors import ClinicError, ForbiddenError, SignedOutError, TooOftenError
from tests.sync.world import PASSWORD, record_of, walk


def refusal(job, *arguments):
    with pytest.raises(ClinicError) as caught:
        job(*arguments)
    return caught.value.message.key


def test_five_wrong_passwords_lock_a_name_for_a_while_even_when_tried_at_once(world):
    with ThreadPoolExecutor(8) as pool:
        keys = list(pool.map(lambda n: refusal(world.sign_in, "physio ", "wrong", f"192.0.2.{n}"), range(8)))
    assert sorted(keys) == ["service.too_often.name"] * 3 + ["service.wrong_password"] * 5
    with pytest.raises(TooOftenError) as locked:
        world.sign_in()
    assert "15 min" in say(locked.value.message)
    assert refusal(world.sign_in, "Nobody\0", PASSWORD) == "service.wrong_password"
    world.wait(minutes=15)
    assert world.clinic.sign_ins.clinician(world.sign_in("PHYSIO")).name == "Physio"


def test_one_network_cannot_work_through_many_names(world):
    keys = [refusal(world.sign_in, f"Name {n}", "wrong", f"2001:db8::{n}") for n in range(51)]
    assert keys == ["service.wrong_password"] * 50 + ["service.too_often.address"]
    assert world.sign_in(address="2001:db8:1::1")


def test_activity_keeps_a_sign_in_alive_for_a_shift_and_polling_does_not(world):
    clinic, idle = world.clinic, world.sign_in()
    world.wait(minutes=14)
    clinic.patients.change_mark(idle)
    clinic.patients.caseload(idle.passive())
    clinic.patients.caseload(world.who)
    world.wait(minutes=2)
    with pytest.raises(SignedOutError):
        clinic.patients.caseload(idle)
    for _ in range(51):
        clinic.sign_ins.clinician(world.who)
        world.wait(minutes=14)
    with pytest.raises(SignedOutError):
        clinic.sign_ins.clinician(world.who)


def test_a_new_password_ends_other_sign_ins_and_a_reset_ends_all(world):
    sign_ins, elsewhere = world.clinic.sign_ins, world.sign_in()
    assert refusal(sign_ins.change_password, world.who, "wrong", "another one") == "service.wrong_old_password"
    assert refusal(sign_ins.change_password, world.who, PASSWORD, "short") == "service.password_length"
    sign_ins.change_password(world.who, PASSWORD, "another one")
    assert sign_ins.clinician(world.who).name == "Physio"
    assert refusal(sign_ins.clinician, elsewhere) == "service.signed_out"
    assert refusal(world.sign_in) == "service.wrong_password"
    world.clinic.staff.set_password(world.admin, world.id_of("Physio"), "a third one")
    assert refusal(sign_ins.clinician, world.who) == "service.signed_out"
    assert world.sign_in(password="a third one")


def test_administrators_keep_the_staff_list_sound(world):
    staff, physio = world.clinic.staff, world.id_of("Physio")
    assert refusal(staff.add, world.admin, " PHYSIO", PASSWORD) == "service.name_taken"
    assert refusal(staff.add, world.admin, "  ", PASSWORD) == "service.bad_name"
    assert refusal(staff.set_disabled, world.admin, world.id_of("Administrator"), True) == "service.not_yourself"
    assert refusal(staff.assign, world.admin, world.patient, world.id_of("Physio"), False) == "service.nobody_assigned"
    assert refusal(staff.assign, world.admin, world.patient, "absent") == "service.no_clinician"
    staff.set_disabled(world.admin, physio, True)
    assert refusal(world.sign_in) == "service.wrong_password"
    staff.set_disabled(world.admin, physio, False)
    assert refusal(world.clinic.sign_ins.clinician, world.who) == "service.signed_out"
    assert len(world.clinic.patients.caseload(world.sign_in())) == 1


def test_reads_changes_and_refusals_are_in_the_audit_log(world):
    clinic, result = world.clinic, walk()
    world.push(record_of(result))
    clinic.reading.patient_file(world.who, world.patient)
    clinic.reading.result(world.who, world.patient, result.id)
    message = clinic.care.send_message(world.who, world.patient, "Hello")
    with pytest.raises(ForbiddenError):
        clinic.reading.patient_file(world.admin, world.patient)

    entries = clinic.staff.audit_log(world.admin, world.patient, limit=5)
    assert [(entry.actor, entry.action, entry.subject) for entry in entries] == [
        ("Administrator", "refused", ""),
        ("Physio", "send_message", message.id),
        ("Physio", "read_result", result.id),
        ("Physio", "read_patient", ""),
        ("The patient's device", "push", ""),
    ]
    assert {(entry.patient, entry.at) for entry in entries} == {("Patient One", world.now)}
    older = clinic.staff.audit_log(world.admin, world.patient, before=entries[-1].number)
    assert [entry.action for entry in older] == ["pair", "new_code", "assign", "add_patient"]
    assert all(has_wording(f"audit.action.{action}") for action in Action)
