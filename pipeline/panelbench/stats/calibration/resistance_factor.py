"""The resistance factor φ with which the check φ·Rn ≥ γG·Gk + γQ·Qk reaches the target reliability.

The limit state is X·M·Rn − G − Q. X is the model uncertainty, M (lognormal) the effect of the basic variables, G
(normal) the permanent and Q (Gumbel) the variable load. A load ratio is Qk / (Gk + Qk).
"""

import numpy as np
import pandas as pd

from panelbench.mechanics.arrays import Array
from panelbench.stats.calibration import form
from panelbench.stats.calibration.annex_d import BasicVariables, bounded
from panelbench.stats.calibration.predictive import LogStudent
from panelbench.stats.settings import CalibrationSettings

ALPHAS = ["alpha_model", "alpha_basic", "alpha_permanent", "alpha_variable"]
COLUMNS = ["load_ratio", "phi_needed", "phi", "beta_form", "beta_sampled", "beta_sampled_error", *ALPHAS]
SAMPLES = 2000
# A heavy tail can give two design points: one of a weak model, and one of a high load. The search starts near each.
STARTS = np.array([[-1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.6, 0.8]])


def resistance_factors(
    model: LogStudent, basic: BasicVariables, settings: CalibrationSettings, seed: int
) -> pd.DataFrame:
    """A row for each load ratio. `phi` is the least of `phi_needed`; the indices β and the α are those it gives."""
    ratios, dead, live = np.array(settings.load_ratios), settings.permanent_load, settings.variable_load
    factored = dead.factor * (1 - ratios) + live.factor * ratios

    def log_margin(u: Array) -> Array:
        """ln(resistance / load) of a design with φ = 1."""
        load = (1 - ratios) * form.normal(u[..., 2], dead.bias, dead.cov)
        load += ratios * form.gumbel(u[..., 3], live.bias, live.cov)
        strength = factored * form.lognormal(u[..., 1], basic.mean_over_nominal, basic.V_rt)
        return np.asarray(model.log_at(u[..., 0]) + np.log(strength / np.maximum(load, 1e-9)))

    starts = settings.beta * np.repeat(STARTS[:, None], len(ratios), axis=1)
    lowest, near = form.inverse_form(log_margin, settings.beta, starts)
    log_phi = bounded(float(lowest.min()))

    def limit_state(u: Array) -> Array:
        return log_margin(u) - log_phi

    points = form.form(limit_state, near.u)
    nearest = (points.beta.argmin(axis=0), np.arange(len(ratios)))
    sampled = form.importance_sampling(limit_state, points.u, SAMPLES, seed)
    phi = np.full(len(ratios), np.exp(log_phi))
    values = [ratios, np.exp(lowest.min(axis=0)), phi, points.beta[nearest], *sampled, points.alpha[nearest]]
    return pd.DataFrame(np.column_stack(values), columns=COLUMNS)
