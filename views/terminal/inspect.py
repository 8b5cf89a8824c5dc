"""`stepreach inspect`: what a recording holds, and how it was understood."""

import argparse

from stepreach.engine.spans import total_s
from stepreach.storage.readers import OpenRecording
from stepreach.storage.readers.overview import Overview, overview_of
from stepreach.storage.wording import duration_text, moment_text, say
from stepreach.views.terminal.files import batch


def add_arguments(parser: argparse.ArgumentParser) -> None:
    batch.add_file_arguments(parser, savable=False)


def run(arguments: argparse.Namespace) -> int:
    return batch.describe_files(arguments, _answer)


def _answer(opened: OpenRecording) -> batch.Answer:
    overview = overview_of(opened)
    mean, rms = overview.mean_acc_m_s2, overview.rms_gyr_rad_s
    fields = {
        "format": opened.format,
        "started_at": opened.started_at.isoformat() if opened.started_at else None,
        "samples": overview.samples,
        "duration_s": round(overview.duration_s, 4),
        "rate_hz": round(overview.rate_hz, 3),
        "has_gyroscope": rms is not None,
        "mean_acc_m_s2": None if mean is None else [round(value, 4) for value in mean],
        "rms_gyr_rad_s": None if rms is None else round(rms, 5),
        "markers": overview.markers,
        "gaps": [[round(start_s, 4), round(end_s, 4)] for start_s, end_s in overview.gaps],
    }
    return batch.Answer(fields, _lines(opened, overview))


def _lines(opened: OpenRecording, overview: Overview) -> list[str]:
    duration = duration_text(overview.duration_s)
    lines = [
        say("inspect.summary", format=opened.format, samples=overview.samples, rate=overview.rate_hz, duration=duration)
    ]
    if opened.started_at:
        lines.append(say("inspect.started", moment=moment_text(opened.started_at)))
    if overview.mean_acc_m_s2:
        x, y, z = overview.mean_acc_m_s2
        lines.append(say("inspect.acceleration", x=x, y=y, z=z))
    rms = overview.rms_gyr_rad_s
    lines.append(say("inspect.no_gyroscope") if rms is None else say("inspect.gyroscope", rms=rms))
    if overview.markers:
        lines.append(say("inspect.markers", count=overview.markers))
    if overview.gaps:
        lines.append(say("inspect.gaps", count=len(overview.gaps), duration=duration_text(total_s(overview.gaps))))
    return lines
