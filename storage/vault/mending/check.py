"""Checks that SQLite can read every row of the vault. Whether a row's content is intact is left to its seal."""

from collections.abc import Collection
from functools import cache

from sqlalchemy import Connection, create_engine

from stepreach.storage.sealing import SEAL_OVERHEAD_BYTES, BrokenSealError, Sealer, new_key, to_json
from stepreach.storage.vault.sqlite import migrations
from stepreach.storage.vault.sqlite.database import Database
from stepreach.storage.vault.sqlite.errors import DamagedFileError, explained

# All that lists read. The other two, series and attachments, hold nearly all of a vault's bytes.
LISTED_TABLES = ("keys", "settings", "records", "deletions", "drafts")

# No seal covers this flag. A result that was truly deleted has a note of that, or no body left.
DELETED_BY_DAMAGE = (
    f"type = 'summary' AND deleted AND length(sealed) > {SEAL_OVERHEAD_BYTES + len('{}')}"
    " AND id NOT IN (SELECT id FROM deletions)"
)
_NUMBERS = ("revision", "deleted", "acknowledged", "rejected", "change_number")
_ODD_RECORD = (
    f"SELECT 1 FROM records WHERE ({DELETED_BY_DAMAGE}) OR typeof(author) != 'text' OR "
    + " OR ".join(f"typeof({column}) != 'integer'" for column in _NUMBERS)
    + " LIMIT 1"
)
_WRITE_VERSION_AT = 18
_SEALED = {
    "settings": "SELECT name, sealed FROM settings",
    "records": "SELECT id, sealed FROM records",
    "series": "SELECT id, series.sealed FROM records LEFT JOIN series USING (id)"
    " WHERE type = 'summary' AND NOT deleted",
    "attachments": "SELECT * FROM attachments",
}


def is_sound(database: Database, tables: Collection[str] | None = None) -> bool:
    """Whether those tables and their indexes are intact. By default it checks the whole file."""
    pragmas = ["integrity_check"] if tables is None else [f"integrity_check({table})" for table in tables]
    with_records = tables is None or "records" in tables
    try:
        version = database.checked_version()
        with database.reading() as connection:
            sound = (
                _schema(connection) >= _schema_of(version)
                and all(connection.exec_driver_sql(f"PRAGMA {each}").scalars().all() == ["ok"] for each in pragmas)
                and not (with_records and connection.exec_driver_sql(_ODD_RECORD).all())
            )
        return sound and not (with_records and _forbids_writing(database))
    except DamagedFileError:
        return False


def seals(database: Database, sealer: Sealer, tables: Collection[str] = tuple(_SEALED)) -> dict[str, bool]:
    whole: dict[str, bool] = {}

    def note(name: str, sealed: bytes, table: str, row_id: str) -> None:
        try:
            sealer.unseal(sealed, table, row_id)
            whole.setdefault(name, True)
        except BrokenSealError:
            whole[name] = False

    with database.reading() as connection:
        for table in tables:
            for *place, sealed in connection.exec_driver_sql(_SEALED[table]):
                if table == "attachments":
                    note(f"{place[0]}/{place[2]}", sealed, table, to_json(place))
                else:
                    note(place[0], sealed, table, place[0])
    return whole


def _forbids_writing(database: Database) -> bool:
    """SQLite takes a flipped bit in the header's write version for a newer format, which it will only read."""
    if not database.is_read_only():  # asked first: closing a handle of our own drops this process's locks on the file
        return False
    with explained(database.file.parent), database.file.open("rb") as header:
        return header.read(_WRITE_VERSION_AT + 1)[-1] > 2


def _schema(connection: Connection) -> frozenset[tuple[object, ...]]:
    rows = connection.exec_driver_sql("SELECT type, name, tbl_name, sql FROM sqlite_master")
    return frozenset(map(tuple, rows))


@cache
def _schema_of(version: int) -> frozenset[tuple[object, ...]]:
    engine = create_engine("sqlite://")
    with engine.begin() as connection:
        for migration in migrations.MIGRATIONS[:version]:
            migration(connection, Sealer(new_key()))
        schema = _schema(connection)
    engine.dispose()
    return schema
