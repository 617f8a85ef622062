"""EN 1993-1-5: plates against another program, panels against worked values, and section 10 against closed forms."""

import numpy as np
import pytest

from codes import explained, reference, row, strength
from panelbench.conversion import to_panels
from panelbench.mechanics.section import gross_section
from specimens import random_table, run_method, table

EFFECTIVE, REDUCED = METHODS = "en1993-1-5", "en1993-1-5-reduced-stress"
BARE = {"stiffener": "none", "b": 800.0, "t": 10.0, "fy": 355.0, "E": 210_000.0}
SIGMA_E = np.pi**2 * 210_000 / 10.92 / 80**2
# Nothing in it buckles locally, and it meets 9.2.1.
STOCKY = {"stiffener": "flat", "b": 300.0, "t": 15.0, "hw": 120.0, "tw": 16.0}


def winter(lam):
    return (lam - 0.22) / lam**2


def worked():
    f = reference("en1993-worked")
    return f.assign(long_edges=np.where(f["n_stiffeners"] > 0, "supported", "free"), B=(f["n_stiffeners"] + 1) * f["b"])


def test_plates_of_the_other_program():
    """That program rounds σE up by 0.1 %."""
    f = reference("en1993-plates").assign(stiffener="none", E=210_000.0)
    peak = f["rho_c"] * f["fy"]
    found = run_method(EFFECTIVE, f.assign(sigma_test=peak * (1 + f["psi"]) / 2, sigma_b=peak * (1 - f["psi"]) / 2))
    assert found["ratio"].to_numpy() == pytest.approx(1, rel=2e-3)
    assert list(found["own_rule"] != "") == list(f["psi"] < 1)


def test_worked_panels():
    f = worked()
    found, steps, supported = run_method(EFFECTIVE, f), explained(EFFECTIVE, f), f["n_stiffeners"] > 0
    assert found["sigma_pred_MPa"].to_numpy() == pytest.approx(f["sigma_u"])
    assert found["P_pred_kN"][supported].to_numpy() == pytest.approx(f["N_kN"][supported])
    assert steps["σp"].to_numpy() == pytest.approx(f["sigma_p"], nan_ok=True)
    shown = steps[["A1,eff", "αe", "χc", "IT/Ip"]].to_numpy()
    assert shown == pytest.approx(f[["A1_eff", "alpha_e", "chi_c", "torsion_ratio"]].to_numpy())
    assert list(found["reason"].str.contains("9.2.1")) == list(f["torsion_ratio"] < 1)


@pytest.mark.parametrize("method", METHODS)
def test_warping_between_close_brackets_meets_the_torsional_condition(method):
    assert list(run_method(method, table(L_tripping=[2400.0, 500.0]))["status"]) == ["outside_validity", "ok"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("columns", "status", "words"),
    [
        ({"n_stiffeners": 3, "B": 1200.0, "long_edges": "supported"}, "ok", ""),
        ({"n_stiffeners": 3, "B": 1200.0}, "ok", "taken as a strut"),
        ({"long_edges": "supported"}, "ok", "need n_stiffeners and B"),
        ({"n_stiffeners": 3, "B": 900.0, "long_edges": "supported"}, "outside_validity", "equal bays"),
        ({"ends": "sniped"}, "outside_validity", "sniped"),
        ({"stiffener": "none", "pressure": 0.01}, "not_applicable", "pressure"),
    ],
)
def test_edges_ends_and_loads(method, columns, status, words):
    found = row(method, **STOCKY | columns)
    assert (found["status"], words in found["reason"], bool(found["reason"])) == (status, True, bool(words))


@pytest.mark.parametrize("method", METHODS)
def test_a_moment_adds_its_amplified_stress(method):
    gross = gross_section(to_panels(table(**STOCKY)))
    alone, bent = strength(method, **STOCKY), row(method, **STOCKY, e=-5.0)
    sigma, euler = bent["sigma_pred_MPa"], np.pi**2 * 206_000 * gross.radius**2 / 2400**2
    at_top = sigma * 5 * gross.z_top / gross.radius**2 / (1 - sigma / euler)
    assert sigma / alone + at_top / 315 == pytest.approx(1)
    assert bent["own_rule"] == "moment on a stiffener"


@pytest.mark.parametrize("method", METHODS)
def test_a_continuous_span_yields_at_its_supports(method):
    gross = gross_section(to_panels(table(**STOCKY)))
    pressure = 315 * gross.inertia[0] / gross.z_top[0] * 12 / (300 * 2400**2)
    assert row(method, **STOCKY, ends="continuous", sigma_test=0.0, pressure=pressure)["ratio"] == pytest.approx(1)


def test_reduced_stress_of_single_stresses():
    def capacity(name, **options):
        return 100 / row(REDUCED, options, **BARE | {"sigma_test": 0.0, name: 100.0})["ratio"]

    assert capacity("sigma_test") == pytest.approx(355 * winter(np.sqrt(355 / (4 * SIGMA_E))))
    lam = np.sqrt(355 / 3**0.5 / ((5.34 + 4 / 9) * SIGMA_E))
    assert capacity("tau") == pytest.approx(355 / 3**0.5 * 0.83 / lam)
    assert capacity("tau", rigid_end_post=True) == pytest.approx(355 / 3**0.5 * 1.37 / (0.7 + lam))
    k = (1 + 1 / 9) ** 2
    lam, xi = np.sqrt(355 / (k * SIGMA_E)), k - 1
    phi = (1 + 0.21 * (lam - 0.2) + lam**2) / 2
    chi = 1 / (phi + np.sqrt(phi**2 - lam**2))
    assert capacity("sigma_y") == pytest.approx(355 * (chi + (winter(lam) - chi) * xi * (2 - xi)))
    lam = np.sqrt(355 / (23.88 * SIGMA_E))
    assert capacity("sigma_b") == pytest.approx(355 * (lam - 0.11) / lam**2 if lam > 0.874 else 355)


@pytest.mark.parametrize("amended", [True, False])
def test_reduced_stress_of_a_square_plate_under_all_three(amended):
    rx, ry, rt = 90 / (4 * SIGMA_E), 50 / (4 * SIGMA_E), 40 / (9.34 * SIGMA_E)
    q = (rx + ry) / 2
    lam = np.sqrt(355 / np.sqrt(90**2 + 50**2 - 90 * 50 + 3 * 40**2) * (q + np.hypot(q, rt)))
    x, y, V = 90 / (355 * winter(lam)), 50 / (355 * winter(lam)), winter(lam) ** 2 if amended else 1
    found = row(REDUCED, {"amended": amended}, **BARE, L=800.0, sigma_test=90.0, sigma_y=50.0, tau=40.0)
    assert found["ratio"] ** 2 == pytest.approx(x**2 + y**2 - V * x * y + 3 * (40 * lam / (0.83 * 355)) ** 2)


def test_a_stocky_plate_yields_by_von_mises_and_hardens_in_shear():
    stocky = BARE | {"t": 100.0, "L": 800.0}
    assert row(REDUCED, **stocky, sigma_test=100.0, sigma_y=-100.0)["ratio"] == pytest.approx(100 * 3**0.5 / 355)
    sheared = row(REDUCED, **stocky, sigma_test=0.0, tau=355 / 3**0.5)
    assert (sheared["ratio"], sheared["status"]) == (pytest.approx(1 / 1.2), "outside_validity")


def test_reduced_stress_stops_at_the_weakest_part():
    assert strength(REDUCED, **STOCKY, L=500.0, fy_web=235.0) == pytest.approx(235)
    light = row(REDUCED, **STOCKY | {"hw": 40.0}, L=6000.0, sigma_test=0.0, sigma_y=20.0)
    assert (light["mode"], light["own_rule"]) == ("overall-buckling", "panel's buckling stress across and in shear")


def test_the_two_methods_agree_on_a_section_that_is_wholly_effective():
    columns = STOCKY | {"L": [1000.0, 3000.0, 9000.0]}
    assert strength(REDUCED, **columns) == pytest.approx(strength(EFFECTIVE, **columns))


@pytest.mark.parametrize("method", METHODS)
def test_supported_edges_only_add_strength(method):
    n = np.random.default_rng(0).integers(1, 8, 200)
    frame = random_table(200, n_stiffeners=n)
    frame = frame.assign(B=(n + 1) * frame["b"], L=3 * frame["L"])
    free, held = (run_method(method, frame.assign(long_edges=edges)) for edges in ("free", "supported"))
    as_struts = free["sigma_pred_MPa"] * n * to_panels(frame).area / 1e3
    assert (held["P_pred_kN"] > as_struts).all()


@pytest.mark.parametrize("method", METHODS)
def test_a_weak_web_yields_before_its_strong_flange(method):
    """First yield is at the top of the web, one flange thickness below the top of the section."""
    columns = STOCKY | {"stiffener": "tee", "bf": 20.0, "tf": 6.0, "fy": 460.0, "fy_web": 235.0, "L_tripping": 300.0}
    gross = gross_section(to_panels(table(**columns)))
    M = 235 * gross.inertia[0] / (gross.z_top[0] - 6) / 1e6
    sagging, hogging = run_method(method, table(**columns, sigma_test=0.0, M=[M, -M]))["ratio"]
    assert sagging == pytest.approx(1)
    # By reduced stresses a compressed web takes the stress at the top of the flange.
    assert hogging == pytest.approx(1 if method == EFFECTIVE else gross.z_top[0] / (gross.z_top[0] - 6))


def test_plating_that_buckles_as_a_column_is_flagged():
    """Its width is that of k = 4, though the same plate alone has half of that or less."""
    found = run_method(EFFECTIVE, table(**STOCKY | {"b": [800.0, 2400.0], "t": 12.0}, L=800.0))
    assert list(found["status"]) == ["ok", "outside_validity"]
    assert "buckles as a column" in found["reason"][1]


def test_a_column_that_gains_from_shear_or_tension_is_flagged():
    found = run_method(REDUCED, table(**STOCKY, L=6000.0, sigma_y=[0.0, -50.0, 0.0, -0.01], tau=[0.0, 0.0, 30.0, 0.0]))
    assert list(found["sigma_pred_MPa"] > 1.05 * found["sigma_pred_MPa"][0]) == [False, True, True, False]
    assert list(found["status"]) == ["ok", "outside_validity", "outside_validity", "ok"]
    assert found["own_rule"][1] == "transverse tension"


def test_plating_that_yields_under_shear_and_bending_is_flagged():
    """Shear alone stays below yield, at 0.95 of it."""
    columns = STOCKY | {"stiffener": "tee", "bf": 200.0, "tf": 25.0, "L": 1000.0}
    gross = gross_section(to_panels(table(**columns)))
    tau, sigma = 0.95 * 315 / 3**0.5, 315 * np.sqrt(1 - (0.95 / 1.2) ** 2)
    found = row(REDUCED, **columns, sigma_test=0.0, tau=tau, M=sigma * gross.inertia[0] / gross.z_outer[0] / 1e6)
    assert found["ratio"] > 0.99
    assert "beyond yield" in found["reason"]


@pytest.mark.parametrize("method", [REDUCED, "iacs-s35", "bv-ni615", "abs-offshore"])
def test_yield_at_the_stretched_edge_of_a_plate_is_flagged(method):
    """Von Mises's stress there is √(315² + 315 × 100 + 100²) = 375 MPa."""
    found = run_method(method, table(stiffener="none", t=25.0, sigma_test=0.0, sigma_b=315.0, sigma_y=[0.0, 100.0]))
    assert 375 / found["ratio"][1] > 315
    assert list(found["status"]) == ["ok", "outside_validity"]
    assert "less compressed edge" in found["reason"][1]
