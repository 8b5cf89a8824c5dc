"""What a recording holds, in a few figures, gathered block by block so that a week needs no more memory."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from stepreach.engine.samples import Span, usual_interval_s
from stepreach.storage.readers.recording import OpenRecording

_GAP_S = 1.0


@dataclass(frozen=True)
class Overview:
    samples: int
    duration_s: float
    rate_hz: float
    mean_acc_m_s2: list[float] | None  # None without gravity
    rms_gyr_rad_s: float | None  # None unless a gyroscope recorded throughout
    markers: int
    gaps: list[Span]


def overview_of(opened: OpenRecording) -> Overview:
    count, markers, last_s, squared_speed = 0, 0, None, 0.0
    has_gyroscope = not opened.gyroscope_derived
    acc_sum = np.zeros(3)
    intervals_us: Counter[int] = Counter()
    gaps: list[Span] = []
    for block in opened.blocks():
        time_s = block.time_s if last_s is None else np.append(last_s, block.time_s)
        steps_s, last_s = np.diff(time_s), time_s[-1]
        gaps += [(float(time_s[row]), float(time_s[row + 1])) for row in np.flatnonzero(steps_s >= _GAP_S - 1e-6)]
        lengths_us, counts = np.unique(np.rint(np.minimum(steps_s, _GAP_S) * 1e6).astype(int), return_counts=True)
        intervals_us.update(dict(zip(lengths_us.tolist(), counts.tolist(), strict=True)))
        count, markers = count + len(block), markers + len(block.markers)
        acc_sum += block.acc_m_s2.sum(axis=0)
        if block.gyr_rad_s is None:
            has_gyroscope = False
        else:
            squared_speed += float(np.sum(block.gyr_rad_s**2))
    return Overview(
        samples=count,
        duration_s=opened.duration_s,
        rate_hz=_rate_hz(intervals_us),
        mean_acc_m_s2=(acc_sum / count).tolist() if opened.has_gravity else None,
        rms_gyr_rad_s=(squared_speed / count) ** 0.5 if has_gyroscope else None,
        markers=markers,
        gaps=gaps,
    )


def _rate_hz(intervals_us: Counter[int]) -> float:
    lengths_us, counts = np.array(sorted(intervals_us.items())).T
    return round(1 / max(1e-6, usual_interval_s(lengths_us / 1e6, counts)), 6)
