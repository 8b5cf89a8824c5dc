"""The published smartwatch method, behind `workspace FILE... --json`.

Asri et al., "An Android-based system for frequent upper-limb functional workspace measurements to track
neurological recovery" (2015): turn the acceleration to the world, resample it, band-pass it, subtract a 3 s
moving average, and integrate twice.

It is rebuilt from that outline alone. A complementary filter stands in for the watch's rotation vector. The
band's edges are chosen here. And stepreach says where each reach starts and ends.
"""

import argparse
import json
from pathlib import Path

import numpy as np

from stepreach.engine.messages import StepreachError
from stepreach.engine.samples import GRAVITY_M_S2, Floats, Samples
from stepreach.engine.signal.rotations import UP, levelling, turns
from stepreach.engine.workspace.analysis import analyse
from stepreach.engine.workspace.filters import moving_mean
from stepreach.engine.workspace.measure import Reach, WorkspaceDetails
from stepreach.engine.workspace.protocol import NINE_REACHES
from stepreach.engine.workspace.volume import as_point, facing_forward, summarised
from stepreach.storage.readers import read_recording
from stepreach.storage.wording import say
from stepreach.views.measures.workspace.command import json_fields

RATE_HZ = 50
BAND_HZ = (0.1, 5.0)
AVERAGE_S = 3.0
_LEVELLING_S = 5.0


def reaches_of(samples: Samples) -> list[Reach]:
    found = analyse(samples).details.reaches
    even = samples.shifted(-samples.time_s[0]).resampled(RATE_HZ)
    acc_m_s2 = _band_passed(_in_world(even))
    acc_m_s2 -= moving_mean(acc_m_s2, round(AVERAGE_S * RATE_HZ / 2))
    return [_integrated(acc_m_s2, reach) for reach in found]


def _in_world(samples: Samples) -> Floats:
    assert samples.gyr_rad_s is not None
    steps = turns((samples.gyr_rad_s - samples.gyr_rad_s[:RATE_HZ].mean(axis=0)) / RATE_HZ)
    attitude = levelling(samples.acc_m_s2[:RATE_HZ].mean(axis=0))
    world_m_s2 = np.empty_like(samples.acc_m_s2)
    for row, step in enumerate(steps):
        world_m_s2[row] = attitude @ samples.acc_m_s2[row]
        attitude = turns(np.cross(world_m_s2[row], UP) / (GRAVITY_M_S2 * _LEVELLING_S * RATE_HZ)) @ attitude @ step
    return world_m_s2 - GRAVITY_M_S2 * UP


def _band_passed(rows: Floats) -> Floats:
    frequency_hz = np.fft.rfftfreq(len(rows), 1 / RATE_HZ)
    inside = (frequency_hz >= BAND_HZ[0]) & (frequency_hz <= BAND_HZ[1])
    return np.fft.irfft(np.fft.rfft(rows, axis=0) * inside[:, None], len(rows), axis=0)


def _integrated(acc_m_s2: Floats, reach: Reach) -> Reach:
    rows = acc_m_s2[round(reach.start_s * RATE_HZ) : round(reach.end_s * RATE_HZ) + 1]
    path_m = np.cumsum(np.cumsum(rows, axis=0), axis=0) / RATE_HZ**2
    far_m = path_m[np.argmax(np.linalg.norm(path_m, axis=1))]
    return Reach(reach.number, reach.start_s, reach.end_s, float(np.linalg.norm(far_m)), 0.0, as_point(far_m))


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("command", choices=["workspace"])
    parser.add_argument("files", nargs="+")
    parser.add_argument("--calibration", help="not used by this method")
    parser.add_argument("--json", action="store_true")
    for file in parser.parse_args().files:
        try:
            samples = read_recording(Path(file)).samples
            details = WorkspaceDetails(facing_forward(reaches_of(samples), NINE_REACHES))
            print(json.dumps({"file": file, **json_fields(summarised(details, samples.duration_s))}))
        except StepreachError as error:
            print(json.dumps({"file": file, "error": say(error.message)}))


if __name__ == "__main__":
    main()
