"""The model uncertainty X = test / predicted as a lognormal variable whose two parameters are themselves uncertain."""

from typing import NamedTuple

import numpy as np
from pydantic import Field
from scipy import special

from panelbench.fields.settings import Settings
from panelbench.mechanics.arrays import Array
from panelbench.stats.censoring import censored_moments
from panelbench.stats.dependence import t_quantile
from panelbench.stats.mixture import Mixture

DOFS = np.geomspace(1, 1000, 200)
TABULATED = np.linspace(0.01, 12, 1200)


class LogStudent(NamedTuple):
    """ln X = location + scale × T, where T has Student's distribution. Infinite `dof` makes X lognormal."""

    location: float
    scale: float
    dof: float

    @classmethod
    def like(cls, model: Mixture, index: float) -> "LogStudent":
        """The one with the model's median, and its fractiles where a standard normal variable is −1 and −`index`."""
        median, near, far = model.at([0.0, -1.0, -max(index, 2.0)])
        t_near, t_far = (-special.stdtrit(DOFS, special.ndtr(-u)) for u in (1.0, max(index, 2.0)))
        dof = float(np.interp((median - near) / (median - far), t_near / t_far, DOFS))
        return cls(float(median), float((far - median) / t_quantile(special.ndtr(-max(index, 2.0)), dof)), dof)

    def log_at(self, u: Array | float) -> Array:
        """ln X at the fractile where a standard normal variable is `u`."""
        if np.isinf(self.dof):
            return np.asarray(self.location + self.scale * u)
        # Student's quantile is slow, so a large sample reads it from a table, to about 1e-5 of its value.
        many = np.size(u) > 2 * len(TABULATED) and np.abs(u).max() < TABULATED[-1]
        at = TABULATED if many else np.abs(u)
        t = -t_quantile(special.ndtr(-at), self.dof)
        size = np.abs(u) * np.exp(np.interp(np.abs(u), at, np.log(t / at))) if many else t
        return np.asarray(self.location + self.scale * np.sign(u) * size)


class Knowledge(Settings):
    """What is known of ln X, as the parameters of a normal-gamma distribution.

    The mean is known as if from `n` tests, and the standard deviation with `dof` degrees of freedom.
    """

    log_mean: float = Field(ge=-1000, le=1000)
    log_sd: float = Field(ge=0, le=1000)
    n: float = Field(ge=0, le=1e9)
    dof: float = Field(ge=0, le=1e9)

    @classmethod
    def of(cls, logs: Array, bounds: Array) -> "Knowledge":
        """From independent tests and a vague prior. Lower `bounds` move the estimates, and add nothing to `n`."""
        mean, sd = censored_moments(logs, bounds)
        return cls(log_mean=mean, log_sd=sd, n=len(logs), dof=len(logs) - 1)

    def after(self, prior: "Knowledge | None") -> "Knowledge":
        """The conjugate update of `prior` with this. Updating campaign by campaign equals pooling them."""
        if prior is None:
            return self
        n, dof = self.n + prior.n, self.dof + prior.dof + (prior.n > 0)
        gap = self.log_mean - prior.log_mean
        squares = self.dof * self.log_sd**2 + prior.dof * prior.log_sd**2 + self.n * prior.n / n * gap**2
        return Knowledge(log_mean=prior.log_mean + gap * self.n / n, log_sd=np.sqrt(squares / dof), n=n, dof=dof)

    def predictive(self, known_sd: float | None = None) -> LogStudent:
        """The distribution of the next test."""
        sd, dof = (self.log_sd, self.dof) if known_sd is None else (known_sd, np.inf)
        return LogStudent(self.log_mean, sd * float(np.sqrt(1 + 1 / self.n)), dof)
