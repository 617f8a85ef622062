"""A league's factor with its review, as `calibrate` and `compare` give it. All ratios are synthetic."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import special

from panelbench.cli.pages import brief_page
from panelbench.report.tables.brief_calibration import brief_calibration
from panelbench.report.tables.calibration import one_calibration
from panelbench.report.tables.verdict import advice
from panelbench.stats.basis import Basis
from panelbench.stats.calibration.annex_d import NoFactor
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.calibration.fe_error import FeTests
from panelbench.stats.calibration.one_league import calibrate_league, league_to_show
from panelbench.stats.comparison import compare_methods
from panelbench.stats.selection import select_cases
from panelbench.stats.settings import CalibrationSettings, LaboratorySettings, StatsSettings
from synthetic_ratios import normal_ratios, population

FACTOR = "gamma_M_star_recommended"
SETTINGS = CalibrationSettings(scatter={"fy": 0.1}, load_ratios=(0.5,))
LABS = ["A", "B", "C"] * 3
TESTS = population(normal_ratios(9, 0.1, 0.06), laboratory=LABS, campaign=LABS)
NO_TESTS = population([])
BETA = np.linspace(1, 4, 30)
SHAPE = dict.fromkeys(("L", "b", "t", "hw", "tw", "area_ratio"), 1.0) | {"mode": "", "model_hash": "x"}
# The method overrates the eight cases with the most slender plates.
RATIOS = normal_ratios(30, 0, 0.02) * np.where(BETA > 3.2, 0.75, 1)
CASES = population(RATIOS, campaign="fe", beta=BETA, **SHAPE)


def basis(elasticity, settings, lender="m", numerical=False):
    rows = pd.DataFrame(
        [(lender, "c", "S0", "fy", elasticity)], columns=["method", "campaign", "specimen", "variable", "elasticity"]
    )
    return Basis(StatsSettings(resamples=200), settings, {("m", "collapse"): rows}, numerical)


def evidence(tests=TESTS, cases=CASES, settings=SETTINGS, **more):
    fe_tests = FeTests(TESTS.counted.assign(method="fe", ratio=normal_ratios(9, 0.05, 0.05)), settings)
    on_cases = basis(0.8, settings, numerical=True)
    return FactorEvidence(tests.counted, cases.counted, fe_tests, basis(0.5, settings), on_cases, **more)


def calibrated(tests=TESTS, cases=CASES, **more):
    return calibrate_league("m", "collapse", tests, evidence(tests, cases, **more))


@pytest.fixture(scope="module")
def found():
    return calibrated()


def test_the_factor_is_the_largest_of_its_evidence_and_annex_d_stays_on_the_tests(found):
    factors, alone = found.evidence.set_index("evidence")["factor"], calibrated(cases=NO_TESTS)
    assert (getattr(found, FACTOR), found.governed_by) == (factors.max(), factors.idxmax())
    assert found.gamma_M_star_tests == factors["tests"] == getattr(alone, FACTOR) < factors.max()
    assert (found.gamma_M_star, found.phi, alone.worst_case) == (alone.gamma_M_star, alone.phi, None)
    assert found.evidence["n"].tolist() == [9, 30, 30]
    assert (found.n_cases, found.mean_cases, found.cov_cases) == pytest.approx(
        (30, RATIOS.mean(), RATIOS.std(ddof=1) / RATIOS.mean())
    )
    assert found.usable_strength == pytest.approx(np.mean(1 / RATIOS) / factors.max())


def test_the_design_value_and_the_model_for_a_reliability_program_follow_the_governing_factor(found):
    assert found.r_d_recommended * getattr(found, FACTOR) * 1.15**0.5 == pytest.approx(1)
    model, Q = found.model_uncertainty.set_index("model").loc["recommended"], math.sqrt(math.log(1 + 0.05**2))
    t = special.stdtrit(model["dof"], (np.arange(200_000) + 0.5) / 200_000)
    below = special.ndtr((math.log(found.r_d_recommended) - model["log_mean"] - model["log_scale"] * t + Q**2 / 2) / Q)
    assert below.mean() == pytest.approx(special.ndtr(-3.04), rel=0.03)  # Student's distribution only approximates it.


def test_it_names_the_worst_case_and_the_unsafe_region(found):
    assert (found.worst_case["specimen"], found.worst_case["ratio"]) == (f"S{RATIOS.argmin()}", RATIOS.min())
    assert found.worst_case["reliability_index"] == evidence().factor("m", "collapse").indices.min()
    assert "in 8 unflagged case(s)" in found.unsafe_region
    assert "lie where beta >" in found.unsafe_region
    few = calibrated(cases=population([0.84] * 3 + [0.9, 0.95, 1.0] * 4, **SHAPE))
    assert "They are among the tees" in few.unsafe_region


def test_leaving_out_is_the_same_as_never_having_had(found):
    left_out = found.left_out.set_index("left_out")[FACTOR]
    assert found.left_out["kind"].value_counts().to_dict() == {"design": 9, "laboratory": 3, "worst case": 1}
    whole = evidence()
    tests, fe_tests = (rows[rows["laboratory"] != "B"] for rows in (whole.tests, whole.fe_tests.rows))
    without = replace(whole, tests=tests, fe_tests=replace(whole.fe_tests, rows=fe_tests))
    assert left_out["B"] == pytest.approx(without.factor("m", "collapse").factor)
    fewer = replace(evidence(), cases=CASES.counted.drop(RATIOS.argmin()))
    assert left_out.iloc[-1] == pytest.approx(fewer.factor("m", "collapse").factor)
    assert found.factor_range == (left_out.min(), left_out.max())


def test_a_more_confident_laboratory_prior_gives_a_lower_factor(found):
    by_dof = found.laboratory_prior.set_index("dof")
    confident = SETTINGS.model_copy(update={"laboratories": LaboratorySettings(dof=10)})
    assert by_dof.loc[10, FACTOR] == pytest.approx(evidence(settings=confident).factor("m", "collapse").factor)
    assert by_dof.loc[4].tolist() == [found.gamma_M_star_tests, getattr(found, FACTOR), "as in params.yaml"]
    assert by_dof[FACTOR].is_monotonic_decreasing


def test_a_league_with_no_tests_gets_its_factor_from_the_cases_and_says_so(found):
    alone = calibrated(NO_TESTS)
    assert league_to_show("m", NO_TESTS, evidence(NO_TESTS)) == "collapse"
    assert (getattr(alone, FACTOR), alone.gamma_M_star_tests, alone.n) == (getattr(found, FACTOR), None, 0)
    assert (alone.V_rt, alone.mean_over_nominal) == pytest.approx((0.08, 1.15**0.8))
    assert "There are no tests of this kind" in brief_page(brief_calibration(alone), whole=False)
    assert alone.to_dict().keys() == found.to_dict().keys()
    assert "resistance_factors" in [table.name for table in one_calibration(alone)]
    with pytest.raises(NoFactor, match="too few unflagged cases"):
        calibrated(NO_TESTS, population(RATIOS[:3], **SHAPE))


def test_flagged_cases_and_other_leagues_stay_out_of_what_the_factor_rests_on():
    status, stiffener = (
        np.where(BETA < 2, first, rest) for first, rest in (("outside_validity", "ok"), ("flat", "tee"))
    )
    cases = population(RATIOS, status=status, stiffener=stiffener, tau=10.0 * (BETA > 3.2), **SHAPE)
    both = evidence(cases=cases)
    sensitivities = dict.fromkeys(both.entrants, both.on_cases.sensitivities["m", "collapse"])
    both = replace(both, on_cases=replace(both.on_cases, sensitivities=sensitivities))
    found, other = calibrate_league("m", "collapse", TESTS, both), "collapse under axial + shear"
    assert (found.n_cases, found.flagged_cases, found.evidence["n"].tolist()) == (22, 10, [9, 12, 12])
    assert found.cases_rest_on.startswith("tees with")
    assert found.other_leagues[["league", FACTOR]].to_numpy().tolist() == [[other, both.factor("m", other).factor]]
    assert "tests of another kind" in calibrate_league("m", other, NO_TESTS, both).warnings[0]


def test_a_filter_that_leaves_too_few_tests_does_not_hand_the_factor_to_the_cases():
    two = population([1.0, 1.1], P_pred_kN=500.0)
    found = calibrated(two)
    assert (found.n, found.mean, found.cov) == pytest.approx((2, 1.05, 0.1 / math.sqrt(2) / 1.05))
    with pytest.raises(NoFactor, match="too few tests"):
        calibrated(two, unfiltered={("m", "collapse"): (9, 30)})


@pytest.mark.parametrize(
    ("tests", "cases", "sizes", "warning"),
    [
        (TESTS, CASES, (9, 50), "leaves out 20 of the 50 numerical cases"),
        (TESTS, NO_TESTS, (9, 30), "leaves out all 30 numerical cases"),
        (NO_TESTS, CASES, (9, 30), "leaves out all 9 tests"),
        (TESTS, population(RATIOS[:6], campaign="mine"), (9, 6), "The cases of mine are taken to err as fe does"),
        (TESTS, population([1.0], status="outside_validity"), (9, 1), "flags every numerical case"),
        (
            TESTS,
            population([0.6, 1, 1.1], collapsed=["no", "yes", "yes"], **SHAPE),
            (9, 3),
            "1 case(s) reached no peak",
        ),
    ],
)
def test_what_the_factor_lacks_or_assumes_comes_first_among_the_warnings(tests, cases, sizes, warning):
    assert warning in calibrated(tests, cases, unfiltered={("m", "collapse"): sizes}).warnings[0]


@pytest.mark.parametrize(
    ("where", "n", "overruled"),
    [
        ("campaign == A", 30, True),
        ("laboratory in (A, B) and beta < 2.5", 15, True),
        ("beta < 2.5", 15, False),
        ("campaign != A", 30, False),
        ("specimen != S3", 29, False),
        ("ends == continuous", 0, False),
    ],
)
def test_a_filter_on_where_the_tests_come_from_keeps_the_cases(where, n, overruled):
    selected = select_cases(where, TESTS.included[:1], CASES.included)
    assert (selected.rows.sum(), selected.overruled) == (n, overruled)


def test_the_comparison_has_both_kinds_of_evidence_and_the_factor_of_calibrate(found):
    both = evidence()
    row = compare_methods(TESTS, both.on_tests, evidence=both).iloc[0]
    for name in (FACTOR, "gamma_M_star_tests", "usable_strength", "n", "mean", "cov", "n_cases", "mean_cases"):
        assert row[name] == pytest.approx(getattr(found, name))
    assert (row["unsafe_cases"], "clearly unsafe" in row["note"]) == (8, True)
    assert compare_methods(TESTS, both.on_tests, ["campaign"], evidence=both)["n_cases"].eq(30).all()
    by_beta = compare_methods(TESTS, both.on_tests, ["beta"], evidence=both).iloc[0]
    assert (by_beta["n_cases"], by_beta["mean_cases"]) == (1, RATIOS[0])


def test_borrowed_sensitivities_and_made_up_data_are_named_wherever_the_factor_is():
    made_up = replace(TESTS, included=TESTS.included.assign(synthetic=True))
    both = replace(evidence(made_up), on_tests=basis(0.5, SETTINGS, lender="other"))
    found, row = calibrate_league("m", "collapse", made_up, both), compare_methods(made_up, both.on_tests).iloc[0]
    page = brief_page(brief_calibration(found), whole=False)
    assert (found.n_synthetic, row["n_synthetic"], found.borrowed_from) == (9, 9, "other")
    assert all(
        "SYNTHETIC" in text for text in (page, repr(found), row["note"], *(t.title for t in one_calibration(found)))
    )
    assert all("other" in text for text in (found.V_rt_basis, row["note"]))
    assert len(repr(found)) < 160
    assert len(page.splitlines()) <= 38


def test_the_verdict_follows_the_usable_strength_of_the_methods_that_cover_most_cases():
    columns = ["method", "usable_strength", "flagged_cases", "design_rule", "for_design"]
    methods = [
        ("table", 0.9, 0, False, False), ("narrow", 0.8, 51, True, True), ("best", 0.7, 0, False, True),
        ("dear", 0.5, 0, True, True), ("cheap", 0.6, 50, True, True), ("close", 0.59, 0, True, True),
        ("no factor", np.nan, 0, True, True),
    ]  # fmt: skip
    same = {"league": "collapse", "n": 9, "designs": 9, "mean": 1, "cov": 0.1, "rests_on": "", "unsafe_cases": 0}
    rows = pd.DataFrame(methods, columns=columns).assign(
        **same, **{FACTOR: 1.5}, n_cases=100, mean_cases=1, cov_cases=0.1
    )
    method, rule = advice(rows)
    assert "use “best” with γM* = 1.50" in method
    assert rule.startswith("The most economical rule is “cheap”, which leaves 60 %")
    assert all(
        text in rule for text in ("“close” is about as good", "“dear” 50 %", "“narrow” leaves 80 %, but covers only 49")
    )
