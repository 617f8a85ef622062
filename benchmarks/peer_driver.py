"""A command line for ANYbuckling, which has none. `peer.py` runs it as a separate process; nothing imports it.

It reads a JSON list of panels, and prints for each of several runs every panel's ultimate stress and seconds.
"""

import json
import sys
import time
from typing import Any

from anybuckling import FlatStru
from anybuckling.semianalytical import row_to_s3_input, solve_s3_panel
from scipy.optimize import brentq

PRESCRIPTIVE_PROFILES = {"tee": "T", "angle": "L", "flat": "FB"}
S3_PROFILES = {"tee": "T-bar", "angle": "Angle", "flat": "Flatbar"}


def prescriptive(panel: dict[str, Any]) -> float:
    model = FlatStru("Flat plate, stiffened")
    model.set_material(mat_yield=panel["fy_plate"], emodule=panel["E"], material_factor=1.0, poisson=panel["nu"])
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


def semianalytical(panel: dict[str, Any]) -> float:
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


def main(solver: str, runs: str) -> None:
    solve, panels = {"prescriptive": prescriptive, "semianalytical": semianalytical}[solver], json.load(sys.stdin)

    def timed(panel: dict[str, Any]) -> tuple[float, float]:
        start = time.perf_counter()
        return solve(panel), time.perf_counter() - start

    solve(panels[0])  # Imports and caches are not the solver's time.
    print(json.dumps([[timed(panel) for panel in panels] for _ in range(int(runs))]))


if __name__ == "__main__":
    main(*sys.argv[1:])
