"""A watch's files, and opening them as the app and the command do."""

import io
from dataclasses import replace
from datetime import datetime
from functools import cache

import numpy as np

from stepreach.engine.arm_use.recordings import follow_recordings
from stepreach.engine.arm_use.simulate import arm
from stepreach.engine.result import Conditions, Side
from stepreach.engine.samples import Samples
from stepreach.storage.readers import Hints, OpenRecording
from stepreach.storage.recording.imports import store_imported

LEFT = Conditions(side=Side.LEFT)


def unix_s(moment):
    return datetime.fromisoformat(moment).timestamp()


@cache
def worn(*scenes, seed=0, rate_hz=25.0):
    """Scenes with their minutes, from 0 s."""
    blocks = arm.wrist_blocks([(scene, 60 * minutes) for scene, minutes in scenes], rate_hz, seed=seed)
    return replace(Samples.joined(list(blocks)), gyr_rad_s=None)


def meal(start, seed=0):
    return worn((arm.handling, 2), (arm.resting, 1), seed=seed).shifted(unix_s(start) if start else 0)


def csv(samples):
    table = np.column_stack(
        [part for part in (samples.time_s, samples.acc_m_s2, samples.gyr_rad_s) if part is not None]
    )
    header = ",".join(["time_s", "acc_x", "acc_y", "acc_z", "gyr_x", "gyr_y", "gyr_z"][: table.shape[1]])
    return (
        header + "\n" + (",".join(["%.4f"] * table.shape[1]) + "\n") * len(table) % tuple(table.ravel().tolist())
    ).encode()


def opened(file):
    return file and OpenRecording(io.BytesIO(file if isinstance(file, bytes) else csv(file)), Hints(), None)


def measured(wrist, other=None, upper_arm=None, body=None, axis="x"):
    recording = opened(wrist)
    return recording, follow_recordings(recording, axis, body, opened(upper_arm), opened(other)).days()


def open_file(vault, wrist, conditions=LEFT, when=None, correcting=(), **sensors):
    recording, days = measured(wrist, **sensors)
    measurements, starts = [day.measurement for day in days], [day.started_at for day in days]
    return store_imported(vault, recording, measurements, conditions, starts, when=when, correcting=correcting)


def stored_days(vault):
    return [vault.results.get(brief.id) for brief in reversed(vault.results.briefs())]
