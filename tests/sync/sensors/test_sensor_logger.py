import asyncio
import time

import numpy as np
import pytest

from stepreach.engine.guided import Signal
from stepreach.engine.samples import Samples
from stepreach.storage.wording import say
from stepreach.sync.sensors import link, sensor_logger
from tests.sync.sensors.driving import LIMP, LIMP_SYMMETRY, Collected, Training, push, until
from tests.sync.sensors.stand_ins import logger_batches

TIME_S = np.arange(150) / 50
FACE_UP = Samples(
    TIME_S, np.sin(TIME_S[:, None] * [3, 5, 7]) + np.array([1, 2, 9]), np.cos(TIME_S[:, None] * [1, 2, 3])
)


async def listened(connections, batches):
    """Every sample of the batches, as the first sensor gives them."""
    await connections.listen(0)
    await push(connections.address, batches[:1])
    collected = Collected(connections.links[0])
    await push(connections.address, batches[1:])
    await asyncio.sleep(0)
    return collected


def test_a_training_walk_is_driven_through_late_repeated_and_missing_batches(connected):
    batches = logger_batches(LIMP.resampled(50))
    batches[40], batches[42] = batches[42], batches[40]
    sent = [*batches[:60], *batches[57:60], *batches[60:80], *batches[81:100], batches[80], *batches[108:]]

    async def scenario(connections):
        await connections.listen(0)
        await push(connections.address, sent[:1])
        training, collected = Training(connections.links[0]), Collected(connections.links[0])
        replies = await push(connections.address, sent[1:])
        assert {reply.status_code for reply in replies} == {200}
        return await training.outcome, training.cues, collected.samples

    outcome, cues, samples = connected(scenario)
    assert outcome.result.figures["symmetry"] == pytest.approx(LIMP_SYMMETRY, abs=0.03)
    assert outcome.result.details.longer_step == "left"
    assert Signal.UNEVEN in cues
    assert (np.diff(samples.time_s) > 0).all()
    gaps = samples.shifted(-samples.time_s[0]).gaps(0.05)
    assert gaps == [pytest.approx((15.98, 16.2), abs=0.01), pytest.approx((19.98, 21.6), abs=0.01)]


def test_batches_do_not_wait_for_ever_for_one_that_is_lost(connected, monkeypatch):
    monkeypatch.setattr(sensor_logger, "REORDER_WAIT_S", 0.05)
    batches = logger_batches(FACE_UP)

    async def scenario(connections):
        collected = await listened(connections, [*batches[:-2], batches[-1]])
        await until(lambda: len(collected.samples) == 140)

    connected(scenario)


@pytest.mark.parametrize("kind", ["android", "ios", "standardised", "watch"])
def test_every_platform_gives_our_signs_and_units(connected, kind):
    samples = connected(lambda connections: listened(connections, logger_batches(FACE_UP, kind))).samples
    np.testing.assert_allclose(samples.acc_m_s2, FACE_UP.acc_m_s2, atol=1e-6)
    np.testing.assert_allclose(samples.gyr_rad_s, FACE_UP.gyr_rad_s, atol=1e-6)


@pytest.mark.parametrize(
    ("batches", "words"),
    [
        (lambda: logger_batches(LIMP[:50], "ios"), "face up"),
        (lambda: logger_batches(FACE_UP[:50], "ios", without=("gravity",)), "turn on Accelerometer, Gravity"),
    ],
)
def test_what_is_missing_is_said_on_the_phone_and_nothing_is_guessed(connected, monkeypatch, batches, words):
    monkeypatch.setattr(link, "FIRST_BLOCK_WITHIN_S", 0.01)

    async def scenario(connections):
        await connections.listen(0)
        *_, reply = await push(connections.address, batches())
        collected = Collected(connections.links[0])
        await collected.task
        return reply, collected

    reply, collected = connected(scenario)
    assert (reply.status_code, collected.blocks) == (499, [])
    assert words in reply.text
    assert collected.error in ("remote.face_up", "remote.needs_gravity")


def test_a_new_recording_follows_as_a_pause_even_if_the_phones_clock_went_back(connected):
    first, second = logger_batches(FACE_UP), logger_batches(FACE_UP, start_s=time.time() - 3600, session="second")
    samples = connected(lambda connections: listened(connections, [*first[:4], *second, first[4]])).samples
    assert (np.diff(samples.time_s) > 0).all()
    assert len(samples.gaps()) == 1


def test_two_sensors_are_admitted_and_a_watch_comes_before_its_phone(connected):
    async def scenario(connections):
        await connections.listen(0)
        phone, watch = logger_batches(FACE_UP)[0], logger_batches(FACE_UP, "watch")[1]
        third = logger_batches(FACE_UP, device="three")[0]
        replies = await push(connections.address, [{"test": True}, phone, watch, third])
        assert [reply.status_code for reply in replies] == [200, 200, 200, 499]
        assert [each.kind for each in connections.links] == ["watch", "phone"]
        connections.swap()
        assert [each.kind for each in connections.links] == ["phone", "watch"]

    connected(scenario)


def test_a_disconnected_phone_is_told_so_and_comes_back_once_with_its_next_recording(connected):
    first, again = logger_batches(FACE_UP), logger_batches(FACE_UP, session="second")

    async def scenario(connections):
        await connections.listen(0)
        await push(connections.address, [first[0], logger_batches(FACE_UP, device="two")[0]])
        connections.disconnect(connections.links[0])
        (reply,) = await push(connections.address, first[1:2])
        assert "disconnected" in reply.text and len(connections.links) == 1
        replies = await push(connections.address, again)
        assert {reply.status_code for reply in replies} == {200}
        assert len(connections.links) == 2 and connections.links[1].status().rate_hz

    connected(scenario)


@pytest.mark.parametrize(
    ("kind", "cure"), [("phone", "Sensor Logger"), ("watch", "near its phone"), ("phyphox", "phyphox")]
)
def test_each_kind_of_sensor_has_its_own_cure_for_a_silence(kind, cure):
    assert cure in say(link.Link(kind).silence)


def test_readings_that_are_malformed_are_skipped(connected):
    batches = logger_batches(FACE_UP)
    odd = [None, {"name": 3}, {"name": "gyroscope"}, {"name": "gyroscope", "time": "soon", "values": {"x": []}}]
    odd.append({"name": "totalacceleration", "time": 10**400, "values": {"x": 1, "y": 1, "z": 1}})
    odd.append({"name": "totalacceleration", "time": 10**30, "values": {"x": 1, "y": 1, "z": 1}})
    batches[5]["payload"] += odd
    assert len(connected(lambda connections: listened(connections, batches)).samples) == len(FACE_UP)
