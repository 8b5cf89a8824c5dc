import sys
from asyncio import sleep

import pytest

from stepreach.engine.guided import Signal
from tests.views.device.java import install_java
from tests.views.device.plugins import with_device


async def limp(phone, device):
    device.motor.pulse(Signal.UNEVEN)


@pytest.mark.parametrize("level", [24, 25, 26, 30, 31, 32, 33, 36])
def test_a_limp_is_three_firm_buzzes_on_every_android(monkeypatch, level):
    felt = install_java(monkeypatch, level)
    assert with_device(limp).called("vibrate") == []
    [pattern_ms] = felt
    assert [pulse_ms >= 150 for pulse_ms in pattern_ms[1::2]] == [True] * 3


@pytest.mark.parametrize("fault", ["no pyjnius", "no activity", "no vibrator", "no permission"])
def test_touch_feedback_stands_in_for_the_very_cue_that_failed(monkeypatch, fault):
    install_java(monkeypatch, 34, has_vibrator=fault != "no vibrator", permitted=fault != "no permission")
    if fault == "no pyjnius":
        monkeypatch.setitem(sys.modules, "jnius", None)
    if fault == "no activity":
        monkeypatch.delenv("MAIN_ACTIVITY_HOST_CLASS_NAME")
    assert len(with_device(limp).called("vibrate")) == 3


def test_signals_differ_in_their_short_and_long_pulses_and_a_held_phone_is_barely_shaken(monkeypatch):
    async def story(phone, device):
        for firm in (True, False):
            for signal in Signal:
                device.motor.pulse(signal, firm=firm)
                await sleep(5)

    felt = install_java(monkeypatch, 34)
    with_device(story)
    worn, held = felt[: len(Signal)], felt[len(Signal) :]
    assert len({tuple(pulse_ms > 400 for pulse_ms in pattern[1::2]) for pattern in worn}) == len(Signal)
    assert max(pulse_ms for pattern in held for pulse_ms in pattern[1::2]) <= 50


def test_the_beat_does_not_break_into_a_cue(monkeypatch):
    async def story(phone, device):
        device.motor.pulse(Signal.UNEVEN)
        for _ in range(2):
            await sleep(0.6)
            device.motor.pulse(Signal.TICK)

    felt = install_java(monkeypatch, 34)
    with_device(story)
    assert [len(pattern) // 2 for pattern in felt] == [3, 1]
