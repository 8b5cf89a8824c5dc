"""What may be chosen when a recording is analysed, and checking what was."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from stepreach.engine.care.exercises.model import Exercise
from stepreach.engine.care.profile import HEIGHT_RANGE_M, Profile
from stepreach.engine.messages import StepreachError
from stepreach.engine.recorded import RecordedMotion, motion_of
from stepreach.engine.result import Side
from stepreach.engine.samples import Samples


@dataclass(frozen=True)
class Between:
    lowest: float
    highest: float

    def checked(self, name: str, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, Real) or not self.lowest <= float(value) <= self.highest:
            raise StepreachError("option.error.between", name=name, lowest=self.lowest, highest=self.highest)
        return float(value)


@dataclass(frozen=True)
class OneOf:
    choices: tuple[str, ...]

    def checked(self, name: str, value: object) -> str:
        """Text becomes the enum's member, where the choices are those of one."""
        if not isinstance(value, str) or value not in self.choices:
            raise StepreachError("option.error.one_of", name=name, choices=", ".join(self.choices))
        return self.choices[self.choices.index(value)]


@dataclass(frozen=True)
class YesOrNo:
    def checked(self, name: str, value: object) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise StepreachError("option.error.one_of", name=name, choices="True, False")
        return bool(value)


@dataclass(frozen=True)
class ARecording:
    """A second recording, such as another sensor's."""

    worked_out: tuple[type, ...] = ()  # what may be given in its place, having been worked out from one before

    def checked(self, name: str, value: object) -> object:
        if isinstance(value, Samples | RecordedMotion):
            return motion_of(value)
        if not isinstance(value, self.worked_out):
            raise StepreachError("option.error.recording", name=name)
        return value


@dataclass(frozen=True)
class AnExercise:
    def checked(self, name: str, value: object) -> Exercise:
        if not isinstance(value, Exercise):
            raise StepreachError("option.error.exercise", name=name)
        return value


@dataclass(frozen=True)
class Option:
    name: str  # a keyword in Python, and with dashes a flag
    accepts: Between | OneOf | YesOrNo | ARecording | AnExercise
    default: Any = None
    from_profile: Callable[[Profile], Any] = lambda _: None  # comes before the default
    required: bool = False

    def value(self, given: object, profile: Profile) -> Any:
        if given is not None:
            return self.accepts.checked(self.name, given)
        if (known := self.from_profile(profile)) is None and self.required:
            raise StepreachError("option.error.missing", name=self.name)
        return self.default if known is None else known


SIDES = OneOf(tuple(Side))
HEIGHT = Option("height_m", Between(*HEIGHT_RANGE_M), from_profile=lambda profile: profile.height_m)
SIDE = Option("side", SIDES, from_profile=lambda profile: profile.weaker_side)  # the limb that was measured


def chosen_values(options: Sequence[Option], given: Mapping[str, object], profile: Profile) -> dict[str, Any]:
    """A value for every option. One that is given as None counts as not given."""
    names = [option.name for option in options]
    if unknown := [name for name in given if name not in names]:
        key = "option.error.unknown" if names else "option.error.none_taken"
        raise StepreachError(key, name=unknown[0], names=", ".join(names))
    return {option.name: option.value(given.get(option.name), profile) for option in options}
