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
from panelbench.progress import progress_bar
from panelbench.stages.chosen_methods import choose_methods
from panelbench.stages.workspace import Workspace
from panelbench.stats.settings import CalibrationSettings
from panelbench.workers import run_all

LEAST_SAMPLES, MOST_SAMPLES = 20, 10_000_000


@dataclass(frozen=True, eq=False)
class Simulation:
    """The spread of a prediction.

    `spread` holds the load predicted for the specimen as given, the distribution over the samples, and how many samples
    have each status. `drivers` has each input's COV, elasticity and share of the variance; `modes` the share of each
    failure mode; `samples` each sample's factors on the inputs, and its prediction.
    """

    specimen: str
    method: str
    seed: int
    spread: dict[str, float]
    modes: dict[str, float]
    drivers: pd.DataFrame
    samples: pd.DataFrame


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
    """Predict one specimen of the workspace, or of the table `specimens`, many times with scattered inputs.

    The inputs are lognormal about the specimen's own values, with the COVs of `calibration.scatter` in `params.yaml`;
    `scatter` adds to or changes those. The work is shared among `workers` processes, by default one for each core, or
    sent to the Dask cluster at the address `scheduler`. The result is the same either way.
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
