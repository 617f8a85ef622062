"""The factor that each row of a design check takes: a number, or the one recommended for its league."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from panelbench.conversion import design_stress, numbers, to_panels
from panelbench.fields.design import AXIAL_DESIGN_LOADS
from panelbench.findings import UsageError, log, refuse
from panelbench.methods.engine.declaration import GAMMA_M, Method, Options
from panelbench.stages.chosen_methods import ChosenMethods, choose_methods
from panelbench.stages.workspace import Workspace
from panelbench.stats.leagues import AXIAL, classify, in_words

if TYPE_CHECKING:
    from panelbench.stats.calibration.evidence import FactorEvidence

RECOMMENDED = "recommended"
LARGEST_FACTOR = 10
# A factor below this share of the one for axial load alone gets a warning.
CLEARLY_LOWER = 0.95
# The options of shell-fe that say where it runs, and change no result.
OF_THE_MACHINE = ("time_limit", "workers", "scheduler")


@dataclass(frozen=True, eq=False)
class Factors:
    """Either one `number`, or the evidence for the `recommended` factors."""

    number: float = math.nan
    recommended: "FactorEvidence | None" = None

    def of(self, specimens: pd.DataFrame, method: Method) -> pd.DataFrame:
        """Each row's `factor`, with a `note` where it has none, and the `league` of a recommended one."""
        if self.recommended is None:
            return pd.DataFrame({"factor": np.full(len(specimens), self.number), "note": ""})
        axial = np.nan_to_num(design_stress(specimens, to_panels(specimens)), nan=1.0)
        leagues = classify(specimens.assign(P_test=axial, quantity=method.quantity))["league"].reset_index(drop=True)
        found = {league: self.recommended.factor(method.id, league) for league in leagues.unique()}
        _warn_of_lower_factors(self.recommended, method.id, list(found))
        notes = {
            league: f"{method.id} has no recommended factor for {in_words(league)}: {own.unsupported}"
            for league, own in found.items()
        }
        damaged = specimens["damaged"].to_numpy(dtype=bool)
        factor = leagues.map({league: own.factor for league, own in found.items()}).astype(float).mask(damaged)
        note = leagues.map(notes).mask(damaged, "the recommended factors are for undamaged panels")
        return pd.DataFrame({"league": leagues, "factor": factor, "note": note.where(factor.isna(), "")})


def _warn_of_lower_factors(evidence: "FactorEvidence", method: str, leagues: list[str]) -> None:
    """The slightest shear puts a row in another league, whose factor must not pass for a gain in strength."""
    for league in leagues:
        axial_league, _, loads = league.partition(" under ")
        if not loads.startswith(f"{AXIAL} +") or (factor := evidence.factor(method, league).factor) is None:
            continue
        axial = evidence.factor(method, axial_league).factor
        if axial is None or factor < CLEARLY_LOWER * axial:
            log.warning(
                "warning: %s has a factor of %.2f under %s, but %s under axial load alone. Where the other loads are "
                "slight, go by the axial league.",
                *(method, factor, loads, "none" if axial is None else f"{axial:.2f}"),
            )


def choose_factors(factor: float | str | None, place: Workspace, chosen: ChosenMethods) -> Factors | None:
    """What `--factor` asks for. A wrong one is refused here, before any table is read."""
    if factor is None:
        return None
    if str(factor).strip().lower() == RECOMMENDED:
        _check_options_are_those_calibrated(place, chosen)
        return Factors(recommended=_recommended(place, list(chosen.options)))
    number = _number(factor)
    for method, own in _own_factors(chosen.options).items() if number != 1 else ():
        message = "warning: %s is factored twice: by its own gamma_m = %g, and then by --factor %g."
        log.warning(message, method, own, number)
    return Factors(number)


def factors_for_table(factors: Factors | None, specimens: pd.DataFrame, chosen: ChosenMethods) -> Factors | None:
    """Design loads are checked even where no factor is asked for. Says what in the table would mislead."""
    if factors is None and any(not np.isnan(numbers(specimens, name)).all() for name in AXIAL_DESIGN_LOADS):
        if bare := [method for method in chosen.options if method not in _own_factors(chosen.options)]:
            message = "warning: the design values of %s hold no safety factor. Give one with --factor."
            log.warning(message, "these methods" if len(bare) == len(chosen.options) else ", ".join(bare))
        return Factors(1.0)
    above_nominal = numbers(specimens, "fy_plate") > numbers(specimens, "fy_nominal")
    if factors and factors.recommended is not None and above_nominal.any():
        log.warning(
            "warning: in %d row(s) the yield stress is above fy_nominal. A recommended factor already credits the "
            "steel's overstrength, so give the specified minimum as fy, or these design values are too high.",
            above_nominal.sum(),
        )
    return factors


def _number(factor: float | str) -> float:
    try:
        number = float(factor)
    except ValueError:
        number = math.nan
    if not 1 <= number <= LARGEST_FACTOR:
        hint = " It multiplies the loads, so a resistance factor φ is given as 1/φ." if 0 < number < 1 else ""
        raise UsageError(f"--factor is a number from 1 to {LARGEST_FACTOR}, or `{RECOMMENDED}`, not {factor!r}.{hint}")
    return number


def _own_factors(options: Mapping[str, Options]) -> dict[str, float]:
    return {method: own[GAMMA_M.name] for method, own in options.items() if own.get(GAMMA_M.name, 1) != 1}


def _check_options_are_those_calibrated(place: Workspace, chosen: ChosenMethods) -> None:
    calibrated = choose_methods(place, list(chosen.options)).options
    for method, options in chosen.options.items():
        for name, value in options.items():
            if name in OF_THE_MACHINE or value == calibrated[method][name]:
                continue
            remedy = (
                "It is the whole safety factor, so drop that --set, or drop --factor to check by the rule's own."
                if name == GAMMA_M.name
                else "Put the option under `methods.options` in params.yaml, and `panelbench run` to calibrate it."
            )
            found = f"The recommended factor of {method} was calibrated with {name} = {calibrated[method][name]}"
            raise UsageError(f"{found}, not {value}. {remedy}")


def _recommended(place: Workspace, methods: list[str]) -> "FactorEvidence":
    from panelbench.api.evidence import opened
    from panelbench.stages.factors import read_factor_evidence

    if not place.has("predictions"):
        remedy = (
            "Work in one that has been run (`panelbench init DIR`, then `panelbench -C DIR run`), or give a number."
        )
        raise refuse("Recommended factors come from the evidence in a workspace, and here is none.", remedy)
    with opened(place.root):
        if lacking := sorted(set(methods) - set(place.read("methods")["method"])):
            remedy = "Add it to `methods.only` in params.yaml, and run `panelbench run`."
            raise refuse(f"The workspace has no predictions by {', '.join(lacking)} to calibrate.", remedy)
        evidence = read_factor_evidence(place, methods)
    if evidence.tests["synthetic"].any() or evidence.cases["synthetic"].any():
        log.warning("warning: params.yaml counts synthetic campaigns, so these factors rest on made-up data.")
    return evidence
