"""Plates with clamped and free edges, against the classical coefficients and the sine series."""

import numpy as np
import pytest

from panelbench.mechanics.buckling.exact import exact_buckling
from panelbench.mechanics.buckling.loading import Cases, Plate, Stresses
from panelbench.mechanics.buckling.polynomials import Ritz


def case(edges, aspect, growing, held=None, nu=0.3):
    """`edges` has a letter for each of x = 0, x = a, y = 0 and y = b. Stresses are in σE of b."""
    plate = Plate(aspect, 1.0, 1.0, 12 * (1 - nu**2) / np.pi**2, nu)
    codes = np.array([["SCF".index(letter)] for letter in edges])
    return Cases.of(plate, Stresses(**growing), Stresses(**held or {}), codes)


def coefficient(*arguments, **keywords):
    found = exact_buckling(case(*arguments, **keywords))
    assert found.converged[0]
    return found.load_factor[0]


@pytest.mark.parametrize(
    ("edges", "aspect", "load", "nu", "k"),
    [
        ("SSCC", 0.66, "sx", 0.3, 6.97),
        ("SSCC", 1.0, "sx", 0.3, 7.69),
        ("SSSC", 0.79, "sx", 0.3, 5.41),
        ("CCSS", 1.0, "sx", 0.3, 6.74),
        ("CCCC", 1.0, "sx", 0.3, 10.07),
        ("SSCF", 1.64, "sx", 0.3, 1.28),
        ("SSSF", 1.0, "sx", 0.25, 1.434),
        ("SSSF", 60.0, "sx", 0.3, 6 * 0.7 / np.pi**2),
        ("SSCC", 0.47, "sbx", 0.3, 39.6),
        ("CCCC", 1.0, "tau", 0.3, 14.64),
        ("SSCC", 30.0, "tau", 0.3, 8.98),
    ],
)
def test_classical_coefficients(edges, aspect, load, nu, k):
    """Timoshenko's and Bleich's values, to their three digits. Amdahl's Figure 3.8 rounds some to 7, 40 and 9."""
    assert coefficient(edges, aspect, {load: 1}, nu=nu) == pytest.approx(k, rel=2e-3)


@pytest.mark.parametrize(
    ("edges", "load", "formula", "within"),
    [
        ("SSSF", "sx", lambda r: 0.43 + r**2, 0.02),
        ("SSSF", "sbx", lambda r: 0.57 + 1.33 * r**2, 0.03),
        ("CCCC", "tau", lambda r: 9 + 5.6 * r**2, 0.02),
        ("SSCC", "tau", lambda r: 9 + 5.6 * r**2 - 2 * r**3, 0.02),
        ("CCSS", "tau", lambda r: 5.3 + 2.3 * r - 3.4 * r**2 + 8.4 * r**3, 0.05),
    ],
)
@pytest.mark.parametrize("aspect", [1.0, 2.0, 4.0])
def test_the_fits_of_amdahls_figure_3_8(edges, load, formula, within, aspect):
    """They are fits, good to a few per cent. The outstand's triangular stress peaks at its free edge."""
    stresses = {"sx": 0.5, "sbx": -0.5} if load == "sbx" else {load: 1}
    assert coefficient(edges, aspect, stresses) == pytest.approx(formula(1 / aspect), rel=within)


@pytest.mark.parametrize(("ends", "k"), [("SS", 1.0), ("CC", 4.0), ("CF", 0.25), ("CS", 2.0457)])
def test_free_sides_without_poissons_effect_give_eulers_column(ends, k):
    assert coefficient(f"{ends}FF", 3.0, {"sx": 1}, nu=0.0) == pytest.approx(k / 9, rel=1e-4)


def test_polynomials_agree_with_sines_under_all_five_stresses():
    rng = np.random.default_rng(0)
    for _ in range(6):
        growing, held = (dict(zip(Stresses._fields, rng.uniform(-1, 1, 5) * s, strict=True)) for s in (1, 0.3))
        plate = case("SSSS", rng.uniform(0.4, 2.5), growing | {"sx": 1.0}, held)
        found = Ritz(plate, (26, 18)).lowest_factor(np.inf, 1)
        assert found == pytest.approx(exact_buckling(plate).load_factor[0], rel=5e-4)


def test_turning_and_mirroring_change_nothing():
    k = coefficient("CSSF", 2.0, {"sx": 1, "sbx": 0.5, "sby": 0.2, "tau": 0.4})
    assert coefficient("SFCS", 0.5, {"sy": 4, "sby": 2, "sbx": 0.8, "tau": 1.6}) == pytest.approx(k)
    assert coefficient("CSFS", 2.0, {"sx": 1, "sbx": -0.5, "sby": 0.2, "tau": -0.4}) == pytest.approx(k, rel=1e-5)


def test_held_stresses_and_tension():
    assert coefficient("SSCC", 1.0, {"sx": 1}, {"sx": 5}) == pytest.approx(2.69, abs=0.005)
    assert coefficient("SSSF", 1.0, {"sx": -1}, {"sx": 2}) == 0
    assert coefficient("SSCC", 1.0, {"sx": -1}) == np.inf
    assert not exact_buckling(case("SSCC", 5000.0, {"sx": 1})).converged[0]
