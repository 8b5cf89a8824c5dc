"""Reading a simulated day at 100 Hz, each in a process of its own so that its memory can be measured."""

import gzip
import multiprocessing
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.timing import Reading, peak_mb
from stepreach.engine.gait.simulate import walker
from stepreach.engine.samples import GRAVITY_M_S2
from stepreach.storage.readers import open_recording, read_recording
from stepreach.storage.readers.overview import overview_of

RATE_HZ = 100
MINUTES = 24 * 60
ROWS = MINUTES * 60 * RATE_HZ


def readings() -> Iterator[Reading]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "day"
        for name, write, read in (
            ("plain, gzipped, read whole", _write_plain, _whole),
            ("dates, semicolons and decimal commas, in blocks", _write_spreadsheet, _in_blocks),
        ):
            write(path)
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                rows, wall_s, memory_mb = process.submit(_measured, read, path).result()
            assert rows == ROWS, f"{rows} of {ROWS} rows were read"
            yield Reading(f"a day at 100 Hz: {name}", wall_s, "s", at_most=30)
            yield Reading("  its peak memory", memory_mb, "MB", at_most=1500)


def _minute(columns: int, acc_unit_m_s2: float) -> list[str]:
    """The cells after the time. Every minute repeats them, which makes the writing quick and the reading no easier."""
    walk = walker.walk(62, rate_hz=RATE_HZ)
    assert walk.gyr_rad_s is not None
    values = np.hstack([walk.acc_m_s2 / acc_unit_m_s2, walk.gyr_rad_s])[: 60 * RATE_HZ, :columns]
    return [",".join(f"{value:.4f}" for value in row) for row in values.tolist()]


def _write_plain(path: Path) -> None:
    cells = _minute(6, 1.0)
    seconds = [
        "".join(f"@.{row:02},{cells[second * RATE_HZ + row]},\n" for row in range(RATE_HZ)) for second in range(60)
    ]
    with gzip.open(path, "wt", compresslevel=1) as out:
        out.write("time_s,acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z,marker\n")
        out.writelines(seconds[second % 60].replace("@", str(second)) for second in range(MINUTES * 60))


def _write_spreadsheet(path: Path) -> None:
    rows = (
        f"@:{row // RATE_HZ:02},{row % RATE_HZ:02}0;{cells.replace(',', ';').replace('.', ',')}\r\n"
        for row, cells in enumerate(_minute(3, GRAVITY_M_S2))
    )
    minute = "".join(rows)
    with path.open("w", newline="") as out:
        out.write("Time;Accel X (g);Accel Y (g);Accel Z (g)\r\n")
        out.writelines(minute.replace("@", f"06.05.2024 {n // 60:02}:{n % 60:02}") for n in range(MINUTES))


def _whole(path: Path) -> int:
    return len(read_recording(path).samples)


def _in_blocks(path: Path) -> int:
    with open_recording(path) as opened:
        return overview_of(opened).samples


def _measured(read: Callable[[Path], int], path: Path) -> tuple[int, float, float]:
    start_s = time.perf_counter()
    rows = read(path)
    return rows, time.perf_counter() - start_s, peak_mb()
