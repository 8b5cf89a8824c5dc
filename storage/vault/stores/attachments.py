"""A result's recordings and photos. They stay on the device."""

from collections.abc import Iterator

from sqlalchemy import ColumnElement, delete, func, insert, select

from stepreach.engine.samples import Samples
from stepreach.storage.sealing import BrokenSealError, Sealer, to_json
from stepreach.storage.vault.sqlite import chunks
from stepreach.storage.vault.sqlite.database import Change, Database
from stepreach.storage.vault.sqlite.tables import AttachmentRow
from stepreach.storage.vault.stores.photos import shrunk_and_stripped

MAIN_SENSOR = "main"
RECORDING, _PHOTO = "recording", "photo"
_CHUNK_ROWS = 20_000  # about 1 MB, which bounds the memory that sealing and exporting take


class Attachments:
    def __init__(self, database: Database, sealer: Sealer) -> None:
        self._database, self._sealer = database, sealer

    def append_recording(self, result_id: str, samples: Samples, sensor: str = MAIN_SENSOR) -> None:
        with self._database.writing() as connection:
            last = connection.scalar(select(func.max(AttachmentRow.position)).where(*_of(result_id, RECORDING, sensor)))
            for position, row in enumerate(range(0, len(samples), _CHUNK_ROWS), 0 if last is None else last + 1):
                self._add(result_id, RECORDING, sensor, position, chunks.packed(samples[row : row + _CHUNK_ROWS]))

    def recording_chunks(self, result_id: str, sensor: str = MAIN_SENSOR) -> Iterator[Samples]:
        """In order, one in memory at a time. A damaged chunk is reported and leaves a gap."""
        query = select(AttachmentRow.position).where(*_of(result_id, RECORDING, sensor))
        with self._database.reading() as connection:
            positions = sorted(connection.scalars(query))
        for position in positions:
            if chunk := self._read(result_id, RECORDING, sensor, position):
                yield chunks.unpacked(chunk)

    def recording(self, result_id: str, sensor: str = MAIN_SENSOR) -> Samples:
        """Empty where there is none."""
        return Samples.joined(list(self.recording_chunks(result_id, sensor)))

    def sensors(self, result_id: str) -> list[str]:
        """Those of which the result has a recording."""
        return self._names(result_id, RECORDING)

    def recordings_bytes(self) -> int:
        query = select(func.sum(func.length(AttachmentRow.sealed))).where(AttachmentRow.kind == RECORDING)
        with self._database.reading() as connection:
            return connection.scalar(query) or 0

    def delete_recording(self, result_id: str, sensor: str = MAIN_SENSOR) -> None:
        self._delete(_of(result_id, RECORDING, sensor))

    def save_photo(self, result_id: str, name: str, picture: bytes) -> None:
        jpeg = shrunk_and_stripped(picture)
        with self._database.writing():
            self.delete_photo(result_id, name)
            self._add(result_id, _PHOTO, name, 0, jpeg)

    def photo(self, result_id: str, name: str) -> bytes | None:
        """A JPEG."""
        return self._read(result_id, _PHOTO, name, 0)

    def photo_names(self, result_id: str) -> list[str]:
        return self._names(result_id, _PHOTO)

    def delete_photo(self, result_id: str, name: str) -> None:
        with self._database.writing():
            self._delete(_of(result_id, _PHOTO, name))
            self._database.announce(Change(_PHOTO, result_id))

    def delete_all(self, result_id: str) -> None:
        self._delete([AttachmentRow.result_id == result_id])

    def adopt_missing(self, backup: "Attachments", result_id: str) -> None:
        """Takes each chunk and photo of that result which is absent or damaged here."""
        columns = AttachmentRow.kind, AttachmentRow.name, AttachmentRow.position
        with backup._database.reading() as connection:
            places = connection.execute(select(*columns).where(AttachmentRow.result_id == result_id)).all()
        for kind, name, position in places:
            place = result_id, kind, name, position
            if self._read(*place) is None and (content := backup._read(*place)):
                self._delete([*_of(result_id, kind, name), AttachmentRow.position == position])
                self._add(*place, content)
                self._database.damaged.discard(f"{result_id}/{name}")

    def _add(self, result_id: str, kind: str, name: str, position: int, content: bytes) -> None:
        sealed = self._sealer.seal(content, AttachmentRow.__tablename__, to_json([result_id, kind, name, position]))
        row = {"result_id": result_id, "kind": kind, "name": name, "position": position, "sealed": sealed}
        with self._database.writing() as connection:
            connection.execute(insert(AttachmentRow), row)

    def _read(self, result_id: str, kind: str, name: str, position: int) -> bytes | None:
        query = select(AttachmentRow.sealed).where(*_of(result_id, kind, name), AttachmentRow.position == position)
        with self._database.reading() as connection:
            sealed = connection.scalar(query)
        if sealed is None:
            return None
        try:
            return self._sealer.unseal(sealed, AttachmentRow.__tablename__, to_json([result_id, kind, name, position]))
        except BrokenSealError:
            self._database.damaged.add(f"{result_id}/{name}")
            return None

    def _names(self, result_id: str, kind: str) -> list[str]:
        query = select(AttachmentRow.name).where(AttachmentRow.result_id == result_id, AttachmentRow.kind == kind)
        with self._database.reading() as connection:
            return sorted(connection.scalars(query.distinct()))

    def _delete(self, conditions: list[ColumnElement[bool]]) -> None:
        with self._database.writing() as connection:
            connection.execute(delete(AttachmentRow).where(*conditions))


def _of(result_id: str, kind: str, name: str) -> list[ColumnElement[bool]]:
    return [AttachmentRow.result_id == result_id, AttachmentRow.kind == kind, AttachmentRow.name == name]
