"""The ratios by which a study file may give a column, such as β in place of the thickness."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.campaigns.designations.profiles import read_profile
from panelbench.conversion import numbers, to_panels
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.section import column_slenderness, gross_section, plastic_moment
from panelbench.mechanics.widths import plate_rigidity

# No web that follows from a ratio is thinner than this, in mm.
THINNEST_WEB = 6.0
WEB_HEIGHTS = (20.0, 3000.0)
# The key for profiles by name, which give the kind of stiffener and these sizes.
NAMED, PROFILE_SIZES = "profile_name", ("hw", "tw", "bf", "tf")


class Ratio(NamedTuple):
    """It gives `column`, as the ratio times `scale` of the panels as far as they are known by then."""

    column: str
    limits: tuple[float, float]
    scale: Callable[[Panels], Array]


def _collapse_pressure(p: Panels) -> Array:
    """The lower of the pressures that make a plastic mechanism of the stiffener and of a clamped strip of plate."""
    hinges = np.where(np.isin(p.ends, ("continuous", "clamped")), 16, 8)
    stiffener = np.where(p.stiffener == "none", np.inf, hinges * plastic_moment(p, p.b) / (p.b * p.L**2))
    return np.minimum(stiffener, np.where(p.stiffener == "none", 2, 4) * p.fy_plate * (p.t / p.b) ** 2)


def _transverse_strength(p: Panels) -> Array:
    """The plate's strength across (Faulkner's ends and a slender middle), or the panel's elastic buckling stress."""
    beta, ends = np.maximum(p.beta, 1.0), np.minimum(p.b / p.L, 1.0)
    plate = ends * (2 / beta - 1 / beta**2) + 0.08 * (1 - ends) * (1 + 1 / beta**2) ** 2
    overall = 2 * np.pi**2 * np.sqrt(plate_rigidity(p) * p.E * gross_section(p).inertia / p.b) / (p.t * p.L**2)
    return np.minimum(plate * p.fy_plate, np.where(p.stiffener == "none", np.inf, overall))


def _shear_strength(p: Panels) -> Array:
    """The shear yield stress, or its geometric mean with the plate's elastic buckling stress where that is lower."""
    short, long = np.minimum(p.b, p.L), np.maximum(p.b, p.L)
    elastic = (5.34 + 4 * (short / long) ** 2) * np.pi**2 * plate_rigidity(p) / (p.t * short**2)
    return np.sqrt(p.fy_plate / np.sqrt(3) * np.minimum(p.fy_plate / np.sqrt(3), elastic))


SIZES = {
    "aspect": Ratio("L", (0.2, 30), lambda p: p.b),
    "beta": Ratio("t", (0.3, 10), lambda p: p.b * np.sqrt(p.fy_plate / p.E)),
}
PROFILE = {
    "hw_over_tw": Ratio("tw", (2, 300), lambda p: p.hw),
    "bf_over_hw": Ratio("bf", (0.05, 2), lambda p: p.hw),
    "tf_over_tw": Ratio("tf", (0.3, 5), lambda p: p.tw),
}
LOADS = {
    "pressure_share": Ratio("pressure", (-1, 1), _collapse_pressure),
    "sigma_y_share": Ratio("sigma_y", (-1, 1), _transverse_strength),
    "tau_share": Ratio("tau", (-1, 1), _shear_strength),
}
# λ is not a multiple of the web's height, which is searched for.
RATIOS = {**SIZES, "lambda": Ratio("hw", (0.05, 3), column_slenderness), **PROFILE, **LOADS}
INVERSE = ("beta", "hw_over_tw")


def with_columns(cases: pd.DataFrame, catalogue: Sequence[str] = ()) -> pd.DataFrame:
    """The cases with each ratio turned into its column, rounded as on a drawing.

    `catalogue` has the names that the column `profile_name` was drawn from. Where λ is given, it chooses among them.
    """
    with np.errstate(all="ignore"):
        if catalogue:
            cases = _with_profiles(cases, cases[NAMED])
        cases = _rounded(_applied(cases, SIZES))
        if "lambda" in cases and catalogue:
            cases = _with_profiles(cases, _nearest_profiles(cases, catalogue))
        elif "lambda" in cases:
            cases = cases.assign(hw=_web_height(cases))
        cases = _rounded(_applied(_rounded(cases), PROFILE))
        return _rounded(_applied(cases, LOADS)).drop(columns=list(RATIOS), errors="ignore")


def _panels(cases: pd.DataFrame) -> Panels:
    fy = numbers(cases, "fy")
    stiffener = numbers(cases, "fy_stiffener", fy)
    parts = {"fy_plate": fy, "fy_web": stiffener, "fy_flange": stiffener}
    return to_panels(cases.assign(**{name: numbers(cases, name, value) for name, value in parts.items()}))


def _applied(cases: pd.DataFrame, ratios: dict[str, Ratio]) -> pd.DataFrame:
    for name in (name for name in ratios if name in cases):
        column, _, scale = ratios[name]
        value = scale(_panels(cases)) * numbers(cases, name) ** (-1 if name in INVERSE else 1)
        value = np.maximum(value, THINNEST_WEB) if column == "tw" else value
        cases = cases.assign(**{column: value})
    flangeless = cases["stiffener"].isin(("flat", "bulb", "none"))
    absent = {"bf": flangeless, "tf": flangeless, **dict.fromkeys(("hw", "tw"), cases["stiffener"] == "none")}
    return cases.assign(**{name: cases[name].mask(rows) for name, rows in absent.items() if name in cases})


def _with_profiles(cases: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    chosen = pd.DataFrame([{NAMED: name, **asdict(read_profile(name))} for name in names], index=cases.index)
    sizes = chosen[list(PROFILE_SIZES)].astype(float)
    return cases.assign(**chosen[[NAMED, "stiffener"]], **sizes)


def _nearest_profiles(cases: pd.DataFrame, catalogue: Sequence[str]) -> list[str]:
    reached = [column_slenderness(_panels(_with_profiles(cases, [name] * len(cases)))) for name in catalogue]
    return [catalogue[best] for best in np.abs(np.array(reached) - numbers(cases, "lambda")).argmin(axis=0)]


def _web_height(cases: pd.DataFrame) -> Array:
    """By bisection: a higher web makes the column stockier."""
    low, high = (np.full(len(cases), height) for height in WEB_HEIGHTS)
    for _ in range(16):
        middle = np.sqrt(low * high)
        slender = column_slenderness(_panels(_applied(cases.assign(hw=middle), PROFILE))) > numbers(cases, "lambda")
        low, high = np.where(slender, middle, low), np.where(slender, high, middle)
    return np.sqrt(low * high)


def _rounded(cases: pd.DataFrame) -> pd.DataFrame:
    """To four significant digits."""
    floats = cases.select_dtypes("float").drop(columns=list(RATIOS), errors="ignore")
    return cases.assign(**{name: floats[name].map(lambda value: float(f"{value:.4g}")) for name in floats})
