"""The calibration of every method, as tables."""

import pandas as pd

from panelbench.stats.calibration import robustness
from panelbench.stats.calibration.annex_d import Factors, NoFactor
from panelbench.stats.calibration.bias_correction import BiasCorrection
from panelbench.stats.calibration.calibrate import MODELS, RESISTANCE_FACTORS, Calibration, as_tests, calibrate_tests
from panelbench.stats.comparison import Basis
from panelbench.stats.frames import stack

VALUES = ["n", "designs", "n_effective", "mean", "cov", *Factors.__annotations__, "mean_over_nominal", "phi"]
# Each table's name, with the field of a Calibration that it gathers and its columns.
DETAILS = {
    "calibration_variants": ("variants", robustness.VARIANTS),
    "model_uncertainty": ("model_uncertainty", MODELS),
    "resistance_factors": ("resistance_factors", RESISTANCE_FACTORS),
    "campaigns_left_out": ("campaigns_left_out", robustness.LEFT_OUT),
    "more_tests": ("more_tests", robustness.MORE_TESTS),
}
TABLES = ("calibration", *DETAILS, "bias_corrections")


def calibrate_methods(included: pd.DataFrame, basis: Basis) -> dict[str, pd.DataFrame]:
    """The `TABLES`. A method that gives no factor has a row in `calibration` that says why, and none in the others."""
    rows, found = [], dict[str, Calibration]()
    for method, tests in as_tests(included).groupby(included["method"]):
        try:
            own = calibrate_tests(method, tests, basis.procedure(method, tests), basis.stats, pd.DataFrame())
        except NoFactor as refusal:
            rows.append({"method": method, "n": len(tests), "note": f"no factor: {refusal.reason}"})
            continue
        found[method] = own
        note = "" if len(own.basic_variables) else own.V_rt_basis
        values = {name: getattr(own, name) for name in VALUES}
        rows.append({"method": method, **values, "note": note, "warnings": " ".join(own.warnings)})
    corrections = [(method, *own.bias_correction) for method, own in found.items()]
    return {
        "calibration": pd.DataFrame(rows, columns=["method", *VALUES, "note", "warnings"]).astype({"designs": "Int64"}),
        **{
            name: stack((({"method": m}, getattr(own, field)) for m, own in found.items()), ["method", *columns])
            for name, (field, columns) in DETAILS.items()
        },
        "bias_corrections": pd.DataFrame(corrections, columns=["method", *BiasCorrection._fields]).astype(
            dict.fromkeys(BiasCorrection._field_defaults, float)
        ),
    }
