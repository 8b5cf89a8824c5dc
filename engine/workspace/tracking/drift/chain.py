"""Finds the likeliest chain of rests.

The drift is smooth, so true rests all lie on one smooth curve, and the calm moments of a slide don't. The search is
Viterbi's, and each candidate carries its own Kalman filter of the drift.
"""

from dataclasses import dataclass

import numpy as np

from stepreach.engine.samples import Flags, Floats
from stepreach.engine.workspace.tracking.drift.evidence import ONWARD, DriftEvidence
from stepreach.engine.workspace.tracking.grid import STEP_S

_CANDIDATES = 64
# Scores are in units of log likelihood. An unrecorded turn must explain this much rest to be believed.
_TURN_COST, _FRESH_START_COST = 10.0, 50.0
# Neighbouring steps share their errors, so a wide prediction and a usual miss cost far less than their full price.
_WIDTH_COST, _USUAL_MISS_COST = 0.04, 0.02
_USUAL_MISS = 4.0  # squared, in standard deviations


@dataclass(frozen=True, eq=False)
class Jump:
    """Gravity moved between the rests at two steps, and the gyroscope doesn't say why."""

    after: int
    before: int
    change_m_s2: Floats


@dataclass(frozen=True, eq=False)
class Rests:
    resting: Flags
    jumps: tuple[Jump, ...]


def likeliest_rests(evidence: DriftEvidence) -> Rests:
    steps, pool = len(evidence.rewards), _Pool(evidence)
    parents, jumps = np.full(steps, -1), []
    for step, noise in enumerate(evidence.noise[:, :, None] * np.eye(3)):
        if evidence.rewards[step] > 0:
            parents[step], change_m_s2 = pool.rest_at(step)
            if change_m_s2 is not None:
                jumps.append(Jump(int(parents[step]), step, change_m_s2))
        pool.advance(noise)
    resting, step = np.zeros(steps, dtype=bool), pool.best_step
    while step >= 0:
        resting[step], step = True, parents[step]
    return Rests(resting, tuple(jump for jump in jumps if resting[jump.before]))


class _Pool:
    """The best chains so far, each by the step of its last rest."""

    def __init__(self, evidence: DriftEvidence) -> None:
        self._evidence = evidence
        self._steps = np.full(_CANDIDATES, -1)
        self._scores = np.full(_CANDIDATES, -np.inf)
        self._means = np.zeros((3, _CANDIDATES, 3))  # state x candidates x axes
        self._covariances = np.zeros((_CANDIDATES, 3, 3))
        self._carry = np.kron(ONWARD, ONWARD).T

    @property
    def best_step(self) -> int:
        return int(self._steps[self._scores.argmax()])

    def advance(self, noise: Floats) -> None:
        self._means = (ONWARD @ self._means.reshape(3, -1)).reshape(3, -1, 3)
        self._covariances = (self._covariances.reshape(-1, 9) @ self._carry).reshape(-1, 3, 3) + noise

    def rest_at(self, step: int) -> tuple[int, Floats | None]:
        """Adds the best chain that rests at this step. Gives its rest before, and any jump of gravity since."""
        seen, (v_variance, a_variance) = self._evidence.seen[step], self._evidence.rest_variances[step]
        # v is the miss in velocity, a that in acceleration, and s their covariance.
        misses = seen[:, None] - self._means[:2]
        (vv, va), (_, aa) = np.einsum("ick,jck->ijc", misses, misses)
        s_vv, s_aa = self._covariances[:, 0, 0] + v_variance, self._covariances[:, 1, 1] + a_variance
        s_va = self._covariances[:, 0, 1]
        determinants = np.maximum(s_vv * s_aa - s_va**2, v_variance * a_variance)
        scores = self._scores - _WIDTH_COST * np.log(determinants / (v_variance * a_variance))
        plain = scores - _cost((s_aa * vv - 2 * s_va * va + s_vv * aa) / determinants)
        parent, best = int(plain.argmax()), int(self._scores.argmax())
        before, score = int(self._steps[parent]), plain[parent]
        # A chain may begin anywhere, but not after a prompt at which the hand was resting.
        prompt = self._evidence.first_prompt
        begun = prompt is not None and step > prompt + 3 and self._steps[best] >= 0
        afresh = -np.inf if begun else 0.0
        turn_cost = _FRESH_START_COST if self._evidence.ongoing else _TURN_COST
        if score < max(self._scores[best] - turn_cost, afresh):
            # After a jump, the velocity is out by its size times its age.
            age_s = np.clip(va / (aa + 1e-12), 0, STEP_S * (step - self._steps))
            spread = s_vv - 2 * age_s * s_va + age_s**2 * s_aa + 1e-3 * aa
            jumped = scores - _cost((vv - 2 * age_s * va + age_s**2 * aa) / spread) - turn_cost
            jumped[best] = max(jumped[best], self._scores[best] - _FRESH_START_COST)
            if score < max(jumped.max(), afresh):
                turned = int(jumped.argmax())
                found = (int(self._steps[turned]), misses[1, turned]) if jumped[turned] > afresh else (-1, None)
                covariance = np.diag([v_variance, a_variance, self._evidence.leaning_sd_m_s3**2])
                self._add(step, max(jumped[turned], afresh), np.vstack([seen, np.zeros(3)]), covariance)
                return found
        rows = self._covariances[parent, :2]
        gain = rows.T @ [[s_aa[parent], -s_va[parent]], [-s_va[parent], s_vv[parent]]] / determinants[parent]
        covariance = self._covariances[parent] - gain @ rows
        self._add(step, score, self._means[:, parent] + gain @ misses[:, parent], (covariance + covariance.T) / 2)
        return before, None

    def _add(self, step: int, score: float, mean: Floats, covariance: Floats) -> None:
        worst = int(self._scores.argmin())
        self._steps[worst], self._scores[worst] = step, score + self._evidence.rewards[step]
        self._means[:, worst], self._covariances[worst] = mean, covariance


def _cost(misses: Floats) -> Floats:
    return np.maximum(_USUAL_MISS_COST * misses, (misses - _USUAL_MISS) / 2)
