import asyncio
from xml.etree import ElementTree

import numpy as np
import pytest

from stepreach.engine.guided import Signal
from stepreach.engine.messages import SensorError
from stepreach.storage.wording import say
from stepreach.sync.sensors import network
from stepreach.sync.sensors.phyphox import EXPERIMENT_FILE
from tests.refusals import raises_key
from tests.storage.readers.writing import ACC, GYR, TIME_S, assert_is_the_motion, read, table, zipped
from tests.sync.sensors.driving import LIMP, LIMP_SYMMETRY, Collected, Training, push, until
from tests.sync.sensors.stand_ins import Phyphox, logger_batches


def test_a_training_walk_is_driven_through_late_repeated_and_missing_replies(connected):
    async def scenario(connections):
        await connections.poll(f"http://{phone.address}/")
        training, collected = Training(connections.links[0]), Collected(connections.links[0])
        return await training.outcome, training.cues, collected.samples

    with Phyphox(LIMP, faults={8: "late", 11: "repeated", 14: "missing", 17: "uneven"}) as phone:
        outcome, cues, samples = connected(scenario)
    assert outcome.result.figures["symmetry"] == pytest.approx(LIMP_SYMMETRY, abs=0.03)
    assert outcome.result.details.longer_step == "left"
    assert Signal.UNEVEN in cues
    # The phone keeps everything, so nothing is lost and nothing comes twice.
    np.testing.assert_allclose(samples.acc_m_s2, LIMP.acc_m_s2[1 : len(samples) + 1], atol=1e-5)
    assert phone.commands == ["start", "stop"]


def test_a_pause_on_the_phone_is_said_and_becomes_a_gap(connected):
    async def scenario(connections):
        await connections.poll(phone.address)
        (link,) = connections.links
        collected = Collected(link)
        await until(lambda: collected.blocks)
        phone.measuring = False
        await until(lambda: link.status().advice)
        assert link.status().advice.key == "remote.phyphox.paused"
        assert "play button" in say(link.silence)
        before = len(collected.samples)
        phone.measuring = True
        await until(lambda: len(collected.samples) > before)
        return collected.samples

    with Phyphox(LIMP, step_s=0.1) as phone:
        assert len(connected(scenario).gaps()) == 1


def test_a_pause_that_fell_between_two_replies_is_a_gap_too(connected):
    async def scenario(connections):
        await connections.poll(phone.address)
        collected = Collected(connections.links[0])
        await until(lambda: phone.polls > 14)
        return collected.samples

    with Phyphox(LIMP, step_s=0.1, faults={4: "paused unseen"}) as phone:
        assert len(connected(scenario).gaps()) == 1


def test_another_experiment_is_followed_or_named_as_the_wrong_one(connected):
    async def scenario(connections):
        await connections.poll(phone.address)
        (link,) = connections.links
        await until(lambda: link.status().has_gyroscope)
        phone.sources, phone.session = ("accelerometer",), "b2"
        await until(lambda: link.status().connected and not link.status().has_gyroscope)
        phone.sources, phone.session = ("gyroscope",), "c3"
        await until(lambda: link.advice)
        assert link.advice.key == "remote.phyphox.wrong_experiment"

    with Phyphox(LIMP, step_s=0.1) as phone:
        connected(scenario)


def test_a_server_that_is_not_phyphox_is_no_answer(connected):
    with Phyphox(LIMP) as phone, raises_key(SensorError, "no_answer"):
        phone.answer = lambda path, query: {"inputs": [7]}
        connected(lambda connections: connections.poll(phone.address))


def test_the_experiment_opens_on_a_phone_with_no_gyroscope():
    experiment = ElementTree.parse(EXPERIMENT_FILE).getroot()
    optional = {sensor.get("type"): sensor.get("ignoreUnavailable") for sensor in experiment.iter("sensor")}
    assert optional == {"accelerometer": None, "gyroscope": "true"}
    assert tuple(map(int, experiment.get("version").split("."))) >= (1, 8)  # the first format that has it


def test_a_phone_with_no_gyroscope_drives_a_walk(connected):
    async def scenario(connections):
        await connections.poll(phone.address)
        return await Training(connections.links[0]).outcome, connections.links[0].status()

    with Phyphox(LIMP, gyroscope_from_s=np.inf) as phone:
        outcome, status = connected(scenario)
    assert outcome.result.figures["symmetry"] == pytest.approx(LIMP_SYMMETRY, abs=0.03)
    assert status.connected and not status.has_gyroscope


@pytest.mark.parametrize(("from_s", "first_has_it"), [(0.35, True), (3.0, False)])
def test_a_gyroscope_that_starts_late_is_still_used(connected, from_s, first_has_it):
    async def scenario(connections):
        await connections.poll(phone.address)
        collected = Collected(connections.links[0])
        await until(lambda: collected.blocks and collected.blocks[-1].gyr_rad_s is not None)
        return collected.blocks[0]

    with Phyphox(LIMP, step_s=0.1, gyroscope_from_s=from_s) as phone:
        assert (connected(scenario).gyr_rad_s is not None) == first_has_it


def test_one_phone_is_one_sensor_however_its_address_is_typed(connected, monkeypatch):
    async def scenario(connections):
        host, port = phone.address.split(":")
        monkeypatch.setattr(network, "_PHYPHOX_PORTS", (int(port),))
        spellings = [phone.address, phone.address, f" HTTP://{phone.address}/", host, host.replace(".", ",")]
        first, *refusals = await asyncio.gather(*map(connections.poll, spellings), return_exceptions=True)
        assert first is None and all("connected already" in say(each.message) for each in refusals)
        assert (len(connections.links), phone.commands) == (1, ["start"])
        await connections.poll(other.address)
        connections.disconnect(connections.links[0])
        await connections.poll(phone.address)
        assert phone.commands == ["start", "stop", "start"]
        assert len(connections.links) == 2

    with Phyphox(LIMP, step_s=0.01) as phone, Phyphox(LIMP, step_s=0.01) as other:
        connected(scenario)


def test_a_phone_with_two_addresses_is_one_sensor(connected):
    async def scenario(connections):
        await connections.poll(phone.address)
        await connections.poll(hotspot.address)

    with Phyphox(LIMP, step_s=0.01) as phone, Phyphox(LIMP) as hotspot, raises_key(SensorError, "twice"):
        hotspot.answer = phone.answer
        connected(scenario)


def test_a_phone_that_runs_both_apps_is_one_sensor_and_its_watch_another(connected):
    own, watch = logger_batches(LIMP[:50])[0], logger_batches(LIMP[:50], "watch")[1]

    async def logger_first(connections):
        await connections.listen(0)
        await push(connections.address, [own], host="127.0.0.2")
        with raises_key(SensorError, "twice"):
            await connections.poll(phone.address)

    async def phyphox_first(connections):
        await connections.poll(phone.address)
        await connections.listen(0)
        refused, taken = await push(connections.address, [own, watch], host="127.0.0.2")
        assert "connected already" in refused.text and "Two sensors" not in refused.text and taken.status_code == 200
        assert [link.kind for link in connections.links] == ["phyphox", "watch"]

    with Phyphox(LIMP, step_s=0.01, host="127.0.0.2") as phone:
        connected(logger_first)
        connected(phyphox_first)


@pytest.mark.parametrize("gyroscope", [True, False])
def test_the_experiments_own_export_is_readable(gyroscope):
    experiment = ElementTree.parse(EXPERIMENT_FILE)
    values = {}
    for sensor in experiment.iterfind("input/sensor"):
        columns = [TIME_S, *{"accelerometer": ACC, "gyroscope": GYR}[sensor.get("type")].T]
        values |= {output.text: columns["txyz".index(output.get("component"))] for output in sensor}
    assert set(values) == {container.text for container in experiment.iter("container")}
    export = {
        f"{part.get('name')}.csv": table(
            ",".join(data.get("name") for data in part), *(values[data.text] for data in part)
        )
        for part in experiment.iter("set")
    }
    if gyroscope:
        assert_is_the_motion(read(zipped(export)).samples)
    else:
        samples = read(zipped(export | {"Gyroscope.csv": export["Gyroscope.csv"].splitlines(True)[0]})).samples
        assert samples.gyr_rad_s is None and len(samples) == len(TIME_S)
