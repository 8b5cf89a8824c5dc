"""Axivity's own file: a head of 1024 bytes, then blocks of 512, each with the time of one of its samples."""

import numpy as np
from numpy.typing import NDArray

from stepreach.engine.checks.physics import ACC_UNITS, GYR_UNITS
from stepreach.engine.samples import Floats
from stepreach.storage.readers.streams import Bytes
from stepreach.storage.readers.tables import dates
from stepreach.storage.readers.tracks import Channel, Contents, Feed, Notes, Track

_BLOCK = np.dtype(
    {
        "names": ["tag", "fraction", "stamp", "scales", "rate", "layout", "offset", "count", "data"],
        "formats": ["S2", "<u2", "<u4", "<u2", "u1", "u1", "<i2", "<u2", ("<i2", 240)],
        "offsets": [0, 4, 14, 18, 24, 25, 26, 28, 30],
        "itemsize": 512,
    }
)
_PACKED = 0x30
# How many samples fit in a block, by its layout: the number of axes, then the bytes that each takes.
_CAPACITY = {_PACKED: 120, 0x32: 80, 0x62: 40, 0x92: 26}
Blocks = NDArray[np.void]


def recognises(content: Bytes) -> bool:
    return content.start.startswith(b"MD\xfc\x03")


def read(content: Bytes, notes: Notes) -> Contents:
    scales = {Channel.ACCELERATION: ACC_UNITS["g"], Channel.GYROSCOPE: GYR_UNITS["deg/s"]}
    return Contents("axivity-cwa", scales, [_feed(content, notes)])


def _feed(content: Bytes, notes: Notes) -> Feed:
    offset_s = None
    for piece in content.pieces():
        blocks = np.frombuffer(piece, _BLOCK, len(piece) // 512)
        sums = np.frombuffer(piece, "<u2", len(blocks) * 256).reshape(-1, 256).sum(axis=1, dtype=np.uint16)
        data = blocks["tag"] == b"AX"
        sound = data & (sums == 0) & np.isin(blocks["layout"], list(_CAPACITY))
        if not sound.any():
            continue
        layout = int(blocks["layout"][sound][0])
        sound &= (blocks["layout"] == layout) & (blocks["count"] > 0) & (blocks["count"] <= _CAPACITY[layout])
        notes.unreadable_rows += int(np.count_nonzero(data & ~sound)) * _CAPACITY[layout]
        if len(blocks := blocks[sound]):
            filled = np.arange(_CAPACITY[layout]) < blocks["count"][:, None]
            wall_s = _times_s(blocks, _CAPACITY[layout])[filled]
            offset_s = dates.local_offset_s(wall_s[0], None) if offset_s is None else offset_s
            yield [Track(channel, wall_s - offset_s, values[filled]) for channel, values in _values(blocks, layout)]


def _values(blocks: Blocks, layout: int) -> list[tuple[Channel, Floats]]:
    data = np.ascontiguousarray(blocks["data"])
    if layout == _PACKED:
        # Three signed 10-bit values and a 2-bit shift, in 1/256 g.
        words = data.view("<u4").astype(np.int64)[..., None]
        signed = ((words >> np.array([0, 10, 20]) & 0x3FF) ^ 0x200) - 0x200
        return [(Channel.ACCELERATION, (signed << (words >> 30)) / 256)]
    axes, scales = layout >> 4, blocks["scales"].astype(int)[:, None, None]
    values = data[:, : _CAPACITY[layout] * axes].reshape(len(blocks), -1, axes)
    if axes == 3:
        return [(Channel.ACCELERATION, values / 256)]
    range_deg_s = np.where(scales >> 10 & 7, 8000 / 2.0 ** (scales >> 10 & 7), 2000)
    return [
        (Channel.ACCELERATION, values[..., 3:6] / 2.0 ** (8 + (scales >> 13))),
        (Channel.GYROSCOPE, values[..., :3] * range_deg_s / 32_768),
    ]


def _times_s(blocks: Blocks, capacity: int) -> Floats:
    """By the wall clock. The sensor's rate is a per cent or so off its setting, so the stamps give the true one."""
    set_hz = 3200 / 2.0 ** (15 - (blocks["rate"] & 15).astype(int))
    count = blocks["count"].astype(int)
    # Newer firmware adds a fraction of a second, and moves the offset back by as much for older readers.
    fraction_s = np.where(blocks["fraction"] & 0x8000, (blocks["fraction"] & 0x7FFF) / 32_768, 0)
    stamp_s = _wall_s(blocks["stamp"].astype(np.int64)) + fraction_s
    stamped = blocks["offset"] + np.floor(fraction_s * set_hz)
    steps = np.diff(np.cumsum(count) - count + stamped)
    intervals_s = np.diff(stamp_s) / np.maximum(steps, 1)
    regular = np.abs(intervals_s * set_hz[1:] - 1) < 0.1
    usual_s = np.sum(np.diff(stamp_s)[regular]) / np.sum(steps[regular]) if regular.any() else 1 / set_hz[0]
    start_s = stamp_s - stamped * usual_s
    own_s = np.diff(start_s, append=np.inf) / count
    interval_s = np.where(np.abs(own_s / usual_s - 1) < 0.1, own_s, usual_s)
    return start_s[:, None] + np.arange(capacity) * interval_s[:, None]


def _wall_s(packed: NDArray[np.int64]) -> Floats:
    """From the top: 6 bits of years since 2000, 4 of month, 5 of day, 5 of hour, 6 of minute and 6 of second."""
    months = ((packed >> 26) + 30) * 12 + (packed >> 22 & 15) - 1
    days = months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64) + (packed >> 17 & 31) - 1
    return (days * dates.DAY_S + (packed >> 12 & 31) * 3600 + (packed >> 6 & 63) * 60 + (packed & 63)).astype(float)
