"""Calibrations as tables for people: of one method in a terminal, and of all in the report."""

from collections.abc import Mapping

import pandas as pd

from panelbench.report.tables.model import Table
from panelbench.stats.calibration.calibrate import Calibration
from panelbench.stats.settings import CalibrationSettings

MEANINGS = {
    "n": "tests",
    "designs": "designs among them",
    "mean": "mean of test / predicted",
    "cov": "its coefficient of variation",
    "b": "least-squares slope of test on prediction (D.7)",
    "V_delta": "scatter about that line (D.13)",
    "V_rt": "scatter from the basic variables",
    "V_r": "both together",
    "k_n": "characteristic fractile factor (Table D1)",
    "k_dn": "design fractile factor (Table D2)",
    "r_k": "characteristic resistance / prediction at mean values",
    "r_d": "design resistance / prediction at mean values",
    "gamma_M": "r_k / r_d: divides the characteristic resistance, not the prediction",
    "mean_over_nominal": "prediction at mean / at nominal yield stress",
    "gamma_M_star": "divides the prediction at nominal values; includes the bias",
    "phi": "multiplies that prediction to reach the target β, by FORM",
}
CAPTIONS = {
    "calibration_variants": (
        "The factors under other assumptions",
        "With correlated designs, n is the effective number of tests. V known shows what the small sample costs.",
    ),
    "model_uncertainty": (
        "Model uncertainty X = test / predicted, for a reliability program",
        "ln X = log_mean + log_scale × Student's t with dof degrees of freedom (normal if empty). For a predictive "
        "model, bias and cov are those of the lognormal with the same median and design fractile.",
    ),
    "resistance_factors": (
        "Resistance factor by FORM, checked by importance sampling",
        "The load ratio is variable over total characteristic load. phi is the least that any ratio needs; the β "
        "and the sensitivity factors are those that it gives.",
    ),
    "campaigns_left_out": ("The factors with each campaign left out", ""),
    "more_tests": (
        "More tests that would lower a factor",
        "Independent tests that leave b and V_delta as they are. The limit is the factor after endless testing.",
    ),
    "bias_corrections": (
        "Bias as a line in the interaction index",
        "The errors are root mean squares of test / predicted, each campaign being predicted from the others.",
    ),
}


def calibration_tables(s: Mapping[str, pd.DataFrame]) -> list[Table]:
    """The calibration of every method, from the tables of the stats stage."""
    key = "; ".join(f"{name}: {meaning}" for name, meaning in list(MEANINGS.items())[4:])
    factors = s["calibration"][["method", *MEANINGS, "note"]].astype({"designs": "Int64"})
    return [
        Table("calibration", "Factors by EN 1990 Annex D.8", factors, f"{key}."),
        *(_captioned(name, s[name]) for name in CAPTIONS),
    ]


def one_calibration(found: Calibration) -> list[Table]:
    """The main values first, and then each table that has rows."""
    values = [(name, getattr(found, name), meaning) for name, meaning in MEANINGS.items()]
    main = pd.DataFrame(values, columns=["symbol", "value", "meaning"], dtype=object)
    note = f"V_delta is taken as {'known' if found.V_known else 'unknown'}. V_rt: {found.V_rt_basis}."
    tables = [
        Table("calibration", f"Calibration of {found.subject} by EN 1990 Annex D.8", main, note),
        _captioned("calibration_variants", found.variants),
        Table("basic_variables", "Basic variables", found.basic_variables, "The COVs are assumptions."),
        _captioned("model_uncertainty", found.model_uncertainty),
        _captioned("resistance_factors", found.resistance_factors),
        _captioned("bias_corrections", pd.DataFrame([found.bias_correction]).query("n > 0").dropna(axis=1)),
        _captioned("campaigns_left_out", found.campaigns_left_out),
        _captioned("more_tests", found.more_tests),
    ]
    return [table for table in tables if len(table.frame)]


def assumptions_text(settings: CalibrationSettings) -> str:
    """The assumed values that no table shows."""
    loads = (("permanent", "normal", settings.permanent_load), ("variable", "Gumbel", settings.variable_load))
    return (
        f"Assumed (`calibration` in params.yaml): β = {settings.beta:g}, αR = {settings.alpha_R:g}; for a method, "
        f"mean / nominal yield stress = {settings.fy_mean_over_nominal:g}; "
        + "; ".join(
            f"{kind} load {shape}, factor {x.factor:g}, bias {x.bias:g}, COV {x.cov:g}" for kind, shape, x in loads
        )
        + "."
    )


def _captioned(name: str, frame: pd.DataFrame) -> Table:
    title, note = CAPTIONS[name]
    silent = "note" in frame and frame["note"].eq("").all()
    digits = dict.fromkeys(("beta_form", "beta_sampled", "load_ratio", "lower_by"), 2) | {
        "n": 1,
        "dof": 1,
        "more_tests": 0,
    }
    return Table(name, title, frame.drop(columns="note") if silent else frame, note, digits)
