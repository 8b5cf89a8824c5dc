"""Signing in and out. Sign-ins live in the database, so any worker honours or ends them."""

import secrets

from sqlalchemy import ColumnElement, delete, func, insert, select, update

from stepreach.sync.clinic.accounts import passwords
from stepreach.sync.clinic.accounts.access import IDLE_TIMEOUT_S, as_clinician, token_digest
from stepreach.sync.clinic.accounts.attempts import (
    PASSWORDS_FOR_A_NAME,
    PASSWORDS_FROM_AN_ADDRESS,
    forget_old_attempts,
    network_of,
)
from stepreach.sync.clinic.accounts.audit import VISITOR, Action, note
from stepreach.sync.clinic.accounts.passwords import PasswordHash
from stepreach.sync.clinic.callers import Caller, SignIn
from stepreach.sync.clinic.database.store import ServicePart, Transaction
from stepreach.sync.clinic.database.tables import clinicians, sign_ins
from stepreach.sync.clinic.errors import ClinicError
from stepreach.sync.clinic.people import LONGEST_NAME, Clinician, folded


class SignIns(ServicePart):
    def anyone_registered(self) -> bool:
        with self._store.transaction() as tx:
            return tx.db.execute(select(clinicians.c.id).limit(1)).first() is not None

    def sign_in(self, name: str, password: str, address: str) -> SignIn:
        name, network = name[: 2 * LONGEST_NAME], network_of(address)
        forget_old_attempts(self._store)
        PASSWORDS_FROM_AN_ADDRESS.spend(self._store, network)
        clinician_id = self._verified(name, password, "service.wrong_password")
        token = secrets.token_urlsafe(32)
        with self._store.transaction() as tx:
            PASSWORDS_FROM_AN_ADDRESS.refund(tx, network)
            PASSWORDS_FOR_A_NAME.clear(tx, folded(name))
            # Those ahead of the clock too: it was set back, and they would come alive when it got there.
            tx.db.execute(delete(sign_ins).where(func.abs(sign_ins.c.active_at - tx.now_s) >= IDLE_TIMEOUT_S))
            times = {"started_at": tx.now_s, "active_at": tx.now_s}
            tx.db.execute(
                insert(sign_ins).values(token_digest=token_digest(tx, token), clinician_id=clinician_id, **times)
            )
            note(tx, clinician_id, Action.SIGN_IN)
        return SignIn(token)

    def sign_out(self, who: SignIn) -> None:
        """Signing out twice, or after the timeout, is no error."""
        with self._store.transaction() as tx:
            ended = delete(sign_ins).where(sign_ins.c.token_digest == token_digest(tx, who.token))
            if clinician_id := tx.db.execute(ended.returning(sign_ins.c.clinician_id)).scalar():
                note(tx, clinician_id, Action.SIGN_OUT)

    def clinician(self, who: Caller) -> Clinician:
        with as_clinician(self._store, who) as visit:
            return visit.clinician

    def change_password(self, who: SignIn, old: str, new: str) -> None:
        """Ends the clinician's other sign-ins."""
        name = self.clinician(who).name
        replacement = passwords.hashed(new)
        self._verified(name, old, "service.wrong_old_password")
        with as_clinician(self._store, who) as visit:
            set_password(visit, visit.clinician, replacement, sign_ins.c.token_digest != token_digest(visit, who.token))
            visit.note(Action.SET_PASSWORD, subject=visit.clinician.id)

    def _verified(self, name: str, password: str, refusal: str) -> str:
        """The clinician's id. The slow hash runs between transactions, so that it holds no lock."""
        PASSWORDS_FOR_A_NAME.spend(self._store, folded(name))
        with self._store.transaction() as tx:
            row = tx.db.execute(select(clinicians).where(clinicians.c.name_digest == name_digest(tx, name))).first()
        stored = tx.key.open(row.password, PasswordHash, password_place(row.id)) if row else passwords.unmatchable()
        if stored.matches(password) and row and not row.disabled:
            return str(row.id)
        with self._store.transaction() as tx:
            note(tx, VISITOR, Action.FAILED_SIGN_IN, subject=row.id if row else None)
        raise ClinicError(refusal)


def name_digest(tx: Transaction, name: str) -> str:
    return tx.key.digest("clinician", folded(name))


def password_place(clinician_id: str) -> str:
    return f"clinicians/{clinician_id}/password"


def set_password(tx: Transaction, clinician: Clinician, password: PasswordHash, *ending: ColumnElement[bool]) -> None:
    """Lifts a lock-out, and ends the clinician's sign-ins, or those of them that `ending` picks."""
    sealed = tx.key.seal(password, password_place(clinician.id))
    tx.db.execute(update(clinicians).where(clinicians.c.id == clinician.id).values(password=sealed))
    tx.db.execute(delete(sign_ins).where(sign_ins.c.clinician_id == clinician.id, *ending))
    PASSWORDS_FOR_A_NAME.clear(tx, folded(clinician.name))
