"""Drive ANYbuckling, the program that the benchmarks compare with, through its documented interface.

Panels are rows of a specimen table in stored units. See requirements.txt for how to install the peer.
"""

import importlib.util
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from measuring import RUNS, timed
from scipy.optimize import brentq

PRESCRIPTIVE_PROFILES = {"tee": "T", "angle": "L", "flat": "FB"}
S3_PROFILES = {"tee": "T-bar", "angle": "Angle", "flat": "Flatbar"}


class Timed(NamedTuple):
    """Ultimate axial stresses in MPa, NaN where the peer gave none, and the time that each panel took."""

    sigma: np.ndarray
    seconds: np.ndarray

    @property
    def rate(self) -> float:
        """Panels a second, over those that the peer solved: it turns others away at almost no cost."""
        solved = np.isfinite(self.sigma)
        return float(solved.sum() / self.seconds[solved].sum()) if solved.any() else float("nan")


def require() -> None:
    """Stop with advice unless the peer can be imported."""
    if importlib.util.find_spec("anybuckling") is None:
        sys.exit("This benchmark needs ANYbuckling. benchmarks/requirements.txt says how to install it.")


def time_prescriptive(panels: pd.DataFrame, *, gamma_m: float = 1.0) -> Timed:
    """The stress at which the peer's DNV-RP-C201 stiffener check reaches 1, for `continuous` or `sniped` ends."""
    return _quickest(panels, lambda panel: _ultimate_stress(panel, gamma_m))


def time_s3(panels: pd.DataFrame) -> Timed:
    """The ultimate stress by the peer's semi-analytical `solve_s3_panel`. All ends but `sniped` are continuous."""
    return _quickest(panels, _s3_stress)


def _quickest(panels: pd.DataFrame, solve: Callable[[dict[str, Any]], float]) -> Timed:
    """The quickest of several runs over all the panels."""
    require()
    rows = panels.fillna({"bf": 0.0, "tf": 0.0}).to_dict("records")
    solve(rows[0])  # Imports and caches are not the solver's time.
    return max((_run(rows, solve) for _ in range(RUNS)), key=lambda run: run.rate)


def _run(rows: list[dict[str, Any]], solve: Callable[[dict[str, Any]], float]) -> Timed:
    sigma, seconds = np.empty(len(rows)), np.empty(len(rows))
    for i, row in enumerate(rows):
        seconds[i], sigma[i] = timed(partial(solve, row), runs=1)
    return Timed(sigma, seconds)


def _ultimate_stress(panel: dict[str, Any], gamma_m: float) -> float:
    from anybuckling import FlatStru

    model = FlatStru("Flat plate, stiffened")
    model.set_material(mat_yield=panel["fy_plate"], emodule=panel["E"], material_factor=gamma_m, poisson=panel["nu"])
    model.set_plate_geometry(spacing=panel["b"], thickness=panel["t"], span=panel["L"])
    model.set_stresses()  # The peer wants stresses before it takes a stiffener.
    sizes = {name: panel[name] for name in ("hw", "tw", "bf", "tf")}
    model.set_stiffener(**sizes, stf_type=PRESCRIPTIVE_PROFILES[panel["stiffener"]], spacing=panel["b"])
    model.set_buckling_parameters(
        calculation_method="DNV-RP-C201 - prescriptive",
        buckling_acceptance="ultimate",
        stiffener_support=panel["ends"].capitalize(),
    )

    def excess(sigma: float) -> float:
        model.set_stresses(sigma_x1=sigma, sigma_x2=sigma)
        usage = model.get_buckling_results()["Stiffener"]
        return min(max(usage["Overpressure plate side"], usage["Overpressure stiffener side"]), 10.0) - 1

    try:
        return brentq(excess, 1.0, panel["fy_plate"], rtol=1e-6)
    except ValueError:
        return float("nan")


def _s3_stress(panel: dict[str, Any]) -> float:
    from anybuckling.semianalytical import row_to_s3_input, solve_s3_panel

    applied = panel["fy_plate"] / 2
    row = {
        "Length of panel": panel["L"],
        "Stiffener spacing": panel["b"],
        "Plate thick.": panel["t"],
        "Stiffener type": S3_PROFILES[panel["stiffener"]],
        "Stiffener boundary": "Sniped" if panel.get("ends") == "sniped" else "Cont",
        "Stiff. Height": panel["hw"],
        "Web thick.": panel["tw"],
        "Flange width": panel["bf"],
        "Flange thick.": panel["tf"],
        "Yield stress plate": panel["fy_plate"],
        "Yield stress stiffener": panel["fy_web"],
        "Axial stress": applied,
        "Trans. stress 1": panel.get("sigma_y", 0.0),
        "Trans. stress 2": panel.get("sigma_y", 0.0),
        "Shear stress": panel.get("tau", 0.0),
        "Pressure (fixed)": panel.get("pressure", 0.0),
        "In-plane support": "Integrated",
    }
    result = solve_s3_panel(row_to_s3_input(row))
    return applied / result.ultimate_usage_factor if result.valid else float("nan")
