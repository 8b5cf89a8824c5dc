"""Copies every row whose seal holds into a sound file, and leaves a stub for each that is lost.

A stub has a row's name and an empty seal. So it is reported, and mended by a good copy, like any damaged row.
"""

import sqlite3
from collections import defaultdict
from contextlib import closing, suppress
from pathlib import Path
from typing import IO, Any

from sqlalchemy import Connection

from stepreach.storage.records import RecordType
from stepreach.storage.sealing import BrokenSealError, Sealer, to_json
from stepreach.storage.vault.mending.check import DELETED_BY_DAMAGE
from stepreach.storage.vault.mending.pages import rows_in
from stepreach.storage.vault.mending.stubs import UNKNOWN_LOSS, note_lost
from stepreach.storage.vault.sqlite import migrations
from stepreach.storage.vault.sqlite.database import Database, decoded
from stepreach.storage.vault.unlocking import keys

Name = tuple[Any, ...]

# Each table's primary key, and how many columns it has. The last is always the sealed one.
_TABLES = {
    "settings": ("name", 3),
    "records": ("id", 9),
    "series": ("id", 2),
    "deletions": ("id", 2),
    "drafts": ("id", 2),
    "attachments": ("result_id, kind, name, position", 5),
}
_STUB_ENDINGS = {"settings": (True, b""), "deletions": (b"",), "drafts": (b"",), "attachments": (b"",)}
_HIGHEST_CHANGE = 1 << 40


def salvage(damaged: Path, pages: IO[bytes], sealer: Sealer, into: Path) -> bool:
    """`pages` is `damaged`, open for reading, and `into` is an empty file. True where nothing was lost."""
    with closing(Database(into, empty=True)) as database, database.writing() as connection:
        migrations.migrate(connection, sealer)
        saved, records = _copy_rows(pages, sealer, connection)
        lost = {table: _lost_from(damaged, table, saved[table]) for table in _TABLES}
        for table, ending in _STUB_ENDINGS.items():
            for name in lost[table] or ():
                _insert(connection, table, [*name, *ending])
        # Every result has a series, which names it even where its row and its index are both gone.
        results = {record_id for _, (record_id,) in saved["series"]}
        _store_records(connection, records, results, damaged)
        missing = results.union(record_id for (record_id,) in lost["records"] or ())
        unnamed = any(lost[table] is None for table in ("records", "settings", "attachments"))
        note_lost(database, missing | {UNKNOWN_LOSS} if unnamed else missing)
        connection.exec_driver_sql(f"UPDATE records SET deleted = 0 WHERE {DELETED_BY_DAMAGE}")
    return all(names == set() for names in lost.values())


def _copy_rows(
    pages: IO[bytes], sealer: Sealer, connection: Connection
) -> tuple[dict[str, set[tuple[int, Name]]], list[tuple[int, list[Any]]]]:
    """The rowid and name of what each table has kept; and the records, which aren't stored yet."""
    saved, records = defaultdict(set), []
    for rowid, values in rows_in(pages):
        if keys.is_key_row(values):
            _insert(connection, "keys", values)
        elif table := _table_of(values, sealer):
            saved[table].add((rowid, tuple(values[: 4 if table == "attachments" else 1])))
            if table == "records":
                records.append((rowid, values))
            else:
                _insert(connection, table, values)
    return saved, records


def _table_of(values: list[Any], sealer: Sealer) -> str | None:
    """The table that a row came from, found by trying its seal, which is bound to one."""
    for table, (_, columns) in _TABLES.items():
        if len(values) == columns and isinstance(values[0], str):
            with suppress(BrokenSealError, AttributeError):
                sealer.unseal(values[-1], table, to_json(values[:4]) if table == "attachments" else values[0])
                return table
    return None


def _store_records(
    connection: Connection, records: list[tuple[int, list[Any]]], results: set[str], damaged: Path
) -> None:
    """No seal covers the columns between a record's id and its body, so any of them may be wrong."""
    indexed_types = dict(_readable(damaged, "SELECT rowid, type FROM records INDEXED BY records_by_type")[0])
    records.sort(key=lambda record: _number(record[1][7]))
    # Numbered afresh and higher, so that whoever remembers a change number reads them all again.
    after = max((number for _, row in records if (number := _number(row[7])) < _HIGHEST_CHANGE), default=0)
    for change, (rowid, row) in enumerate(records, after + 1):
        record_id, kind, revision, author, deleted, acknowledged, rejected, _, sealed = row
        if record_id in results:
            kind = RecordType.SUMMARY.value
        elif kind not in list(RecordType):
            kind = indexed_types.get(rowid, kind)
        who = author if isinstance(author, str) else ""
        state = [_number(revision) or 1, who, deleted == 1, _number(acknowledged), _number(rejected)]
        _insert(connection, "records", [record_id, str(kind), *state, change, sealed])


def _lost_from(damaged: Path, table: str, saved: set[tuple[int, Name]]) -> set[Name] | None:
    """By the table's index or else by the table itself. None where neither can name every row."""
    rowids, names = {rowid for rowid, _ in saved}, {name for _, name in saved}
    for way in (f"INDEXED BY sqlite_autoindex_{table}_1", "NOT INDEXED"):
        rows, whole = _readable(damaged, f"SELECT rowid, {_TABLES[table][0]} FROM {table} {way}")
        if whole and rowids <= {row[0] for row in rows}:
            return {row[1:] for row in rows if row[0] not in rowids and isinstance(row[1], str)} - names
    return None


def _readable(damaged: Path, query: str) -> tuple[list[Any], bool]:
    """The rows that SQLite gives before it fails, and whether it came to the end."""
    rows: list[Any] = []
    with (
        suppress(sqlite3.Error, UnicodeDecodeError),
        closing(sqlite3.connect(f"{damaged.resolve().as_uri()}?mode=ro", uri=True)) as connection,
    ):
        connection.text_factory = decoded
        connection.execute("PRAGMA writable_schema = ON")  # reads on where part of the schema, or the end, is gone
        rows.extend(connection.execute(query))
        return rows, True
    return rows, False


def _insert(connection: Connection, table: str, values: list[Any]) -> None:
    filled = tuple(0 if value is None else value for value in values)
    connection.exec_driver_sql(f"INSERT OR IGNORE INTO {table} VALUES ({', '.join('?' * len(values))})", filled)


def _number(value: object) -> int:
    return value if isinstance(value, int) and value > 0 else 0
