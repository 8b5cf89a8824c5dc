"""Simulated motion that isn't a level walk with the phone on the lower back. The phone's y axis points up."""

from dataclasses import replace

import numpy as np
from scipy import signal
from scipy.spatial.transform import Rotation

from stepreach.engine.gait.simulate.walker import Stretch, level
from stepreach.engine.samples import GRAVITY_M_S2, Samples

RATE_HZ = 100


def jog(duration_s, step_s=0.36):
    return Stretch(duration_s, step_s, step_s, step_m=0.9, bounce_m=0.07, shock_m_s2=8)


def creep(duration_s, left_step_s, right_step_s, shock_m_s2=0.4):
    """Feet that slide more than they land."""
    return replace(level(duration_s, left_step_s, right_step_s, step_m=0.15), shock_m_s2=shock_m_s2)


def noise(random, count, low_hz, high_hz):
    band = signal.butter(2, (low_hz, high_hz), "bandpass", fs=RATE_HZ, output="sos")
    values = signal.sosfilt(band, random.normal(size=(count + 2000, 3)), axis=0)[2000:]
    return values / values.std(axis=0)


def cushioned(samples, natural_hz=3.2, seed=0):
    """Held in front, or in a bag: on a damped spring, which also wanders."""
    omega = 2 * np.pi * natural_hz
    mean = samples.acc_m_s2.mean(axis=0)
    spring = signal.bilinear([omega**2], [1, omega, omega**2], RATE_HZ)
    wander = 0.3 * noise(np.random.default_rng(seed), len(samples), 0.4, 4)
    return replace(samples, acc_m_s2=signal.lfilter(*spring, samples.acc_m_s2 - mean, axis=0) + mean + wander)


def on_a_wrist(done, swing_deg=20):
    """The arm is a pendulum that swings once a stride."""
    samples = cushioned(done.samples, natural_hz=5)
    phase = 2 * np.pi * np.interp(samples.time_s, done.left_s, np.arange(len(done.left_s)))
    angle = np.radians(swing_deg) * np.sin(phase)
    rate = np.gradient(angle, 1 / RATE_HZ)
    acc = Rotation.from_rotvec(np.outer(-angle, [1, 0, 0])).apply(samples.acc_m_s2)
    acc += 0.5 * np.column_stack([0 * rate, rate**2, -np.gradient(rate, 1 / RATE_HZ).clip(-20, 20)])
    return Samples(samples.time_s, acc)


def in_a_loose_pouch(done, delay_s=0.1, seed=0):
    """It strikes the body again after each heel strike, harder or softer by chance."""
    random, acc = np.random.default_rng(seed), done.samples.acc_m_s2.copy()
    for contact_s in (*done.left_s, *done.right_s):
        since_s = done.samples.time_s - contact_s - delay_s - 0.03
        acc += np.outer(random.uniform(0, 6) * np.exp(-0.5 * (since_s / 0.018) ** 2), [0, 1, -0.7])
    return replace(done.samples, acc_m_s2=acc)


def trembling(samples, span, seed=0):
    inside = (samples.time_s > span[0]) & (samples.time_s < span[1])
    tremble = 0.8 * noise(np.random.default_rng(seed), len(samples), 3.5, 8) * inside[:, None]
    return replace(samples, acc_m_s2=samples.acc_m_s2 + tremble)


def ride(duration_s, *, gyroscope, seed):
    """A body that heaves and pitches on its springs over a road of changing roughness, and brakes and corners."""
    random, count = np.random.default_rng(seed), duration_s * RATE_HZ
    spring_hz = random.uniform(1.1, 1.9)
    roughness = random.uniform(0.2, 0.7) * np.abs(1 + 0.4 * noise(random, count, 0.02, 0.1)[:, :1])
    body = roughness * noise(random, count, 0.8 * spring_hz, 1.25 * spring_hz)
    pitch = 0.3 * body[:, 2] + 0.3 * np.roll(body[:, 1], RATE_HZ // 6)
    acc = np.column_stack([0.5 * body[:, 0], body[:, 1] + GRAVITY_M_S2, pitch])
    acc += 0.4 * roughness * noise(random, count, 4, 20) + [0.5, 0, 0.6] * noise(random, count, 0.03, 0.15)
    return Samples(np.arange(count) / RATE_HZ, acc, 0.04 * body if gyroscope else None)
