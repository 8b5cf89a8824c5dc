"""Reads a SQLite file's rows page by page (sqlite.org/fileformat2.html).

SQLite finds rows through its trees, so one bad page can hide them all. This needs no tree, header or schema.
Nothing that it gives is to be believed until its seal has been checked.
"""

import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

_PAGE_BYTES = 4096  # SQLite's default, which a vault never changes
_TABLE_LEAF = 13
_LEAF_HEADER_BYTES = 8
_MOST_LOCAL_BYTES = _PAGE_BYTES - 35
_LEAST_LOCAL_BYTES = (_PAGE_BYTES - 12) * 32 // 255 - 23
_OVERFLOW_BYTES = _PAGE_BYTES - 4
_LARGEST_ROW_BYTES = 1 << 28
_INTEGER_BYTES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8}
_CONSTANTS = {8: 0, 9: 1}


def rows_in(file: IO[bytes]) -> Iterator[tuple[int, list[Any]]]:
    """Each row's rowid and values, of whatever table."""
    number = 2  # the first page holds the schema
    while page := _page(file, number):
        number += 1
        if page[0] != _TABLE_LEAF:
            continue
        for start in _cell_starts(page):
            with suppress(IndexError, ValueError):
                rowid, payload = _cell(file, page, start)
                yield rowid, _values(payload)


def _page(file: IO[bytes], number: int) -> bytes:
    file.seek((number - 1) * _PAGE_BYTES)
    return file.read(_PAGE_BYTES)


def _cell_starts(page: bytes) -> list[int]:
    count = min(int.from_bytes(page[3:5]), max(len(page) - _LEAF_HEADER_BYTES, 0) // 2)
    return list(dict.fromkeys(struct.unpack(f">{count}H", page[_LEAF_HEADER_BYTES:][: 2 * count])))


def _cell(file: IO[bytes], page: bytes, start: int) -> tuple[int, bytes]:
    size, at = _varint(page, start)
    rowid, at = _varint(page, at)
    if size <= _MOST_LOCAL_BYTES:
        return rowid, page[at : at + size]
    if size > _LARGEST_ROW_BYTES:
        raise ValueError(size)
    local = _LEAST_LOCAL_BYTES + (size - _LEAST_LOCAL_BYTES) % _OVERFLOW_BYTES
    local = local if local <= _MOST_LOCAL_BYTES else _LEAST_LOCAL_BYTES
    payload, following = bytearray(page[at : at + local]), int.from_bytes(page[at + local : at + local + 4])
    while len(payload) < size:
        if not following or len(overflow := _page(file, following)) < _PAGE_BYTES:
            raise ValueError(following)
        payload += overflow[4:]
        following = int.from_bytes(overflow[:4])
    return rowid, bytes(payload[:size])


def _values(payload: bytes) -> list[Any]:
    header_bytes, at = _varint(payload, 0)
    values: list[Any] = []
    start = header_bytes
    while at < header_bytes:
        kind, at = _varint(payload, at)
        size = (kind - 12) // 2 if kind >= 12 else _INTEGER_BYTES.get(kind, 0)
        content, start = payload[start : start + size], start + size
        if kind >= 12:
            values.append(content.decode(errors="replace") if kind % 2 else content)
        else:
            values.append(int.from_bytes(content, signed=True) if size else _CONSTANTS.get(kind))
    return values


def _varint(content: bytes, start: int) -> tuple[int, int]:
    """Its value, and where it ends. No vault has one of the longest form."""
    value = 0
    for at in range(start, start + 8):
        value = value << 7 | content[at] & 0x7F
        if content[at] < 0x80:
            return value, at + 1
    raise ValueError(start)
