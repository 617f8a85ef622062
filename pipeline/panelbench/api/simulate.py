"""Monte Carlo simulation of any method for one specimen."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

import pandas as pd

from panelbench.api.assess import Source, one_specimen
from panelbench.api.reading import Reading, reads_a_table
from panelbench.fields.settings import parse_arguments
from panelbench.findings import UsageError, log, refuse
from panelbench.method_runs import monte_carlo
from panelbench.methods.engine.registry import is_built_in
from panelbench.notebook import Plotted
from panelbench.progress import progress_bar
from panelbench.stages.chosen_methods import choose_methods
from panelbench.stages.workspace import Workspace
from panelbench.stats.settings import CalibrationSettings
from panelbench.workers import run_all

LEAST_SAMPLES, MOST_SAMPLES = 20, 10_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Simulation(Plotted):
    """The spread of a prediction. `plot()` draws its histogram, and the inputs that drive it.

    Attributes
    ----------
    specimen, method : str
        What was simulated.
    seed : int
        The seed of the random numbers.
    spread : dict of str to float
        The load in kN for the specimen as given; its mean, COV, fractiles and extremes over the samples; and how many
        samples have each status.
    modes : dict of str to float
        The share of each failure mode.
    drivers : pandas.DataFrame
        Each input's `cov`, `elasticity` and `share` of the variance, the largest first.
    samples : pandas.DataFrame
        Each sample's factors on the inputs, and its prediction.

    Examples
    --------
    >>> import panelbench
    >>> spread = panelbench.simulate("SP-A1", "csa-s16", samples=100).spread
    >>> spread["p05_kN"] < spread["as_given_kN"] < spread["p95_kN"]
    True
    """

    specimen: str
    method: str
    seed: int
    spread: dict[str, float]
    modes: dict[str, float]
    drivers: pd.DataFrame
    samples: pd.DataFrame

    def __repr__(self) -> str:
        spread = "mean {mean_kN:,.0f} kN, COV {cov:.3f}".format(**self.spread)
        count = f"{self.samples['P_pred_kN'].count()} of {len(self.samples)} samples"
        return f"<Simulation of {self.specimen} by {self.method}: {spread}, from {count}>"


@reads_a_table
def simulate(
    specimen: str,
    method: str,
    *,
    samples: int = 1000,
    seed: int = 0,
    scatter: Mapping[str, float | str] | None = None,
    specimens: Source | None = None,
    options: Mapping[str, object] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    workspace: str | Path = ".",
    **reading: Unpack[Reading],
) -> Simulation:
    """Predict one specimen many times with scattered inputs, by Monte Carlo.

    The inputs are independent, and lognormal about the specimen's own values.

    Parameters
    ----------
    specimen : str
        Its name. Write `campaign/specimen` where two campaigns use the same one.
    method : str
        The method's id.
    samples : int, default 1000
        How many predictions to make.
    seed : int, default 0
        The same seed gives the same result, however the work is shared.
    scatter : mapping of str to float, optional
        COVs of inputs, such as ``{"w0_plate": 0.5}``. They add to or change `calibration.scatter` of `params.yaml`.
    specimens : path or pandas.DataFrame, optional
        The table that has the specimen, as for `assess`. By default it is one of the workspace.
    options : mapping, optional
        Settings of the method, such as ``{"gamma_m": 1.15}``.
    workers : int, optional
        The processes that share the work. By default there is one for each core.
    scheduler : str, optional
        The address of a Dask cluster to send the work to.
    workspace : path
        Where the specimen and `params.yaml` are.
    **reading

    Returns
    -------
    Simulation
        The distribution of the predicted load in kN, and the inputs that drive it.

    Examples
    --------
    >>> import panelbench
    >>> len(panelbench.simulate("SP-A1", "csa-s16", samples=100, scatter={"fy": 0.1}).samples)
    100
    """
    _check(samples, seed, workers, scheduler)
    place = Workspace.at(workspace)
    chosen = choose_methods(place, [method], options)
    row = one_specimen(place, specimen, specimens, **reading)
    files = tuple(path.as_posix() for path in chosen.files if not is_built_in(chosen.methods[0]))
    task = monte_carlo.Task(method, files, chosen.options[method], row)
    as_given = task(pd.DataFrame(index=[0])).iloc[0]
    if pd.isna(as_given["P_pred_kN"]):
        message = f"{method} has no prediction for this specimen ({as_given['status']}: {as_given['reason']})."
        raise refuse(message, "Choose another method.", value=specimen)
    if as_given["P_pred_kN"] == 0:
        message = "The specimen's result has no axial load, and it is the axial load whose spread is simulated."
        raise refuse(message, "Leave the result out, and give lower other loads to be held.", value=specimen)
    if as_given["reason"]:
        log.info("%s: %s", as_given["status"], as_given["reason"])

    covs = _scatter(place, scatter or {}, row)
    factors = monte_carlo.draw_factors(covs, samples, seed)
    parts = []
    with progress_bar("Simulating", samples) as advance:
        for part in run_all(task, monte_carlo.split(factors, chosen.methods[0]), workers=workers, scheduler=scheduler):
            parts.append(part)
            advance(len(part))
    outcomes = pd.concat(parts, ignore_index=True)
    if lost := int(outcomes["P_pred_kN"].isna().sum()):
        log.warning(
            "warning: %d of %d samples have no prediction, so the spread leaves out what may be the weakest.",
            lost,
            samples,
        )
    return Simulation(
        specimen=specimen,
        method=method,
        seed=seed,
        spread={"as_given_kN": float(as_given["P_pred_kN"]), **monte_carlo.spread_of(outcomes)},
        modes={mode: count / samples for mode, count in outcomes["mode"].value_counts().items() if mode},
        drivers=monte_carlo.drivers_of(factors, outcomes["P_pred_kN"], covs),
        samples=factors.add_suffix("_factor").join(
            outcomes[["status", "mode", "P_pred_kN", "sigma_pred_MPa", "reason"]]
        ),
    )


def _check(samples: int, seed: int, workers: int | None, scheduler: str | None) -> None:
    if not LEAST_SAMPLES <= samples <= MOST_SAMPLES:
        raise UsageError(f"The number of samples is {samples}, but must be from {LEAST_SAMPLES} to {MOST_SAMPLES:,}.")
    if seed < 0:
        raise UsageError(f"The seed is {seed}, but must not be negative.")
    if workers is not None and workers < 1:
        raise UsageError(f"The number of workers is {workers}, but must be 1 or more.")
    if workers is not None and scheduler is not None:
        raise UsageError("A cluster has its own workers. Give either the number of workers or a scheduler.")


def _scatter(place: Workspace, given: Mapping[str, float | str], specimen: pd.DataFrame) -> dict[str, float]:
    """The COV of each input that scatters and that the specimen has."""
    changed = parse_arguments(CalibrationSettings, {"scatter": dict(given)}).scatter
    covs = {**place.settings("calibration", CalibrationSettings).scatter, **changed}
    absent = [name for name, cov in covs.items() if cov and not monte_carlo.is_given(specimen, name)]
    if absent:
        log.warning("warning: the specimen has no value of %s, so that is not varied.", " or ".join(absent))
    varied = {str(name): cov for name, cov in covs.items() if cov and name not in absent}
    if not varied:
        raise UsageError("No input scatters. Give a COV, such as `--scatter fy=0.07`.")
    return varied
