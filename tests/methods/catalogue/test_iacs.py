"""The stiffener check of UR S35, the IACS curves and Paik-Thayamballi, against closed forms and limit cases."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from codes import strength
from panelbench.conversion import to_panels
from panelbench.mechanics.section import gross_section
from panelbench.methods.catalogue.iacs import factors, overall, s35, stiffener
from panelbench.methods.catalogue.iacs.curves import load_end_shortening
from panelbench.methods.catalogue.iacs.torsion import tripping
from panelbench.methods.catalogue.paik_thayamballi import strength_ratio
from specimens import random_table, run_method, table

E, FY = 206_000.0, 315.0
STOCKY = {"b": 200.0, "t": 25.0, "hw": 150.0, "tw": 20.0, "bf": 120.0, "tf": 25.0, "L_tripping": 100.0}
ALONE = {"checks": "stiffener"}
METHODS = ["iacs-s35", "iacs-csr-curves", "paik-thayamballi"]


def euler_stress(**columns):
    p = to_panels(table(**columns))
    return np.pi**2 * E * gross_section(p).inertia / (p.area * p.L**2)


def s35_tee(sigma, pressure, ends):
    """The larger left side for the default tee, in scalars, with loops where the method has closed forms."""
    s, t, l, hw, tw, bf, tf = 700, 12, 2400, 200, 9, 90, 12
    continuous, As, ef, D = ends == "continuous", hw * tw + bf * tf, hw + tf / 2, E * t**3 / 10.92
    lam = math.sqrt(FY / (4 * (1 + 0.3 * (tw / t) ** 3 * continuous) * math.pi**2 * D / (t * s**2)))
    Cx = 1.13 * (1 / lam - 0.22 / lam**2)
    width = s * min(Cx, 1.12 / (1 + 1.75 * (s / (l / math.sqrt(3) if continuous else l)) ** 1.6))
    parts = [(width, t, 0), (tw, hw, (t + hw) / 2), (bf, tf, t / 2 + ef)]
    z = sum(w * h * y for w, h, y in parts) / sum(w * h for w, h, _ in parts)
    I = sum(w * h**3 / 12 + w * h * (y - z) ** 2 for w, h, y in parts)
    N, W = sigma * (s * t + As), 6 * s
    g = math.pi**2 * (E * I / s * W**4 + 2 * D * l**2 * W**2 + D * l**4) / (l**2 * W**4 * N / s)
    M0 = math.pi**2 * E * I / l**2 * (1 - (FY / (sigma * g)) ** 2 / 12) * l / 1000 / (g - 1)
    M = pressure * s * l**2 / 24 if continuous else pressure * s * l**2 / 8 + 1.2 * z * N
    Ip, Iw, fixity = hw**3 * tw / 3 + bf * tf * ef**2, bf**3 * tf * ef**2 / 12, 1 / (3 * s / t**3 + 2 * hw / tw**3)
    IT = hw * tw**3 / 3 * (1 - 0.63 * tw / hw) + bf * tf**3 / 3 * (1 - 0.63 * tf / bf)
    waves = {m: (m * math.pi / l) ** 2 for m in range(1, 20)}
    sigma_ET, m = min((E / Ip * (k2 * Iw + IT / 2.6 + fixity / k2), m) for m, k2 in waves.items())
    axial = N / (Cx * s * t + As)
    warping = E * bf / 2 * ef * 1e-4 * l / (m * hw) * waves[m] * (1 / (1 - axial / sigma_ET) - 1)
    return (axial + max((M0 + M) * (z + t / 2) / I, (M0 - M) * (t / 2 + hw + tf - z) / I + warping)) / FY


@pytest.mark.parametrize("ends", ["continuous", "sniped"])
@pytest.mark.parametrize("pressure", [0.0, 0.08, -0.12])
def test_s35_against_a_scalar_calculation(ends, pressure):
    tested = run_method("iacs-s35", table(ends=ends, pressure=pressure, sigma_test=150.0), gamma_m=1.1, **ALONE)
    assert tested["interaction_value"][0] == pytest.approx(1.1 * s35_tee(150, pressure, ends))
    expected = brentq(lambda sigma: s35_tee(sigma, pressure, ends) - 1, 1, 280)
    assert strength("iacs-s35", options=ALONE, ends=ends, pressure=pressure) == pytest.approx(expected)


def test_s35_pinned_with_the_load_in_the_plate_is_sniped():
    e = gross_section(to_panels(table())).z_plate[0]
    assert strength("iacs-s35", e=e) == pytest.approx(strength("iacs-s35", ends="sniped"))


@pytest.mark.parametrize(
    ("columns", "status", "mode", "words"),
    [
        ({"pressure": 0.05}, "ok", "plate-induced", ""),
        ({"pressure": -0.05}, "ok", "stiffener-induced", ""),
        ({"ends": "continuous", "t": 20.0, "hw": 380.0, "tw": 6.0, "bf": 80.0}, "ok", "tripping", ""),
        ({"M": 200.0, "ends": "continuous"}, "outside_validity", "plate-induced", "yields in tension"),
        ({"M": 200.0}, "not_applicable", "", "no axial strength"),
        ({"stiffener": "flat", "hw": 600.0}, "not_applicable", "", "no effective thickness"),
    ],
)
def test_s35_statuses_and_modes(columns, status, mode, words):
    row = run_method("iacs-s35", table(**columns)).iloc[0]
    assert (row["status"], row["mode"]) == (status, mode)
    assert words in row["reason"]


def test_s35_flags_a_strength_above_the_euler_load():
    light = {"t": 20.0, "L": 7000.0, "hw": 80.0, "tw": 6.0, "bf": 40.0, "tf": 6.0}
    row = run_method("iacs-s35", table(**light, ends="continuous")).iloc[0]
    assert row["sigma_pred_MPa"] > 2 * euler_stress(**light)[0]
    assert row["status"] == "outside_validity"
    assert "elastic buckling" in row["reason"]
    assert 0.9 < strength("iacs-s35", **light) / euler_stress(**light) < 1  # Pinned ends are held below it.


def test_s35_flags_a_strength_above_the_squash_load():
    frame = table(**STOCKY, L=1000.0, ends="continuous", M=120.0, fy_plate=690.0, fy_web=235.0, fy_flange=235.0)
    row = run_method("iacs-s35", frame).iloc[0]
    assert row["sigma_pred_MPa"] > to_panels(frame).fy_mean[0]
    assert row["status"] == "outside_validity"
    assert "squash load" in row["reason"]


@pytest.mark.parametrize(
    ("curve", "joint"), [(factors.c_x, 0.83075), (s35.c_sl, 1.56), (lambda le: stiffener.chi_s(1.0, le), 1.0)]
)
def test_s35_branches_meet(curve, joint):
    below, above = curve(joint + np.array([-1e-9, 1e-9]))
    assert below == pytest.approx(above, rel=1e-3)


def test_overall_buckling_of_an_isotropic_plate():
    """The classical coefficients: 4 for a square plate, 2 under equal biaxial stress, 5.34 for a long one in shear."""
    one = np.ones(1)
    D = overall.rigidities(one, one, one / 10.92, one * 10.92, one * 0.3)
    assert 1 / overall.biaxial(D, one, one, one, 0 * one) == pytest.approx(4 * np.pi**2)
    assert 1 / overall.biaxial(D, one, one, one, one) == pytest.approx(2 * np.pi**2)
    assert 1 / overall.biaxial(D, one, 5 * one, 0 * one, one) == pytest.approx(4 * np.pi**2)
    assert 1 / overall.shear(D, one, one) == pytest.approx(5.34 * np.pi**2, rel=1e-3)
    share = overall.combined(0.3 * one, 0.5 * one)
    assert 0.3 / share + (0.5 / share) ** 2 == pytest.approx(1)


def test_the_worst_number_of_waves_across_is_found():
    rng = np.random.default_rng(0)
    D = overall.Rigidities(rng.uniform(2, 3000, 400), np.ones(400), np.ones(400))
    l, Nx, Ny = rng.uniform(0.1, 1.5, 400), rng.uniform(0, 1, 400) ** 4, rng.uniform(0, 1, 400) ** 4
    v = (np.arange(1, 200)[:, None] * l) ** 2
    scanned = l**2 * (Nx + v * Ny) / (np.pi**2 * (D.D11 + 2 * v + v**2))
    assert overall.biaxial(D, l, np.ones(400), Nx, Ny) == pytest.approx(scanned.max(axis=0))


def test_a_flat_bar_on_a_limp_plate_trips_as_a_hinged_outstand():
    """G (tw/hw)², less the 0.63 tw/hw of its rounded edges."""
    p = to_panels(table(stiffener="flat", t=0.01, hw=200.0, tw=2.0, L=20_000.0))
    assert tripping(p).sigma_ET == pytest.approx(E / 2.6 * 1e-4 * (1 - 0.0063), rel=2e-3)


def test_an_angle_warps_as_thin_walled_theory_has_it():
    """About the toe, Iω = ef² Iz, with Iz = Af bf² (1/3 − Af/4As) about the angle's own centroid."""
    p = to_panels(table(stiffener="angle", tw=0.1, tf=0.2))
    (Iw,) = (step.value for step in tripping(p).steps if step.symbol == "Iω")
    assert Iw == pytest.approx(200.1**2 * 18 * 90**2 * (1 / 3 - 18 / (4 * 38)), rel=2e-3)


@pytest.mark.parametrize(("method", "rel"), [("iacs-s35", 0.02), ("iacs-csr-curves", 2e-3), ("paik-thayamballi", 0.01)])
def test_a_stocky_panel_nears_its_squash_load(method, rel):
    """The bow of S35 and the fitted curve keep a little back."""
    assert FY * (1 - rel) < strength(method, **STOCKY, L=400.0, ends="continuous") <= FY


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_slender_panel_has_the_euler_load(method):
    assert strength(method, **STOCKY, L=30_000.0) == pytest.approx(euler_stress(**STOCKY, L=30_000.0))


def test_the_peak_is_johnsons_parabola_for_a_fully_effective_section():
    euler = euler_stress(**STOCKY, L=5000.0)
    assert strength("iacs-csr-curves", **STOCKY, L=5000.0) == pytest.approx(FY * (1 - FY / (4 * euler)))


def test_curves_are_elastic_at_first_and_yield_in_tension():
    p = to_panels(table(fy=[315.0, 355.0]))
    curves = load_end_shortening(p, np.array([[-3.0], [-0.5], [0.0], [1e-6]]))
    assert curves["governing"] == pytest.approx(np.outer([-1, -0.5, 0, 1e-6], p.fy_mean), rel=1e-5)


def test_the_web_curves_at_yield():
    def width(beta):
        return 2.25 / beta - 1.25 / beta**2

    plating, root = 8400 * width(700 / 12 * (FY / E) ** 0.5), (FY / E) ** 0.5
    tee = FY * (plating + 800 * width(50 * root) + 1080) / (8400 + 1880)
    flat = FY * (plating + 2000 * (1 - FY / (4 * 400))) / (8400 + 2000)
    p = to_panels(table(stiffener=["tee", "flat"], tw=[4.0, 10.0]))
    assert load_end_shortening(p, 1.0)["web"] == pytest.approx([tee, flat])


def test_the_method_is_the_peak_of_the_curves():
    rng = np.random.default_rng(0)
    frame = random_table(200, fy_plate=rng.choice([235.0, 460.0], 200), L_tripping=rng.choice([np.nan, 200.0], 200))
    frame = frame.assign(L=frame["L"] * rng.uniform(0.5, 4, 200), tw=frame["tw"] * rng.uniform(0.3, 1, 200))
    scanned = load_end_shortening(to_panels(frame), np.linspace(0, 3, 1501)[:, None])["governing"].max(axis=0)
    found = run_method("iacs-csr-curves", frame)
    assert (found["sigma_pred_MPa"] >= scanned * (1 - 1e-6)).all()
    assert found["sigma_pred_MPa"].to_numpy() == pytest.approx(scanned, rel=2e-3)
    assert set(found["mode"]) == {"overall-buckling", "tripping", "web-buckling"}


def test_paik_thayamballi_formula():
    lam, beta = np.array([0.0, 1.0, 0.5, 2.0, 6.0]), np.array([0.0, 1.0, 2.0, 1.0, 1.0])
    assert strength_ratio(lam, beta) == pytest.approx([1, 2.222**-0.5, 2.0928125**-0.5, 1 / 4, 1 / 36])


@pytest.mark.parametrize("method", METHODS)
def test_scale_and_order_change_nothing_and_thicker_carries_more(method):
    frame = random_table(200, ends="continuous")
    frame = frame[(frame["stiffener"] != "flat") | (frame["hw"] < 0.4 * frame["b"])]
    found = run_method(method, frame)
    model = frame.assign(**{name: frame[name] / 4 for name in ("b", "t", "L", "hw", "tw", "bf", "tf")})[::-1]
    assert run_method(method, model)["sigma_pred_MPa"][::-1].to_numpy() == pytest.approx(found["sigma_pred_MPa"])
    assert (run_method(method, frame.assign(t=1.1 * frame["t"]))["P_pred_kN"] > found["P_pred_kN"]).all()
