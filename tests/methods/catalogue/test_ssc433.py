"""SSC-433's own methods against its printed tables.

The report states neither E nor the pin-to-pin length, and prints rounded dimensions, hence tolerances of 1 to 4 %.
"""

import numpy as np
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics.section import gross_section
from panelbench.method_runs.parameters import specimen_parameters
from panelbench.method_runs.reproduction import reproduce
from panelbench.methods.catalogue import api_2v
from panelbench.methods.engine.explanation import explain_specimen
from panelbench.methods.formulas.beam_column import api_resistance
from panelbench.stages.reproduction_notes import read_notes
from specimens import PUBLISHED, ROOT, published, published_table, run_method, table


@pytest.fixture(scope="module")
def tables():
    return reproduce(published(), published_table("published"), read_notes(ROOT, PUBLISHED))


def rows(tables, method, quantity):
    return tables[(tables.method == method) & (tables.quantity == quantity)].set_index("specimen")


@pytest.mark.parametrize(
    ("method", "quantity", "percent", "but"),
    [
        ("ssc433-dnv1995", "Pu", 1.25, []),
        ("ssc433-dnv2002", "Pu", 1.75, []),
        ("ssc433-s136", "Pu", 4.0, []),
        ("ssc433-api2000", "Pu", 1.75, ["SSP3", "SSP4"]),
        ("ssc433-api2000", "Mu", 2.5, ["SSP1", "SSP3", "SSP4"]),
        ("ssc433-api2000", "U1", 2.5, []),  # near the Euler load, U1 magnifies a difference
        ("ssc433-dnv1995", "Mu", 1.5, []),
        ("ssc433-dnv1995", "U1", 2.5, []),
        ("ssc433-dnv1995", "interaction_value", 1.5, []),
        ("ssc433-perry", "P_pred", 1.5, []),
    ],
)
def test_tables_5_1_to_5_3_are_reproduced(tables, method, quantity, percent, but):
    found = rows(tables, method, quantity)
    assert len(found) == 10
    assert (found.drop(but).difference_percent.abs() <= percent).all()


@pytest.mark.parametrize("method", ["ssc433-dnv1995", "ssc433-dnv2002", "ssc433-s136", "ssc433-perry"])
def test_their_means_and_covs_are_reproduced(tables, method):
    for quantity in ("mean", "COV"):
        row = rows(tables, method, quantity).iloc[0]
        assert row.recomputed == pytest.approx(row.published, abs=0.008)  # printed to two decimals


def test_the_api_scatter_comes_from_its_two_slips(tables):
    printed = rows(tables, "ssc433-api2000", "interaction_value")
    cov = rows(tables, "ssc433-api2000", "COV").iloc[0]
    untouched = printed.drop(["SSP1", "SSP3", "SSP4"]).published
    assert cov.published == pytest.approx(printed.published.std() / printed.published.mean(), abs=0.005)
    assert cov.recomputed == pytest.approx(untouched.std() / untouched.mean(), abs=0.03)


def test_eq_5_15_as_misprinted_gives_the_two_odd_rows_of_table_5_2():
    p = to_panels(published().set_index("specimen").loc[["SSP3", "SSP4"]])
    gamma = api_2v.stiffness_ratio(p)
    misprinted = api_2v.overall_coefficient(p.L / p.b, gamma, gamma)
    assert api_resistance(p, misprinted).Pu / 1e3 == pytest.approx([184, 324], rel=0.015)


def test_table_4_3_is_reproduced(tables):
    found = rows(tables, "", "capacity_reduction")
    assert len(found) == 7
    assert found.recomputed.clip(lower=0).round().tolist() == found.published.tolist()


def test_interaction_index_is_that_of_table_2_2():
    specimens = published().query("campaign == 'ssc-433'")
    computed = specimen_parameters(specimens).interaction_index.round(2).to_numpy()
    assert computed == pytest.approx(specimens.interaction_index_published.to_numpy(), abs=0.0101)


def test_overall_coefficient_without_a_stiffener_is_the_bare_plate_s():
    none = np.zeros(3)
    assert api_2v.overall_coefficient(np.array([0.5, 1, 7]), none, none) == pytest.approx([6.25, 4, 4])


def test_overall_buckling_of_a_very_wide_panel_is_that_of_a_strut():
    wide = table(stiffener="flat", hw=80.0, tw=8.0, n_stiffeners=140, B=98000.0)
    steps = explain_specimen(wide, api_2v.METHODS[0], {"gamma_m": 1.0}).steps.set_index("symbol")
    rigidity = 206000 * 12**3 / (12 * 0.91)
    strut = np.pi**2 * (700 * rigidity + 206000 * 8 * 80**3 / 3) / (2400**2 * (700 * 12 + 80 * 8))
    assert steps.value["k"] * np.pi**2 * rigidity / (700**2 * 12) == pytest.approx(strut, rel=1e-3)


@pytest.mark.parametrize(("method", "share"), [("csa-s16", 1 / 2 ** (1 / 1.34)), ("csa-s136", 0.658)])
def test_stocky_plating_leaves_the_column_curve_at_unit_slenderness(method, share):
    p = to_panels(table(t=30.0))
    length = np.pi * gross_section(p).radius * np.sqrt(206000 / 315)
    assert run_method(method, table(t=30.0, L=length)).sigma_pred_MPa[0] == pytest.approx(share * 315)


@pytest.mark.parametrize("e", [8.0, -8.0])
def test_perry_robertson_is_the_root_of_perry_s_quadratic(e):
    frame = table(t=30.0, e=e)
    gross = gross_section(to_panels(frame))
    euler = np.pi**2 * 206000 * gross.radius**2 / 2400**2
    half = (315 + (1 + abs(e) * (gross.z_outer if e > 0 else gross.z_top) / gross.radius**2) * euler) / 2
    row = run_method("perry-robertson", frame).iloc[0]
    assert row.sigma_pred_MPa == pytest.approx((half - np.sqrt(half**2 - 315 * euler))[0])
    assert row.status == ("ok" if e > 0 else "outside_validity")


def test_the_report_s_family_refuses_a_moment_that_compresses_the_stiffener():
    assert run_method("ssc433-dnv1995", table(e=-3.0)).status[0] == "not_applicable"
