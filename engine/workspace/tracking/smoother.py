"""A linear Kalman smoother, in the form of Bryson and Frazier, which inverts no covariance of the state.

It gives the least-squares answer of one large fit, in time and memory that grow with the steps alone.
"""

from dataclasses import dataclass

import numpy as np

from stepreach.engine.samples import Floats


@dataclass(frozen=True, eq=False)
class Chain:
    """The first few states move: next = transition @ state + push + noise. The others only wander."""

    start: Floats
    start_covariance: Floats
    transitions: Floats  # steps x moving x all
    pushes: Floats  # steps x moving
    noise: Floats  # steps x all, as variances
    seen: slice  # the states that are observed at the start of every step
    observations: Floats  # steps x seen
    observation_noise: Floats  # steps x seen, as variances


@dataclass(frozen=True, eq=False)
class Smoothed:
    moving: Floats  # steps x moving
    covariances: Floats  # steps x moving x moving
    last: Floats  # the whole state, after the last step
    last_covariance: Floats
    noise_excess: float  # how many times the stated noise the moving states seem to have had
    surprises: Floats | None = None  # steps x moving: the chi-square for a sudden push there (de Jong and Penzer, 1998)


def smooth(chain: Chain) -> Smoothed:
    steps, moving, size = chain.transitions.shape
    state, covariance, seen = chain.start.copy(), chain.start_covariance.copy(), chain.seen
    predicted, spreads = np.empty((steps, moving)), np.empty((steps, moving, size))
    width = chain.observations.shape[1]
    gains, weights, misses = np.empty((steps, size, width)), np.empty((steps, width, width)), np.empty((steps, width))
    observation_noise = chain.observation_noise[:, :, None] * np.eye(width)
    diagonal = np.einsum("ii->i", covariance)
    for step, transition in enumerate(chain.transitions):
        predicted[step], spreads[step] = state[:moving], covariance[:moving]
        weights[step] = weight = np.linalg.inv(covariance[seen, seen] + observation_noise[step])
        gains[step] = gain = covariance[:, seen] @ weight
        misses[step] = miss = chain.observations[step] - state[seen]
        state += gain @ miss
        covariance -= gain @ covariance[seen]
        state[:moving] = transition @ state + chain.pushes[step]
        covariance[:moving] = transition @ covariance
        covariance[:, :moving] = covariance @ transition.T
        diagonal += chain.noise[step]
        covariance += covariance.T  # rounding would otherwise pull the two halves apart
        covariance *= 0.5
    pulls = np.einsum("sij,sj->si", weights, misses)
    shifts, shrinkage, excess, surprises = _backward(chain, spreads, gains, weights, pulls)
    return Smoothed(predicted + shifts, spreads[:, :, :moving] - shrinkage, state, covariance, excess, surprises)


def _backward(
    chain: Chain, spreads: Floats, gains: Floats, weights: Floats, pulls: Floats
) -> tuple[Floats, Floats, float, Floats]:
    """What each step's observation and the later ones add to its prediction, and take from its covariance."""
    steps, moving, size = chain.transitions.shape
    pull, information, carry = np.zeros(size), np.zeros((size, size)), np.eye(size)
    shifts, shrinkage = np.empty((steps, moving)), np.empty((steps, moving, moving))
    identity, seen = np.eye(size), chain.seen
    found, expected = np.empty((steps, moving)), np.empty((steps, moving))
    for step in reversed(range(steps)):
        found[step], expected[step] = pull[:moving], information.diagonal()[:moving]
        carry[:] = identity
        carry[:moving] = chain.transitions[step]
        carry[:, seen] -= carry @ gains[step]
        pull = pull @ carry
        pull[seen] += pulls[step]
        information = carry.T @ information @ carry
        information[seen, seen] += weights[step]
        shifts[step] = spreads[step] @ pull
        shrinkage[step] = spreads[step] @ information @ spreads[step].T
    noise = chain.noise[:, :moving]
    excess = float((np.sum(noise * found**2) + 2) / (np.sum(noise * expected) + 2))
    return shifts, shrinkage, excess, found**2 / np.maximum(expected, 1e-12)
