"""Splits the records that are waiting to be sent into requests."""

from collections import deque
from dataclasses import dataclass
from datetime import datetime

from stepreach.engine.result import Origin
from stepreach.storage.records import Record, RecordType
from stepreach.storage.vault import Vault
from stepreach.sync.client.connection import encoded
from stepreach.sync.client.pairing import FORMER_CARE
from stepreach.sync.protocol import LARGEST_RECORD_BYTES, UNSTATED, Owner

# Under the 1 MiB that proxies commonly allow, and little to lose when a mobile connection drops.
_BATCH_BYTES = 900_000
_RECORDS_AT_A_TIME = 100
_SENT_FIRST = tuple(set(RecordType) - {RecordType.ATTACHMENT})  # a fall mustn't wait behind a recording


@dataclass(frozen=True)
class EncodedRecord:
    record: Record
    content: bytes


class Outbox:
    def __init__(self, vault: Vault, *, to_demo: bool, retry_refused: bool) -> None:
        self._vault, self._to_demo = vault, to_demo
        self._former_care = set(vault.settings.load(FORMER_CARE).record_ids)
        self._batches: deque[list[EncodedRecord]] = deque()
        if retry_refused:
            self._pack(vault.records.rejected())

    def next_batch(self) -> list[EncodedRecord]:
        """Empty once nothing waits. Settle each batch, or split it, before asking for the next."""
        waiting = self._vault.records.waiting
        while not self._batches:
            records = waiting(_SENT_FIRST, _RECORDS_AT_A_TIME) or waiting(limit=_RECORDS_AT_A_TIME)
            if not records:
                return []
            self._pack(records)
        return self._batches.popleft()

    def split(self, batch: list[EncodedRecord]) -> None:
        """For a batch that was refused whole: halving it finds the record at fault, and lets the others through."""
        if len(batch) == 1:
            self._vault.records.reject(batch[0].record)
        else:
            self._batches.extendleft([batch[len(batch) // 2 :], batch[: len(batch) // 2]])

    def _pack(self, records: list[Record]) -> None:
        size = _BATCH_BYTES
        with self._vault.transaction():
            for record in records:
                if self._stays_here(record):
                    self._vault.records.acknowledge(record)
                elif (content := _content_of(record)) is None:
                    self._vault.records.reject(record)
                else:
                    size += len(content)
                    if size > _BATCH_BYTES or len(self._batches[-1]) == _RECORDS_AT_A_TIME:
                        self._batches.append([])
                        size = len(content)
                    self._batches[-1].append(EncodedRecord(record, content))

    def _stays_here(self, record: Record) -> bool:
        simulated = record.body.get("origin") == Origin.SIMULATED or record.body.get("simulated") is True
        return record.id in self._former_care or (simulated and not self._to_demo)


def push_content(
    cursor: str, batch: list[EncodedRecord], sent_at: datetime | None = None, owner: Owner = UNSTATED
) -> bytes:
    head = encoded({"cursor": cursor, "sent_at": sent_at and sent_at.isoformat(), "owner": vars(owner)})
    return b'%b,"records":[%b]}' % (head.removesuffix(b"}"), b",".join(each.content for each in batch))


def _content_of(record: Record) -> bytes | None:
    """The record as it is sent. A deleted one goes without its body, which stays here for undoing."""
    try:
        content = encoded({**vars(record), "body": {} if record.deleted else record.body})
    except ValueError:
        return None
    return content if len(content) <= LARGEST_RECORD_BYTES else None
