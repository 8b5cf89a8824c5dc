"""One patient's records, numbered in the order of their changes. Callers hold the patient's row lock."""

import logging
import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Row, insert, select, update

from stepreach.engine.messages import UnreadableError
from stepreach.storage.codec import from_plain
from stepreach.storage.records import Record, RecordType
from stepreach.sync.clinic.database.connections import upsert
from stepreach.sync.clinic.database.key import ClinicKey, DamagedError
from stepreach.sync.clinic.database.store import Transaction
from stepreach.sync.clinic.database.tables import heads, records
from stepreach.sync.clinic.errors import ClinicError
from stepreach.sync.clinic.records.contents import BULKY_FIELDS, SHAPES, brief_of
from stepreach.sync.protocol import LARGEST_RECORD_BYTES, LARGEST_REQUEST_BYTES, MOST_RECORDS

LARGEST_BRIEF_BYTES = 32_000  # of what lists and alerts read: a summary without details and series, or a fall
_VERSION = (records.c.id, records.c.type, records.c.revision, records.c.author, records.c.deleted)
_CONTENT = ("size", "brief", "bulk")
NOT_IN_ERROR = records.c.in_error.is_(None)
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Head:
    change: int = 0
    tag: str = ""


@dataclass(frozen=True)
class Entry:
    id: str
    deleted: bool
    value: Any  # the type's dataclass; None where the record is damaged, or was deleted and not kept
    type: str = ""
    change: int = 0
    in_error: bool = False


@dataclass(frozen=True)
class Sealed:
    record: Record
    size: int
    brief: bytes
    bulk: bytes | None


@dataclass(frozen=True)
class Page:
    records: list[Record]
    position: int  # the change up to which nothing is left out
    more: bool


@dataclass(frozen=True)
class PatientRecords:
    tx: Transaction
    patient_id: str

    def head(self) -> Head:
        latest = select(heads).where(heads.c.patient_id == self.patient_id).order_by(heads.c.change.desc()).limit(1)
        row = self.tx.db.execute(latest).first()
        return Head(row.change, row.tag) if row else Head()

    def had(self, head: Head) -> bool:
        tag = select(heads.c.tag).where(heads.c.patient_id == self.patient_id, heads.c.change == head.change)
        return (self.tx.db.execute(tag).scalar() or "") == head.tag and (head.tag != "" or head.change == 0)

    def versions(self, ids: Iterable[str]) -> dict[str, Record]:
        """The stored records with those ids, without their bodies."""
        rows = self._rows(_VERSION, records.c.id.in_(list(ids)))
        return {row.id: Record(row.id, row.type, row.revision, row.author, row.deleted, {}) for row in rows}

    def live_ids(self, record_type: str) -> list[str]:
        return [row.id for row in self._rows([records.c.id], records.c.type == record_type, ~records.c.deleted)]

    def entries(self, *types: str) -> list[Entry]:
        """Without those entered in error. Results are brief."""
        return self._entries(records.c.type.in_(types), NOT_IN_ERROR)

    def named(self, ids: Iterable[str]) -> list[Entry]:
        """The entries with those ids, even those entered in error."""
        return self._entries(records.c.id.in_(list(ids)), records.c.type.in_(SHAPES))

    def in_error(self, ids: Iterable[str]) -> set[str]:
        return {row.id for row in self._rows([records.c.id], records.c.id.in_(list(ids)), ~NOT_IN_ERROR)}

    def bodies(self, record_type: str, *conditions: ColumnElement[bool]) -> Iterator[dict[str, Any]]:
        """Whole, and exactly as they were sent. Damaged ones are skipped."""
        for row in self._rows(records.c, records.c.type == record_type, *conditions):
            if body := self._body(row):
                yield body

    def changed_after(self, position: int, but_not: set[str]) -> Page:
        """What a device should fetch. Shared recordings and photos are for the clinic alone.

        So is what was entered in error, which may be another patient's.
        """
        wanted = (
            records.c.change > position,
            records.c.type != RecordType.ATTACHMENT,
            NOT_IN_ERROR | records.c.deleted,
        )
        listing = select(records.c.id, records.c.change, records.c.size).order_by(records.c.change)
        listing = listing.where(records.c.patient_id == self.patient_id, *wanted).limit(len(but_not) + MOST_RECORDS + 1)
        chosen: list[str] = []
        size, more = 0, False
        for row in self.tx.db.execute(listing).all():
            if row.id not in but_not:
                size += row.size
                if more := len(chosen) == MOST_RECORDS or size > LARGEST_REQUEST_BYTES:
                    break
                chosen.append(row.id)
            position = row.change
        fetched = [
            Record(row.id, row.type, row.revision, row.author, row.deleted, body)
            for row in (self._rows(records.c, records.c.id.in_(chosen)) if chosen else ())
            if (body := {} if row.deleted else self._body(row)) is not None
        ]
        return Page(fetched, position, more)

    def withdrawal(self, tombstone: Record) -> Sealed:
        """A withdrawn result, fall or message keeps its content, since a clinician may have acted on it."""
        row = next(iter(self._rows(records.c, records.c.id == tombstone.id)), None)
        if row is None:
            return seal(self.tx.key, self.patient_id, tombstone)
        return Sealed(tombstone, row.size, row.brief, row.bulk)

    def put(self, batch: Sequence[Sealed]) -> None:
        last = self.head().change
        rows = [
            {
                "patient_id": self.patient_id,
                "change": change,
                **{column.name: getattr(sealed.record, column.name) for column in _VERSION},
                **{name: getattr(sealed, name) for name in _CONTENT},
            }
            for change, sealed in enumerate(batch, start=last + 1)
        ]
        statement = upsert(self.tx.db, records)
        replaced = {name: statement.excluded[name] for name in ("revision", "author", "deleted", "change", *_CONTENT)}
        self.tx.db.execute(statement.on_conflict_do_update(index_elements=["patient_id", "id"], set_=replaced), rows)
        self._move_head(last + len(batch))

    def offer_again(self, record_id: str) -> None:
        """Makes devices that have already fetched this record fetch it again."""
        change = self.head().change + 1
        this_one = (records.c.patient_id == self.patient_id, records.c.id == record_id)
        self.tx.db.execute(update(records).where(*this_one).values(change=change))
        self._move_head(change)

    def _move_head(self, change: int) -> None:
        head = {"patient_id": self.patient_id, "change": change, "tag": secrets.token_hex(8)}
        self.tx.db.execute(insert(heads), head)

    def _entries(self, *conditions: ColumnElement[bool]) -> list[Entry]:
        rows = self._rows((*_VERSION, records.c.brief, records.c.change, records.c.in_error), *conditions)
        return [Entry(row.id, row.deleted, self._value(row), row.type, row.change, bool(row.in_error)) for row in rows]

    def _rows(self, columns: Iterable[Any], *conditions: ColumnElement[bool]) -> Sequence[Row]:
        query = select(*columns).where(records.c.patient_id == self.patient_id, *conditions)
        return self.tx.db.execute(query).all()

    def _value(self, row: Row) -> Any:
        try:
            brief = self.tx.key.open_plain(row.brief, _place(self.patient_id, row.id, "brief"))
            return from_plain(brief, SHAPES[row.type]) if brief else None
        except UnreadableError:
            self._report_damage(row)
            return None

    def _body(self, row: Row) -> dict[str, Any] | None:
        try:
            bulk = self.tx.key.open_plain(row.bulk, _place(self.patient_id, row.id, "bulk")) if row.bulk else {}
            return {**self.tx.key.open_plain(row.brief, _place(self.patient_id, row.id, "brief")), **bulk}
        except DamagedError:
            self._report_damage(row)
            return None

    def _report_damage(self, row: Row) -> None:
        _log.warning("Record %s of patient %s is damaged, and was skipped.", row.id, self.patient_id)


def seal(key: ClinicKey, patient_id: str, record: Record) -> Sealed:
    """Encrypts a record for storing, and refuses one that is too large."""
    body = {} if record.deleted else record.body
    brief = brief_of(record.type, body)
    bulk = {name: body[name] for name in BULKY_FIELDS if name in body and name not in brief}
    sealed_brief = key.seal_plain(brief, _place(patient_id, record.id, "brief"))
    sealed_bulk = key.seal_plain(bulk, _place(patient_id, record.id, "bulk")) if bulk else None
    size = len(sealed_brief) + len(sealed_bulk or b"")
    if size > LARGEST_RECORD_BYTES:
        raise ClinicError("service.record.large", most_kb=LARGEST_RECORD_BYTES // 1000)
    if record.type in (RecordType.SUMMARY, RecordType.FALL) and len(sealed_brief) > LARGEST_BRIEF_BYTES:
        raise ClinicError("service.record.large_brief", most_kb=LARGEST_BRIEF_BYTES // 1000)
    return Sealed(record, size, sealed_brief, sealed_bulk)


def _place(patient_id: str, record_id: str, column: str) -> str:
    return f"records/{patient_id}/{record_id}/{column}"
