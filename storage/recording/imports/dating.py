"""When a recording was made, where its file doesn't say or can't be believed."""

from datetime import date, datetime, time, timedelta

from stepreach.engine.result import is_credible
from stepreach.storage import clock
from stepreach.storage.readers import OpenRecording, Recording, start_of


def has_credible_date(recording: Recording | OpenRecording) -> bool:
    return recording.started_at is not None and is_credible(recording.started_at.date(), clock.today())


def likeliest_start(recording: Recording | OpenRecording) -> datetime:
    """Its own date, else that of its file, else just now."""
    start, now = start_of(recording), clock.now().replace(microsecond=0)
    return start if is_credible(start.date(), now.date()) else now - timedelta(seconds=round(recording.duration_s))


def given_start(when: date, recording: Recording | OpenRecording) -> datetime:
    """A day alone takes the time from the file's clock. Without one it is noon, or earlier so as to end that day."""
    if isinstance(when, datetime):
        return when if when.tzinfo else when.astimezone()
    if recording.started_at:
        return datetime.combine(when, recording.started_at.time()).astimezone()
    midnight, noon, last = (datetime.combine(when, at).astimezone() for at in (time(), time(12), time(23, 59)))
    latest = min(last, clock.now()) - timedelta(seconds=recording.duration_s)
    return max(midnight, min(noon, latest)).replace(microsecond=0)
