"""The first-order reliability method, its inverse, and importance sampling, in standard normal space.

A limit state takes points with the variables on the last axis, and fails below zero. Other axes hold problems that are
solved side by side; a limit state must broadcast over further leading ones.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from panelbench.mechanics.arrays import Array
from panelbench.stats.calibration.annex_d import NoFactor

LimitState = Callable[[Array], Array]

MOST_ITERATIONS = 2000
MOST_HALVINGS = 12
TOLERANCE = 1e-7
DIFFERENCE = 1e-5
# Samples spread a little wider than the variables do, so that a curved limit state is covered too.
SAMPLING_SD = 1.2


def normal(u: Array, mean: float, cov: float) -> Array:
    return mean * (1 + cov * u)


def lognormal(u: Array, mean: float, cov: float) -> Array:
    variance = np.log1p(cov**2)
    return np.asarray(mean * np.exp(np.sqrt(variance) * u - variance / 2))


def gumbel(u: Array, mean: float, cov: float) -> Array:
    """The distribution of largest values."""
    return np.asarray(mean * (1 - cov * np.sqrt(6) / np.pi * (np.euler_gamma + np.log(-special.log_ndtr(u)))))


class DesignPoint(NamedTuple):
    """The point lies at −β·α, so a sensitivity factor α is positive for a resistance, as in EN 1990 Annex C."""

    beta: Array
    alpha: Array

    @property
    def u(self) -> Array:
        return -self.beta[..., None] * self.alpha


def form(limit_state: LimitState, start: Array) -> DesignPoint:
    """The Hasofer-Lind-Rackwitz-Fiessler iteration, with steps halved until a merit function falls."""
    u, previous = start, np.array(np.inf)
    for _ in range(MOST_ITERATIONS):
        value, gradient_norm, alpha = _linearise(limit_state, u)
        point = DesignPoint(value / gradient_norm - np.sum(alpha * u, axis=-1), alpha)
        if np.all((np.abs(point.beta - previous) < TOLERANCE) & (np.abs(value / gradient_norm) < np.sqrt(TOLERANCE))):
            return point
        u, previous = _step(limit_state, u, point.u, value, 2 * (np.abs(point.beta) + 1) / gradient_norm), point.beta
    raise _not_converged()


def inverse_form(margin: LimitState, beta: float, start: Array) -> tuple[Array, DesignPoint]:
    """The lowest value of `margin` at the distance `beta` from the origin, and where it is."""
    u, previous = start, np.array(np.inf)
    for _ in range(MOST_ITERATIONS):
        value, _, alpha = _linearise(margin, u)
        point = DesignPoint(np.full(value.shape, beta), alpha)
        if np.all(np.abs(value - previous) < TOLERANCE / 10):
            return value, point
        u, previous = point.u, value
    raise _not_converged()


def importance_sampling(limit_state: LimitState, centres: Array, samples: int, seed: int) -> tuple[Array, Array]:
    """β and its standard error. `samples` are drawn about each of the design points on the first axis of `centres`."""
    variables = centres.shape[-1]
    noise = np.random.default_rng(seed).normal(size=(samples, len(centres), *[1] * (centres.ndim - 2), variables))
    u = (centres + SAMPLING_SD * noise).reshape(-1, *centres.shape[1:])
    drawn = np.mean([np.exp(-np.sum((u - centre) ** 2, axis=-1) / (2 * SAMPLING_SD**2)) for centre in centres], axis=0)
    weights = (limit_state(u) < 0) * np.exp(-np.sum(u**2, axis=-1) / 2) * SAMPLING_SD**variables / drawn
    beta = -special.ndtri(weights.mean(axis=0))
    return beta, weights.std(axis=0) / np.sqrt(len(weights)) * np.sqrt(2 * np.pi) * np.exp(beta**2 / 2)


def _linearise(limit_state: LimitState, u: Array) -> tuple[Array, Array, Array]:
    """The value, and the norm and direction of the gradient."""
    variables = u.shape[-1]
    shifts = DIFFERENCE * np.vstack([np.zeros(variables), np.eye(variables), -np.eye(variables)])
    with np.errstate(all="ignore"):
        values = limit_state(u + shifts.reshape(-1, *[1] * (u.ndim - 1), variables))
        gradient = np.moveaxis(values[1 : variables + 1] - values[variables + 1 :], 0, -1) / (2 * DIFFERENCE)
    gradient_norm = np.linalg.norm(gradient, axis=-1)
    if not np.all(np.isfinite(gradient_norm) & (gradient_norm > 0)):
        raise _not_converged()
    return values[0], gradient_norm, gradient / gradient_norm[..., None]


def _step(limit_state: LimitState, u: Array, target: Array, value: Array, penalty: Array) -> Array:
    merit = np.sum(u**2, axis=-1) / 2 + penalty * np.abs(value) + TOLERANCE
    for _ in range(MOST_HALVINGS):
        with np.errstate(all="ignore"):
            better = np.sum(target**2, axis=-1) / 2 + penalty * np.abs(limit_state(target)) <= merit
        if better.all():
            break
        target = np.where(better[..., None], target, (u + target) / 2)
    return target


def _not_converged() -> NoFactor:
    return NoFactor("FORM did not converge", "Check `calibration` in params.yaml, and look for an outlier.")
