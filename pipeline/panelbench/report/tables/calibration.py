"""Calibrations as tables for people: of one method in a terminal, and of all in the report."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import pandas as pd

from panelbench.report.tables.model import Table
from panelbench.stats.calibration.calibrate import Calibration
from panelbench.stats.calibration.two_step import TwoStep
from panelbench.stats.settings import CalibrationSettings
from panelbench.stats.wording import worded

MEANINGS = {
    "gamma_M_star_recommended": "the factor to use, on all design loads, with the prediction at nominal values",
    "gamma_M_star_tests": "the same from the tests alone",
    "r_d_recommended": "its design resistance / prediction at mean values",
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
    "gamma_M_star": "as the factor from the tests, but by Annex D, which counts them as independent",
    "phi": "multiplies that prediction to reach the target β, by FORM",
}
PLAIN = ("n", "designs", "mean", "cov")
STEPS = (
    "mean and cov are those of the sample. median, cov_model and fractile_design are those of the model, which for "
    "test / FE includes the scatter between laboratories. The fractiles leave out the basic variables."
)
REVIEW = {
    "evidence": (
        "The factor that each kind of evidence asks for",
        "The largest governs. `cases` is the factor at which the mean probability over the unflagged numerical cases "
        "meets the target. `two-step` fits a lognormal distribution to them, and so allows for their being few.",
    ),
    "left_out": (
        "The recommended factor with one design or laboratory left out",
        "Its tests are left out of test / FE too. Of many designs, those with the extreme ratios are shown.",
    ),
    "laboratory_prior": (
        "How the factor depends on the laboratory prior",
        "dof is the weight of the assumed scatter between laboratories: it counts as if seen in so many of them.",
    ),
}
CAPTIONS = {
    "calibration_variants": (
        "The factors under other assumptions",
        "With correlated designs, n is the effective number of tests. V known shows what the small sample costs.",
    ),
    "model_uncertainty": (
        "Model uncertainty X = test / predicted, for a reliability program",
        "ln X = log_mean + log_scale × Student's t with dof degrees of freedom (normal if empty). For a predictive "
        "model, bias and cov are those of the lognormal with the same median and design fractile. The model "
        "of the recommended factor is given as the Student's distribution that is nearest in its lower tail.",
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
    key = "; ".join(f"{name}: {meaning}" for name, meaning in MEANINGS.items() if name not in PLAIN)
    factors = (
        s["calibration"]
        .reindex(columns=["method", "league", *MEANINGS, "rests_on", "note"])
        .astype({"designs": "Int64"})
    )
    return [
        *([factors_table(s["factors"])] if "factors" in s else []),
        Table("calibration", "The recommended factors, and those of EN 1990 Annex D.8", factors, f"{key}."),
        *(_captioned(name, s[name]) for name in CAPTIONS),
    ]


def factors_table(factors: pd.DataFrame) -> Table:
    """Every method in every league, with or without tests."""
    note = (
        "Tests (test / predicted) and numerical cases (FE / predicted) stand side by side, and are never pooled. With "
        "the nominal yield stress, the predicted strength must carry the factor times every design load. It covers "
        "unflagged panels only. A league with no tests has its factor from the cases."
    )
    digits = dict.fromkeys(("gamma_M_star_recommended", "gamma_M_star_tests", "usable_strength"), 2)
    return Table("factors", "The factor to use in every league", factors, note, digits)


def one_calibration(found: Calibration | TwoStep) -> list[Table]:
    """The main values first, and then each table that has rows."""
    tables = [Table("steps", "The two steps", found.steps, STEPS)] if isinstance(found, TwoStep) else _details(found)
    tables.append(Table("other_leagues", "Other structures and classes of load", found.other_leagues))
    label = " (SYNTHETIC)" * bool(found.n_synthetic)
    return [replace(table, title=table.title + label) for table in tables if len(table.frame)]


def _details(found: Calibration) -> list[Table]:
    say = partial(worded, numerical=found.numerical)
    values = [(name, getattr(found, name), say(meaning)) for name, meaning in MEANINGS.items()]
    values = [row for row in values if pd.notna(row[1]) or row[0] == "gamma_M_star_recommended"]
    main = pd.DataFrame(values, columns=["symbol", "value", "meaning"], dtype=object)
    note = f"V_delta is taken as {'known' if found.V_known else 'unknown'}. V_rt: {found.V_rt_basis}."
    how = "with V taken as known" if found.V_known else "by EN 1990 Annex D.8"
    how = how if pd.notna(found.b) else "on the numerical cases"
    variants = found.variants.assign(**{name: found.variants[name].map(say) for name in ("variant", "note")})
    left_out = found.campaigns_left_out.assign(note=found.campaigns_left_out["note"].map(say))
    tables = [
        Table("calibration", f"Calibration of {found.subject} {how}", main, note),
        *(_reviewed(name, getattr(found, name)) for name in REVIEW),
        _captioned("calibration_variants", variants),
        Table("basic_variables", "Basic variables", found.basic_variables, "The COVs are assumptions."),
        _captioned("model_uncertainty", found.model_uncertainty),
        _captioned("resistance_factors", found.resistance_factors),
        _captioned("bias_corrections", pd.DataFrame([found.bias_correction]).query("n > 0").dropna(axis=1)),
        _captioned("campaigns_left_out", left_out),
        _captioned("more_tests", found.more_tests[: 0 if found.numerical else None]),
    ]
    return [tables[0], *(replace(table, title=say(table.title), note=say(table.note)) for table in tables[1:])]


def assumptions_text(settings: CalibrationSettings) -> str:
    """The assumed values that no table shows."""
    labs = settings.laboratories
    loads = (("permanent", "normal", settings.permanent_load), ("variable", "Gumbel", settings.variable_load))
    return (
        f"Assumed (`calibration` in params.yaml): β = {settings.beta:g}, αR = {settings.alpha_R:g}; COV between "
        f"laboratories = {labs.cov:g} or a share of {labs.share:g} of the variance, worth {labs.dof:g} of them; for a "
        f"method, mean / nominal yield stress = {settings.fy_mean_over_nominal:g}; "
        + "; ".join(
            f"{kind} load {shape}, factor {x.factor:g}, bias {x.bias:g}, COV {x.cov:g}" for kind, shape, x in loads
        )
        + "."
    )


def _reviewed(name: str, frame: pd.DataFrame) -> Table:
    title, note = REVIEW[name]
    if "governed_by" in frame:
        why = ("governed by " + frame["governed_by"].astype("str")).where(frame["note"] == "", frame["note"])
        frame = (
            frame.drop(columns="governed_by").assign(note=why).rename(columns={"gamma_M_star_recommended": "factor"})
        )
    digits = {"dof": 0, **dict.fromkeys(("factor", "gamma_M_star_tests", "gamma_M_star_recommended"), 2)}
    return Table(name, title, frame, note, digits).without_empty_columns()


def _captioned(name: str, frame: pd.DataFrame) -> Table:
    title, note = CAPTIONS[name]
    silent = "note" in frame and frame["note"].eq("").all()
    digits = dict.fromkeys(("beta_form", "beta_sampled", "load_ratio", "lower_by"), 2) | {
        "n": 1,
        "dof": 1,
        "more_tests": 0,
    }
    return Table(name, title, frame.drop(columns="note") if silent else frame, note, digits)
