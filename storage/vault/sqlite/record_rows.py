"""A record as sealed rows. A result takes two, so that lists needn't read its details and series."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, Row, bindparam, func, insert, select

from stepreach.storage.records import Record, RecordType
from stepreach.storage.sealing import BrokenSealError, Sealer
from stepreach.storage.vault.sqlite.database import Database
from stepreach.storage.vault.sqlite.tables import DeletionRow, RecordRow, SeriesRow

_SEALED_APART = ("details", "series")

# Built once: a first sync runs them thousands of times, and building one costs more than running it.
LAST_CHANGE = select(func.coalesce(func.max(RecordRow.change_number), 0))
_GET = select(RecordRow).where(RecordRow.id == bindparam("id"))
_GET_SERIES = select(SeriesRow.sealed).where(SeriesRow.id == bindparam("id"))
_PUT = RecordRow.upsert()
_PUT_SERIES = SeriesRow.upsert()
_NOTE_DELETION = insert(DeletionRow).prefix_with("OR IGNORE").values(sealed=b"")


class RecordRows:
    def __init__(self, database: Database, sealer: Sealer) -> None:
        self._database, self._sealer = database, sealer

    def store(self, connection: Connection, record: Record, *, acknowledged: int) -> None:
        body = dict(record.body)
        if record.type == RecordType.SUMMARY:
            apart = {key: body.pop(key) for key in _SEALED_APART if key in body}
            sealed = self._sealer.seal_json(apart, SeriesRow.__tablename__, record.id)
            connection.execute(_PUT_SERIES, {"id": record.id, "sealed": sealed})
            if record.deleted and body:  # tells a deletion from a flipped flag; the next purge dates it
                connection.execute(_NOTE_DELETION, {"id": record.id})
        row = {
            "id": record.id,
            "type": record.type,
            "revision": record.revision,
            "author": record.author,
            "deleted": record.deleted,
            "acknowledged": acknowledged,
            "rejected": 0,
            "change_number": connection.execute(LAST_CHANGE).scalar_one() + 1,
            "sealed": self._sealer.seal_json(body, RecordRow.__tablename__, record.id),
        }
        connection.execute(_PUT, row)
        self._database.damaged.discard(record.id)

    def intact(self, connection: Connection, row: Row[Any] | None) -> Record | None:
        with suppress(BrokenSealError):
            return None if row is None else self.unsealed(connection, row)
        return None

    def unsealed(self, connection: Connection, row: Row[Any]) -> Record:
        body = self.unseal(row.sealed, RecordRow.__tablename__, row.id)
        if row.type == RecordType.SUMMARY and body:
            sealed = connection.scalar(_GET_SERIES, {"id": row.id})
            body |= self.unseal(sealed or b"", SeriesRow.__tablename__, row.id)
        return replace(without_body(row), body=body)

    def unseal(self, sealed: bytes, table: str, record_id: str) -> Any:
        try:
            return self._sealer.unseal_json(sealed, table, record_id)
        except BrokenSealError:
            self._database.damaged.add(record_id)
            raise


def row_of(connection: Connection, record_id: str) -> Row[Any] | None:
    return connection.execute(_GET, {"id": record_id}).first()


def without_body(row: Row[Any]) -> Record:
    return Record(row.id, row.type, row.revision, row.author, row.deleted, {})
