"""The format's history. Append a function to change it, and never edit one that has been released."""

from collections.abc import Callable

from sqlalchemy import Connection

from stepreach.storage.sealing import Sealer

APPLICATION_ID = int.from_bytes(b"stpr")  # in SQLite's header, it tells a vault from any other database


def _make_first_tables(connection: Connection, _sealer: Sealer) -> None:
    for statement in (
        f"PRAGMA application_id = {APPLICATION_ID}",
        "CREATE TABLE keys (method TEXT PRIMARY KEY, salt BLOB NOT NULL, parameters TEXT NOT NULL,"
        " sealed BLOB NOT NULL)",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, device_only BOOLEAN NOT NULL, sealed BLOB NOT NULL)",
        "CREATE TABLE records (id TEXT PRIMARY KEY, type TEXT NOT NULL, revision INTEGER NOT NULL,"
        " author TEXT NOT NULL, deleted BOOLEAN NOT NULL, acknowledged INTEGER NOT NULL, rejected INTEGER NOT NULL,"
        " change_number INTEGER NOT NULL, sealed BLOB NOT NULL)",
        "CREATE UNIQUE INDEX records_by_change ON records (change_number)",
        "CREATE INDEX records_by_type ON records (type, change_number)",
        "CREATE INDEX records_waiting ON records (change_number) WHERE revision > acknowledged",
        "CREATE TABLE series (id TEXT PRIMARY KEY, sealed BLOB NOT NULL)",
        "CREATE TABLE deletions (id TEXT PRIMARY KEY, sealed BLOB NOT NULL)",
        "CREATE TABLE drafts (id TEXT PRIMARY KEY, sealed BLOB NOT NULL)",
        "CREATE TABLE attachments (result_id TEXT NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL,"
        " position INTEGER NOT NULL, sealed BLOB NOT NULL, PRIMARY KEY (result_id, kind, name, position))",
    ):
        connection.exec_driver_sql(statement)


# Each is given the data key, so that it can reseal rows. A vault's version is how many of them it has had.
MIGRATIONS: list[Callable[[Connection, Sealer], None]] = [_make_first_tables]


def stored_version(connection: Connection) -> int:
    return int(connection.exec_driver_sql("PRAGMA user_version").scalar_one())


def migrate(connection: Connection, sealer: Sealer) -> None:
    """Runs in the caller's transaction, so that a vault gets all its migrations or none."""
    for migration in MIGRATIONS[stored_version(connection) :]:
        migration(connection, sealer)
    connection.exec_driver_sql(f"PRAGMA user_version = {len(MIGRATIONS)}")
