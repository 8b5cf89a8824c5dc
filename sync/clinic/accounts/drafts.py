"""What a clinician has typed and not yet sent. It is theirs alone, and outlasts their sign-in and the server."""

from typing import Any

from sqlalchemy import delete, select

from stepreach.sync.clinic.accounts.access import Visit, as_clinician, lock_patient
from stepreach.sync.clinic.callers import Caller
from stepreach.sync.clinic.database.connections import upsert
from stepreach.sync.clinic.database.key import DamagedError
from stepreach.sync.clinic.database.store import ServicePart
from stepreach.sync.clinic.database.tables import drafts


class UnsentForms(ServicePart):
    def of(self, who: Caller, patient_id: str | None) -> dict[str, Any]:
        """The clinician's drafts by the name of their form. Without a patient, those that concern no patient."""
        with as_clinician(self._store, who, patient_id) as visit:
            return _read(visit, patient_id)

    def keep(self, who: Caller, patient_id: str | None, form: str, plain: object) -> None:
        """None discards it. Typing is activity, so this also puts off the idle timeout."""
        with as_clinician(self._store, who, patient_id) as visit:
            forms = {
                name: each for name, each in (_read(visit, patient_id) | {form: plain}).items() if each is not None
            }
            row_id = _row_id(visit, patient_id)
            if not forms:
                visit.db.execute(delete(drafts).where(drafts.c.id == row_id))
                return
            sealed = visit.key.seal_plain(forms, f"drafts/{row_id}")
            row = {"id": row_id, "clinician_id": visit.clinician.id, "patient_id": patient_id, "sealed": sealed}
            statement = upsert(visit.db, drafts).values(**row)
            visit.db.execute(statement.on_conflict_do_update(index_elements=["id"], set_={"sealed": sealed}))


def _read(visit: Visit, patient_id: str | None) -> dict[str, Any]:
    if patient_id is not None:
        lock_patient(visit, patient_id, visit.own_patients())
    row_id = _row_id(visit, patient_id)
    sealed = visit.db.execute(select(drafts.c.sealed).where(drafts.c.id == row_id)).scalar()
    try:
        return visit.key.open_plain(sealed, f"drafts/{row_id}") if sealed else {}
    except DamagedError:
        return {}


def _row_id(visit: Visit, patient_id: str | None) -> str:
    return f"{visit.clinician.id}/{patient_id or ''}"
