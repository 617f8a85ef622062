import numpy as np
import pytest

from specimens import run_method, table

FY, E = 315.0, 206000.0
SHEAR_YIELD = FY / np.sqrt(3)


def plate(beta, aspect=3.0, **columns):
    return table(stiffener="none", b=700.0, t=700 * np.sqrt(FY / E) / np.asarray(beta), L=700 * aspect, **columns)


def share(method, frame, **options):
    return run_method(method, frame, **options)["sigma_pred_MPa"].iloc[0] / FY


def elastic(beta, k=4.0):
    return k * np.pi**2 / (10.92 * beta**2)


def transverse(beta, aspect):
    return FY * (0.9 / beta**2 + 1.9 / (aspect * beta) * (1 - 0.9 / beta))


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("plate-von-karman", np.sqrt(elastic(3))),
        ("plate-winter", np.sqrt(elastic(3)) - 0.22 * elastic(3)),
        ("plate-faulkner", 5 / 9),
        ("plate-dnv", 0.6 - 0.8 / 9),
        ("plate-dnv-ultimate", np.sqrt(elastic(3) / 2)),
        ("plate-post-buckling", (30 * elastic(3) + np.sqrt(76 - 12 * elastic(3) ** 2)) / 38),
        ("plate-biaxial-faulkner", 5 / 9),
        ("plate-biaxial-valsgard", 5 / 9),
        ("plate-biaxial-harding-dowling", 5 / 9),
        ("plate-biaxial-dnv", 0.6 - 0.8 / 9),
    ],
)
def test_closed_forms_and_yield(method, expected):
    assert share(method, plate(3.0)) == pytest.approx(expected)
    assert share(method, plate(0.1)) == pytest.approx(1, rel=1e-5)
    assert run_method(method, plate(3.0, aspect=0.5))["status"][0] == "outside_validity"
    assert run_method(method, plate(3.0, aspect=np.nan))["reason"][0] == "with no L, the plate is taken as long"
    assert run_method(method, table())["status"][0] == "not_applicable"


def test_residual_stress_reduction():
    method, slenderness = "plate-faulkner-residual", 1.5 * np.sqrt(E / FY)
    assert share(method, plate(3.0, sigma_r=0.0)) == pytest.approx(5 / 9)
    assert share(method, plate(3.0, sigma_r=0.2 * FY)) == pytest.approx(0.8 * 5 / 9)
    assert share(method, plate(1.5, eta=4.0)) == pytest.approx(8 / 9 * (1 - 8 / (slenderness - 8) * 2 / 3))
    assert share(method, plate(1.5, sigma_r=0.3 * FY), tangent_modulus="linear") == pytest.approx(0.8)
    assert "assumed, with η = 4.5" in run_method(method, plate(3.0), eta=4.5)["reason"][0]


def test_transverse_strength_either_way_round():
    along = plate(3.0, aspect=4.0, sigma_y=50.0, sigma_test=0.0)
    turned = along.assign(b=along["L"], L=along["b"], sigma_y=0.0, sigma_test=50.0)
    for frame in (along, turned):
        assert run_method("plate-transverse", frame)["ratio"][0] == pytest.approx(50 / transverse(3, 4))
    assert run_method("plate-transverse", plate(3.0))["status"][0] == "not_applicable"
    assert run_method("plate-transverse", plate(3.0, sigma_y=20.0))["status"][0] == "not_applicable"


def test_transverse_strength_tends_to_a_strip_and_to_yield():
    rows = run_method("plate-transverse", plate([3.0, 0.5], aspect=1e6, sigma_y=FY, sigma_test=0.0))
    # The formula rounds π²/10.92 to 0.9.
    assert list(1 / rows["ratio"]) == pytest.approx([elastic(3, k=1), 1], rel=0.005)


def test_marguerres_one_term_solution():
    mean = share("plate-post-buckling", plate(3.0), membrane="marguerre")
    edge, across = 2 * mean - elastic(3), mean - elastic(3)
    assert edge**2 + edge * across + across**2 == pytest.approx(1)


@pytest.mark.parametrize("beta", [0.8, 2.5, 4.0])
def test_the_imperfect_model_tends_to_the_perfect_one(beta):
    flat = share("plate-post-buckling-imperfect", plate(beta, w0_mode=0.0))
    assert flat == pytest.approx(share("plate-post-buckling", plate(beta)), rel=1e-5)


def test_the_imperfect_model_meets_eq_3_65_and_3_69():
    frame = plate(2.5, w0_plate=-6.0)
    deflection = np.linspace(3, 30, 200_001)
    bending = elastic(2.5) * (1 - 3 / deflection)
    equilibrium = bending + E / FY * np.pi**2 / 16 * (deflection**2 - 9) / 700**2
    yielding = (30 * bending + np.sqrt(76 - 12 * bending**2)) / 38
    expected = np.interp(0, equilibrium - yielding, yielding)
    assert share("plate-post-buckling-imperfect", frame) == pytest.approx(expected, rel=1e-6)


C2 = 3.2 * np.exp(-0.7) - 2
SQUARE, LONG = 0.25 * C2 + np.sqrt(1 - (1 - C2**2 / 4) / 4), 0.75 / 0.875


@pytest.mark.parametrize(
    ("name", "aspect", "expected"),
    [
        ("faulkner", 3.0, 0.75 * 0.75),
        ("valsgard", 3.0, 0.75 * LONG),
        ("harding-dowling", 3.0, 0.75 * np.sqrt(0.75)),
        ("dnv", 3.0, 0.7 * LONG),
        ("dnv", 1.0, 0.7 * SQUARE),
        ("dnv", 2.0, 0.7 * (SQUARE + LONG) / 2),
    ],
)
def test_interactions_at_half_the_transverse_strength(name, aspect, expected):
    method, strength = f"plate-biaxial-{name}", min(transverse(2, aspect), 0.7 * FY if name == "dnv" else FY)
    assert share(method, plate(2.0, aspect, sigma_y=strength / 2)) == pytest.approx(expected)
    assert run_method(method, plate(2.0, aspect, sigma_y=strength, sigma_test=0.0))["ratio"][0] == pytest.approx(1)
    assert run_method(method, plate(2.0, aspect, sigma_y=1.01 * strength))["status"][0] == "not_applicable"


@pytest.mark.parametrize("method", ["plate-biaxial-dnv", "plate-biaxial-faulkner", "plate-dnv-ultimate"])
def test_a_stocky_plate_yields_by_von_mises(method):
    assert share(method, plate(0.05, tau=-0.6 * SHEAR_YIELD)) == pytest.approx(0.8, rel=1e-5)
    assert share(method, plate(0.05, sigma_y=-FY / 2)) == pytest.approx((np.sqrt(13) - 1) / 4, rel=1e-5)
    assert run_method(method, plate(0.05, tau=SHEAR_YIELD, sigma_test=0.0))["ratio"][0] == pytest.approx(1, rel=1e-5)


def test_harding_dowling_with_shear_and_bending():
    shear = SHEAR_YIELD * np.sqrt(elastic(6, 5.34 + 4 / 9) * np.sqrt(3) / 2)
    bending = FY * np.sqrt(elastic(6, 24) / 2)
    frame = plate(6.0, tau=shear / 2, sigma_b=-bending / 2)
    assert share("plate-biaxial-harding-dowling", frame) == pytest.approx(0.5 * 11 / 36)


@pytest.mark.parametrize("method", ["plate-dnv", "plate-winter", "plate-biaxial-dnv", "plate-dnv-ultimate"])
def test_material_factor(method):
    assert share(method, plate(2.0), gamma_m=1.15) == pytest.approx(share(method, plate(2.0)) / 1.15)
