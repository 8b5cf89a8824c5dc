"""Clocks and status, on a clock that the test moves."""

import asyncio

import numpy as np
import pytest

from stepreach.engine.messages import SensorError
from stepreach.storage.readers.tracks import Channel, Track
from stepreach.sync.sensors import network
from stepreach.sync.sensors.link import Link
from tests.refusals import raises_key
from tests.storage.readers.loggers import assert_is, on_arrival_s, polled, walk_at
from tests.sync.sensors.driving import Collected


class Remote:
    """A sensor whose x is the true time, so that its stamps can be checked."""

    def __init__(self, *, ahead_s=0.0, drift=0.0, period_s=0.2, rate_hz=50, relayed=False):
        self.now_s = self._true_s = 100.0
        self._ahead_s, self._drift, self._period_s, self._rate_hz = ahead_s, drift, period_s, rate_hz
        self.link = Link("phone", lambda: self.now_s)
        self.link.restart({Channel.ACCELERATION}, relayed=relayed)

    def send(self, delays_s):
        for delay_s in delays_s:
            true_s = self._true_s + np.arange(1, round(self._period_s * self._rate_hz) + 1) / self._rate_hz
            self._true_s, self.now_s = true_s[-1], true_s[-1] + delay_s
            stamps_s = true_s * (1 + self._drift) + self._ahead_s
            self.link.receive([Track(Channel.ACCELERATION, stamps_s, np.outer(true_s, [1, 0, 0]))])


@pytest.mark.parametrize(
    ("remote", "least_delay_s"),
    [({"ahead_s": 3600, "drift": 1e-4}, 0.005), ({"ahead_s": -42, "drift": -1e-4}, 0.005), ({"relayed": True}, 1.2)],
)
def test_sensors_with_wrong_clocks_and_uneven_delays_agree_with_ours_to_20_ms(remote, least_delay_s):
    sensor = Remote(**remote)
    delays_s = least_delay_s + np.random.default_rng(0).exponential(0.04, 1000)

    async def scenario():
        sensor.send(delays_s[:25])
        collected = Collected(sensor.link)
        await asyncio.sleep(0)
        sensor.send(delays_s[25:])
        sensor.link.close()
        await collected.task
        return collected.samples

    samples = asyncio.run(scenario())
    assert samples.duration_s > 190
    np.testing.assert_allclose(samples.time_s, samples.acc_m_s2[:, 0], atol=0.02, rtol=0)
    np.testing.assert_allclose(np.diff(samples.time_s), 0.02, atol=3e-4)


def streamed(stamps_s, values, rows_a_batch):
    """The status at the end, and what a test that began after four seconds was given."""
    clock_s = [0.0]
    link = Link("watch", lambda: clock_s[0])
    link.restart({Channel.ACCELERATION})

    def send(rows):
        for row in rows[::rows_a_batch]:
            batch = slice(row, row + rows_a_batch)
            clock_s[0] = stamps_s[batch][-1] + 0.01
            link.receive([Track(Channel.ACCELERATION, stamps_s[batch], values[batch])])

    async def scenario():
        send(range(200))
        collected = Collected(link)
        await asyncio.sleep(0)
        send(range(200, len(stamps_s)))
        status = link.status()
        link.close()
        await collected.task
        return status, collected.samples

    return asyncio.run(scenario())


@pytest.mark.parametrize(("size", "apart_s", "rows_a_batch"), [(10, 0.002, 10), (3, 0, 10), (25, 0.001, 50)])
def test_rows_stamped_on_arrival_are_spread_as_they_come(size, apart_s, rows_a_batch):
    truth = walk_at(50)
    stamps_s = on_arrival_s(truth.time_s, size, apart_s, 0.02)
    status, samples = streamed(stamps_s, truth.acc_m_s2, rows_a_batch)
    assert status.rate_hz == pytest.approx(50, rel=0.03)
    assert_is(samples, truth[200:], 0.02)


def test_held_values_give_the_sensors_true_rate():
    truth = walk_at(12.5)
    rows = polled(truth, 50)
    status, samples = streamed(rows.time_s, rows.acc_m_s2, 10)
    assert status.rate_hz == pytest.approx(12.5, rel=0.01)
    assert_is(samples, truth[50:-1], 0.005)


def test_the_status_gives_the_rate_and_the_delay_and_notices_silence():
    sensor = Remote(ahead_s=500)
    assert not sensor.link.status().connected
    sensor.send([0.01] * 10)
    status = sensor.link.status()
    assert (status.connected, status.too_late_for_cues) == (True, False)
    assert (status.rate_hz, status.delay_s) == pytest.approx((50, 0.18))
    sensor.send([0.9] * 10)
    assert sensor.link.status().too_late_for_cues
    sensor.now_s += 3
    assert not sensor.link.status().connected


def test_long_batches_are_too_late_for_cues_and_a_low_rate_is_named():
    slow = Remote(period_s=2, rate_hz=2)
    slow.send([0.01] * 3)
    assert slow.link.status().too_late_for_cues
    assert slow.link.status().advice.key == "remote.too_slow"


def test_the_home_network_is_chosen_and_no_other():
    others = [("lo", "127.0.0.1"), ("docker0", "172.17.0.1"), ("tun0", "10.8.0.2"), ("eth0", "203.0.113.7")]
    assert network.home_address([*others, ("wlan0", "10.0.0.7")]) == "10.0.0.7"
    with raises_key(SensorError, "no_network"):
        network.home_address(others)


def test_a_typed_address_is_understood_and_has_to_be_on_the_home_network():
    assert network.phyphox_addresses(" HTTP://192.168.1.20:8081/ ") == ["http://192.168.1.20:8081"]
    assert network.phyphox_addresses("192,168,1,20") == ["http://192.168.1.20:8080", "http://192.168.1.20:80"]
    for typed in ("", "phone", "192.168.1", "203.0.113.7", "192.168.1.20:99999", "192.168.1.20/control"):
        with raises_key(SensorError, "bad_address"):
            network.phyphox_addresses(typed)
