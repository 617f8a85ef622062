import numpy as np
import pytest

from specimens import run_method, table

INCH, PSI = 25.4, 6.894757293e-3


def worksheet(depth=5.0, span=96.0, **columns):
    inches = {"b": 25, "t": 0.5, "L": span, "hw": depth - 0.215, "tw": 0.17, "bf": 3.94, "tf": 0.215, "B": 75}
    sizes = {name: INCH * value for name, value in inches.items()}
    return table(**{**sizes, "n_stiffeners": 2, "fy": 80e3 * PSI, "E": 29.6e6 * PSI, **columns})


def test_worksheet_example():
    row = run_method("hughes-pccb", worksheet()).iloc[0]
    # The worksheet stops iterating at four digits of be/b.
    assert row["sigma_pred_MPa"] / PSI == pytest.approx(57913, rel=1e-4)
    assert row["P_pred_kN"] * 1e3 == pytest.approx(row["sigma_pred_MPa"] * (37.5 + 2 * 1.66055) * INCH**2)
    assert (row["status"], row["mode"]) == ("ok", "plate-induced")


def test_worksheet_usage_factor():
    row = run_method("hughes-pccb", worksheet(sigma_test=20000 * PSI), gamma_m=1.5).iloc[0]
    assert row["interaction_value"] == pytest.approx(0.51801, rel=1e-4)


def test_the_worksheets_deeper_stiffener_passes_yield():
    row = run_method("hughes-pccb", worksheet(depth=6.0)).iloc[0]
    assert row["status"] == "outside_validity"
    assert "passes yield" in row["reason"]


def test_only_a_panel_with_supported_edges_gains_from_being_long():
    inertia = 5.1425**2 * (0.81345 * (14.16055 / 3 - 0.81345 / 4) + 0.8471 * 12.5) / 14.16055
    euler = np.pi**2 * 29.6e6 * inertia / (14.16055 * 400**2)
    gamma = 10.92 * inertia / (25 * 0.5**3)
    shortening = 75 / 400 * np.sqrt(gamma / (2 * (1 + np.sqrt(1 + gamma))))
    rows = run_method("hughes-pccb", worksheet(span=400.0, B=[50 * INCH, 75 * INCH]))
    assert list(rows["sigma_pred_MPa"] / PSI) == pytest.approx([euler, euler / shortening**2])
    assert set(rows["mode"]) == {"overall-buckling"}
