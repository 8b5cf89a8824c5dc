"""A recording or photos leave the device only when the patient shares them, one result at a time."""

import base64
import gzip
import hashlib
import io
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from stepreach.engine.messages import StepreachError
from stepreach.storage.export.plain_recording import stored_recording_csv
from stepreach.storage.records import RecordType
from stepreach.storage.vault import Setting, Vault
from stepreach.sync.protocol import Piece

LARGEST_SHARE_BYTES = 50_000_000
_PIECE_BYTES = 150_000


class Shareable(StrEnum):
    RECORDING = "recording"
    PHOTOS = "photos"


@dataclass(frozen=True)
class _Share:
    result_id: str
    what: Shareable
    pieces: int

    def record_id(self, number: int) -> str:
        return f"{self.result_id}.{self.what}.{number}"


@dataclass(frozen=True)
class _Shares:
    current: tuple[_Share, ...] = ()


_SHARES = Setting("shares", _Shares)


def is_shared(vault: Vault, result_id: str, what: Shareable) -> bool:
    return any((each.result_id, each.what) == (result_id, what) for each in vault.settings.load(_SHARES).current)


def share(vault: Vault, result_id: str, what: Shareable) -> None:
    """Puts a copy among the records that wait for the clinic."""
    pieces = list(_recording(vault, result_id) if what is Shareable.RECORDING else _photos(vault, result_id))
    if not pieces or result_id not in vault.results:
        raise StepreachError("sync.nothing_to_share")
    shared = _Share(result_id, what, len(pieces))
    with vault.transaction():
        unshare(vault, result_id, what)
        for number, piece in enumerate(pieces):
            vault.records.put(RecordType.ATTACHMENT, shared.record_id(number), piece)
        vault.settings.save(_SHARES, _Shares((*vault.settings.load(_SHARES).current, shared)))


def unshare(vault: Vault, result_id: str, what: Shareable) -> None:
    """The clinic deletes its copy at the next sync."""
    with vault.transaction():
        kept = []
        for each in vault.settings.load(_SHARES).current:
            if (each.result_id, each.what) != (result_id, what):
                kept.append(each)
                continue
            for record_id in map(each.record_id, range(each.pieces)):
                vault.records.set_deleted(record_id)
                vault.records.forget_body(record_id)
        vault.settings.save(_SHARES, _Shares(tuple(kept)))


def unshare_deleted(vault: Vault, *, and_all_others: bool = False) -> None:
    for each in vault.settings.load(_SHARES).current:
        if and_all_others or each.result_id not in vault.results:
            unshare(vault, each.result_id, each.what)


def _recording(vault: Vault, result_id: str) -> Iterator[Piece]:
    """Each sensor's, as the plain recording that the command line reads."""
    for sensor in vault.attachments.sensors(result_id):
        packed = io.BytesIO()
        with gzip.GzipFile(fileobj=packed, mode="wb", compresslevel=6, mtime=0) as out:
            for rows in stored_recording_csv(vault, result_id, sensor):
                out.write(rows)
                if packed.tell() > LARGEST_SHARE_BYTES:
                    raise StepreachError("sync.share_too_large", most_mb=LARGEST_SHARE_BYTES // 10**6)
        yield from _cut(f"{sensor}.csv.gz", "application/gzip", packed.getvalue())


def _photos(vault: Vault, result_id: str) -> Iterator[Piece]:
    for name in vault.attachments.photo_names(result_id):
        yield from _cut(f"{name}.jpg", "image/jpeg", vault.attachments.photo(result_id, name) or b"")


def _cut(name: str, media_type: str, content: bytes) -> Iterator[Piece]:
    starts, digest = range(0, len(content), _PIECE_BYTES), hashlib.sha256(content).hexdigest()
    for index, start in enumerate(starts):
        text = base64.b64encode(content[start : start + _PIECE_BYTES]).decode()
        yield Piece(name, media_type, index, len(starts), digest, text)
