"""Whole days and meals of simulated arm use, whose true minutes are known."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from stepreach.engine.arm_use.simulate import arm
from stepreach.engine.arm_use.simulate.arm import Scene
from stepreach.engine.samples import Samples

_OFF, _REST, _USE = arm.lying_on_a_table, arm.resting, arm.handling
_WALK, _STIFF_WALK = arm.walking(1.5), arm.walking(1.5, swing_deg=3, elbow_deg=80)
_CAR, _EXERCISE = arm.riding(), arm.repeating(20, elbow_deg=50, shoulder_deg=20)


@dataclass(frozen=True)
class Spell:
    minutes: float
    weaker: Scene
    stronger: Scene


# From midnight to midnight.
DAY = (
    Spell(420, _OFF, _OFF),
    Spell(20, _USE, _USE),
    Spell(40, _REST, _USE),
    Spell(90, _REST, _REST),
    Spell(30, arm.trembling, _REST),
    Spell(20, _STIFF_WALK, _WALK),
    Spell(40, _CAR, _CAR),
    Spell(60, _REST, _REST),
    Spell(30, _USE, _USE),
    Spell(30, arm.trembling, _USE),
    Spell(90, _OFF, _OFF),
    Spell(15, _EXERCISE, _REST),
    Spell(125, _REST, _REST),
    Spell(40, _CAR, _CAR),
    Spell(25, _USE, _USE),
    Spell(55, _REST, _USE),
    Spell(190, _REST, _REST),
    Spell(120, _OFF, _OFF),
)


def wrist(spells: Sequence[Spell] = DAY, *, weaker: bool = True, rate_hz: float = 50.0) -> Iterator[Samples]:
    scenes = [(spell.weaker if weaker else spell.stronger, 60 * spell.minutes) for spell in spells]
    return arm.wrist_blocks(scenes, rate_hz, seed=0 if weaker else 10)


def short_meal() -> Samples:
    """The guided pose, then a minute or so of eating with a rest in it."""
    return Samples.joined(list(arm.wrist_blocks([(arm.hanging, 9), (_USE, 30), (_REST, 20), (_USE, 20)])))
