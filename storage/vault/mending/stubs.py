"""Placeholders for lost records. Each is reported as damaged until a good copy replaces it."""

from collections.abc import Iterable

from sqlalchemy import delete, insert, select

from stepreach.storage.records import RecordType
from stepreach.storage.vault.sqlite.database import Database
from stepreach.storage.vault.sqlite.record_rows import LAST_CHANGE
from stepreach.storage.vault.sqlite.tables import RecordRow

UNKNOWN_LOSS = "unknown loss"  # among the damaged ids, it stands for records whose number isn't known either

_BLANK = {"revision": 0, "author": "", "deleted": False, "acknowledged": 0, "rejected": 0, "sealed": b""}


def record_ids(database: Database) -> set[str]:
    """The id of every record, even a deleted or damaged one."""
    with database.reading() as connection:
        return set(connection.scalars(select(RecordRow.id)))


def note_lost(database: Database, lost_ids: Iterable[str]) -> None:
    """Adds a placeholder for each of these records that the vault lacks."""
    row = _BLANK | {"type": RecordType.SUMMARY.value, "change_number": LAST_CHANGE.scalar_subquery() + 1}
    statement = insert(RecordRow).prefix_with("OR IGNORE").values(row)
    with database.writing() as connection:
        for record_id in sorted(lost_ids):
            connection.execute(statement, {"id": record_id})


def forget_unknown_loss(database: Database) -> None:
    with database.writing() as connection:
        connection.execute(delete(RecordRow).where(RecordRow.id == UNKNOWN_LOSS))
        database.damaged.discard(UNKNOWN_LOSS)
