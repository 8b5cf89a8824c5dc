"""What a column's name says: its sensor, axis and unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from stepreach.engine.checks.physics import ACC_UNITS, GYR_UNITS
from stepreach.storage.readers.hints import TIME_UNITS
from stepreach.storage.readers.tracks import Channel

# By our name for it, each unit's spellings once everything but letters and digits is taken out.
_UNITS = {
    "m/s2": "ms2|mss|msec2|mps2|mpers2",
    "g": "gs?|gforce",
    "mg": "mg|millig",
    "rad/s": "rad(ians?)?(per)?(s|sec|second|s1)|rps",
    "deg/s": "deg(rees?)?(per)?(s|sec|second|s1)|dps",
    "s": "s|secs?|seconds?",
    "ms": "ms|msecs?|millis|milliseconds?",
    "us": "[uμ]s|[uμ]secs?|micros|microseconds?",
    "ns": "ns|nsecs?|nanos|nanoseconds?",
}
_SENSORS = (
    (None, r"magn|^mag|^m$|bias|jerk|abs|angle|euler|accura|^pos|speed$(?<!angularspeed)"),
    (Channel.FREE, r"freeacc"),
    (Channel.LINEAR, r"(lin|user|dyn|body).*(ac+el|acc|beschl|versn)|(ac+el|acc).*lin|withoutg|nograv"),
    (Channel.GYROSCOPE, r"g[yi]ro?|zyro|rotationrate|rotrate|ang(ular)?(vel|rate|speed)|omega|^[gwω]$"),
    (Channel.ACCELERATION, r"(acc|acel).*(incl|with)"),
    (Channel.GRAVITY, r"grav|schwerkraft"),
    (Channel.ACCELERATION, r"acc|acel|beschleunigung|versnelling|^a$|^gf(orce)?$"),
    (Channel.ORIENTATION, r"quat|^q$"),
)
_TIME = re.compile(r"time|stamp|epoc|elapsed|dat(e|um)|yyyy|zeit|ti?emp[so]|tijd|czas|clock|^(t|ts|tid|utc|unix)$")
_GLUED = r"a|g|w|q|m|gf|ω|(lin|user|free)?acc(el)?|gyro?|mag|grav|quat"


@dataclass(frozen=True)
class Name:
    stem: str  # the name without its axis and unit, which the columns of one sensor share
    axis: str | None
    unit: str | None
    foreign_unit: bool  # it has a unit, but not of motion or time

    @property
    def channel(self) -> Channel | None:
        if self.axis is None:
            return None
        named = sensor_named(self.stem)
        if self.unit in GYR_UNITS:
            return Channel.GYROSCOPE
        if self.unit in ACC_UNITS and named is Channel.GYROSCOPE:
            return Channel.GRAVITY
        if named is None and (self.unit in ACC_UNITS or (self.bare and not self.foreign_unit)):
            return None if re.search(_SENSORS[0][1], self.stem) else Channel.ACCELERATION
        return named

    @property
    def bare(self) -> bool:
        """Just `x`, or `x-axis`."""
        return self.stem in ("", "value", "values")

    @property
    def tells_time(self) -> bool:
        named = _TIME.search(self.stem) and "zone" not in self.stem
        return self.axis is None and bool(named or self.unit in TIME_UNITS)


def sensor_named(text: str) -> Channel | None:
    squashed = "".join(_words(text))
    return next((channel for channel, pattern in _SENSORS if re.search(pattern, squashed)), None)


def unit_named(text: str) -> str | None:
    squashed = "".join(_words(text.replace("°", "deg").replace("º", "deg")))
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, squashed)), None)


@lru_cache(maxsize=4096)
def parse(name: str) -> Name:
    name = name[:200]
    bracketed = re.search(r"[(\[](.*)[)\]]", name)
    unit = unit_named(bracketed[1]) if bracketed else None
    foreign = bool(bracketed) and unit is None
    if bracketed and bracketed[1].lower() in ("x", "y", "z"):
        foreign = False
    elif bracketed:
        name = name.replace(bracketed[0], " ")
    words = _words(name.replace("°", "deg"))
    if unit is None:
        words, unit = _without_unit(words)
    words = [part for word in words if word != "axis" for part in _unglued(word)]
    axes = [word for word in words if word in ("x", "y", "z")] or [word for word in words[1:] if word == "w"]
    if len(axes) != 1:
        return Name("".join(words), None, unit, foreign)
    words.remove(axes[0])
    return Name("".join(words), axes[0], unit, foreign)


def _words(text: str) -> list[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[XYZ])(?=[A-Z][a-z])", " ", plain.replace("gF", "gf"))
    return re.findall(r"[^\W_]+", spaced.lower())


def _without_unit(words: list[str]) -> tuple[list[str], str | None]:
    for length in (3, 2, 1):
        if len(words) >= length and (unit := unit_named("".join(words[-length:]))):
            return words[:-length], unit
    if words and (unit := unit_named(words[0])) in TIME_UNITS and len(words[0]) > 2:
        return words[1:], unit
    return words, None


def _unglued(word: str) -> list[str]:
    glued = re.fullmatch(rf"(?P<a>{_GLUED})(?P<b>[xyzw])(?P<c>\d*)", word) or re.fullmatch(
        r"(?P<a>[xyz])(?P<b>acc\w*|gyr\w*|mag)(?P<c>)", word
    )
    glued = glued or re.fullmatch(
        r"(?P<a>\w*(acceleration|accelerometer|gyroscope|gravity|rate))(?P<b>[xyz])(?P<c>)", word
    )
    return [part for part in glued.group("a", "b", "c") if part] if glued and word != "max" else [word]
