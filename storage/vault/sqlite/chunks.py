"""A block of samples as bytes, exactly, so that a stored recording analyses as it did live."""

import struct
import zlib

import numpy as np

from stepreach.engine.samples import Marker, Samples

_HEADER = struct.Struct("<III")  # rows, columns, markers
_MARKER = struct.Struct("<di")
_DOUBLE = np.dtype("<f8")


def packed(samples: Samples) -> bytes:
    parts = [samples.time_s, samples.acc_m_s2, *([] if samples.gyr_rad_s is None else [samples.gyr_rad_s])]
    table = np.ascontiguousarray(np.column_stack(parts), _DOUBLE)
    markers = b"".join(_MARKER.pack(marker.time_s, marker.number) for marker in samples.markers)
    # Like bytes of successive rows side by side: a sensor's floats leave many of them constant.
    shuffled = table.view(np.uint8).T.tobytes()
    return _HEADER.pack(*table.shape, len(samples.markers)) + markers + zlib.compress(shuffled, 1)


def unpacked(chunk: bytes) -> Samples:
    rows, columns, marker_count = _HEADER.unpack_from(chunk)
    table_from = _HEADER.size + marker_count * _MARKER.size
    markers = tuple(Marker(*fields) for fields in _MARKER.iter_unpack(chunk[_HEADER.size : table_from]))
    shuffled = np.frombuffer(zlib.decompress(chunk[table_from:]), np.uint8)
    table = shuffled.reshape(columns * _DOUBLE.itemsize, rows).T.copy().view(_DOUBLE)
    return Samples(table[:, 0], table[:, 1:4], table[:, 4:7] if columns > 4 else None, markers)
