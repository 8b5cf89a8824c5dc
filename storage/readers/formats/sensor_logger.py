"""Sensor Logger's sensors and signs, which its zip, its JSON and its live push share, and one table on its own."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from stepreach.engine.messages import UnreadableError, message
from stepreach.engine.samples import GRAVITY_M_S2
from stepreach.storage.readers.formats.named_columns import chosen_clock
from stepreach.storage.readers.hints import Hints
from stepreach.storage.readers.tables.layout import Layout, Sensor
from stepreach.storage.readers.tables.table import Table
from stepreach.storage.readers.tracks import ACCELERATIONS, Channel, Notes, Signs, wanted

FORMAT = "sensor-logger"
_XYZ = ("x", "y", "z")


@dataclass(frozen=True)
class Stream:
    """Some fields of one of the app's sensors."""

    sensor: str  # in lower case, without spaces
    channel: Channel
    fields: tuple[str, ...] = _XYZ
    in_g_on_ios: bool = False

    @property
    def on_watch(self) -> bool:
        return self.sensor.startswith(("watch", "wrist"))

    def scale(self, apple_frame: bool) -> float:
        """`apple_frame` is iOS without "Standardise Units & Frames": acceleration is inverted, rotation is not."""
        if not apple_frame or self.channel in (Channel.GYROSCOPE, Channel.ORIENTATION):
            return 1.0
        return -GRAVITY_M_S2 if self.in_g_on_ios else -1.0


def _handset(prefix: str) -> tuple[Stream, ...]:
    return (
        Stream(f"{prefix}totalacceleration", Channel.ACCELERATION),
        Stream(f"{prefix}accelerometer", Channel.LINEAR),
        Stream(f"{prefix}gravity", Channel.GRAVITY),
        Stream(f"{prefix}accelerometeruncalibrated", Channel.ACCELERATION, in_g_on_ios=True),
        Stream(f"{prefix}gyroscope", Channel.GYROSCOPE),
        Stream(f"{prefix}gyroscopeuncalibrated", Channel.GYROSCOPE),
        Stream(f"{prefix}orientation", Channel.ORIENTATION, ("qw", "qx", "qy", "qz")),
    )


# For each channel, the best first.
STREAMS = (
    Stream("wristmotion", Channel.LINEAR, ("accelerationX", "accelerationY", "accelerationZ"), in_g_on_ios=True),
    Stream("wristmotion", Channel.GRAVITY, ("gravityX", "gravityY", "gravityZ"), in_g_on_ios=True),
    Stream("wristmotion", Channel.GYROSCOPE, ("rotationRateX", "rotationRateY", "rotationRateZ")),
    *_handset("watch"),
    *_handset(""),
)


def sensor_name(text: str) -> str:
    return text.lower().replace(" ", "")


def streams_of(sensors: Collection[str], *, on_watch: bool) -> list[Stream]:
    """Of the sensors that one device recorded, the streams to use. Empty without an accelerometer."""
    offered = [stream for stream in STREAMS if stream.sensor in sensors and stream.on_watch == on_watch]
    if {Channel.LINEAR, Channel.GRAVITY} <= {stream.channel for stream in offered}:
        offered = [stream for stream in offered if not stream.sensor.endswith("accelerometeruncalibrated")]
    best = {stream.channel: stream for stream in reversed(offered)}
    return [best[channel] for channel in wanted(set(best))]


def chosen_streams(sensors: Collection[str], hints: Hints, notes: Notes) -> list[Stream]:
    watch, phone = streams_of(sensors, on_watch=True), streams_of(sensors, on_watch=False)
    if watch and phone and not hints.device:
        notes.warn(message(f"reading.note.{hints.usual_device}_taken"))
    devices = {"watch": watch, "phone": phone}
    streams = devices[hints.device] if hints.device in devices else devices[hints.usual_device] or watch or phone
    if not streams:
        raise UnreadableError("reading.no_accelerometer")
    return streams


def in_apple_frame(metadata: Mapping[str, object]) -> bool:
    return str(metadata.get("platform")).lower() == "ios" and str(metadata.get("standardisation")).lower() != "true"


def signs_of(metadata: Mapping[str, object], streams: Collection[Stream]) -> Signs:
    """Without its metadata, an export shows its platform only by a sensor that Android alone has."""
    android = any(stream.sensor.startswith(("total", "watch")) for stream in streams)
    return Signs.FIXED if android or metadata.get("platform") else Signs.UNKNOWN


def recognises(table: Table) -> bool:
    return table.find("^time$") is not None and table.find("^seconds_elapsed$") is not None


def sensor_in(table: Table, stream: Stream, apple_frame: bool) -> Sensor | None:
    columns = table.find_all([f"^{field}$" for field in stream.fields])
    if not columns:
        return None
    scale = stream.scale(apple_frame)
    return Sensor(stream.channel, columns, "g" if abs(scale) > 1 else None, int(np.sign(scale)))


def layout(table: Table, hints: Hints, notes: Notes) -> Layout | None:
    """Tells a lone table's sensor and platform from the size of its numbers, since it names neither."""
    if not recognises(table) or hints.acc_columns:
        return None
    wrist = [stream for stream in STREAMS if stream.sensor == "wristmotion"]
    if gravity := sensor_in(table, wrist[1], False):
        in_g = table.sample_size(gravity.columns) < GRAVITY_M_S2 / 2
        sensors = [sensor for stream in wrist if (sensor := sensor_in(table, stream, in_g))]
    elif sensor := sensor_in(table, Stream("", Channel.ACCELERATION), False):
        sizes = table.sample_sizes(sensor.columns)
        if len(sizes) > 10 and np.abs(sizes - GRAVITY_M_S2).max() < 0.005:
            raise UnreadableError("reading.gravity_only")
        # If it proves to be in g, it is an iPhone's uncalibrated accelerometer.
        return Layout(FORMAT, chosen_clock(table, hints, notes), [sensor], inverted_if_in_g=True)
    else:
        return None
    if not any(sensor.channel in ACCELERATIONS for sensor in sensors):
        return None
    return Layout(FORMAT, chosen_clock(table, hints, notes), sensors)
