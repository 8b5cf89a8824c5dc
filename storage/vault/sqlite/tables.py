"""The vault's tables as they are today. `migrations.py` makes them. Every `sealed` column is ciphertext."""

from sqlalchemy import Insert, insert
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column


class Row(DeclarativeBase):
    @classmethod
    def upsert(cls) -> Insert:
        return insert(cls).prefix_with("OR REPLACE")


class KeyRow(Row):
    """The data key, wrapped once for each way of unlocking."""

    __tablename__ = "keys"

    method: Mapped[str] = mapped_column(primary_key=True)
    salt: Mapped[bytes]
    parameters: Mapped[str]  # JSON: scrypt's cost, or the device key's fingerprint
    sealed: Mapped[bytes]


class SettingRow(Row):
    __tablename__ = "settings"

    name: Mapped[str] = mapped_column(primary_key=True)
    device_only: Mapped[bool]
    sealed: Mapped[bytes]


class RecordRow(Row):
    __tablename__ = "records"

    id: Mapped[str] = mapped_column(primary_key=True)
    type: Mapped[str]
    revision: Mapped[int]
    author: Mapped[str]
    deleted: Mapped[bool]
    acknowledged: Mapped[int]  # the last revision that the clinic is known to hold
    rejected: Mapped[int]  # the last revision that the clinic refused
    change_number: Mapped[int]  # rises with every write, so that a reader can fetch only what is new
    sealed: Mapped[bytes]


class SeriesRow(Row):
    """A summary's details and series, which lists never read."""

    __tablename__ = "series"

    id: Mapped[str] = mapped_column(primary_key=True)
    sealed: Mapped[bytes]


class DeletionRow(Row):
    """When a result was deleted, for as long as that can be undone."""

    __tablename__ = "deletions"

    id: Mapped[str] = mapped_column(primary_key=True)
    sealed: Mapped[bytes]


class DraftRow(Row):
    __tablename__ = "drafts"

    id: Mapped[str] = mapped_column(primary_key=True)
    sealed: Mapped[bytes]


class AttachmentRow(Row):
    """A photo, or one chunk of a recording."""

    __tablename__ = "attachments"

    result_id: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    sealed: Mapped[bytes]
