import numpy as np
import pytest

from panelbench.mechanics.buckling.coefficients import (
    appendix_coefficients,
    longitudinal_coefficient,
    transverse_coefficient,
)
from panelbench.mechanics.buckling.formulas import FORMULAS, formula_buckling
from panelbench.mechanics.buckling.loading import SX, SY, TAU, Cases
from panelbench.mechanics.buckling.samples import exact_coefficients
from panelbench.mechanics.buckling.ueda import EQUATIONS, pair_exponents

THREE = np.array([3.0])
# α1 to α12 at a/b = 3, worked out from eq. 14 to 21.
ALPHA = dict(enumerate([1.45, 1.775, 1.225, 10.85, 1.184, 1.2, 1, 11 / 6.5, 1.23, 2.5, 2.882, 2.8], start=1))
PAIR_EXPONENTS = {
    14: (ALPHA[1], ALPHA[2]), 15: (1, 2), 16: (ALPHA[3], ALPHA[4]), 17: (ALPHA[5], ALPHA[6]), 18: (1, ALPHA[8]),
    19: (ALPHA[9], ALPHA[10]), 20: (1, ALPHA[11]), 21: (1, ALPHA[12]), 22: (2, 2), 23: (2, 2),
}  # fmt: skip


def solve(formula, shares, held=(0, 0, 0, 0, 0), aspect=THREE):
    """The estimate for stresses given as shares of their critical values."""
    critical = appendix_coefficients(aspect)
    return formula_buckling(formula, Cases(aspect, *(np.reshape(s, (5, 1)) * critical for s in (shares, held))))


def test_appendix_coefficients():
    assert appendix_coefficients(THREE).ravel() == pytest.approx([4, 100 / 81, 23.9, 3.7395, 5.7844], rel=1e-4)
    assert appendix_coefficients(np.sqrt([2.0, 6.0]))[SX] == pytest.approx([4.5, 25 / 6])


def test_the_approximate_coefficients_are_near_the_eigenvalues():
    aspect = np.linspace(1, 5, 17)
    # 23.9 is the least value for bending, 6.4 % below that of a square plate.
    assert appendix_coefficients(aspect) == pytest.approx(exact_coefficients(aspect), rel=0.065)


def test_coefficients_of_amdahl_figure_3_7():
    psi = np.array([1.0, 0.0, -0.5, -1.0])
    assert longitudinal_coefficient(psi) == pytest.approx([4, 8.4 / 1.1, 13.3, 24])
    assert transverse_coefficient(psi, np.full(4, 2.0)) == pytest.approx([1.5625, 2.983, 4.1172, 6.5], rel=1e-4)
    assert transverse_coefficient(psi[3:], np.ones(1)) == pytest.approx(24)


def test_every_exponent_is_continuous_in_the_aspect_ratio():
    for exponents in pair_exponents(np.arange(1, 10, 1e-4)).values():
        for alpha in exponents:
            # The paper's rounded constants leave steps of about 0.01.
            assert np.abs(np.diff(np.atleast_1d(alpha))).max(initial=0) < 0.012


@pytest.mark.parametrize(("pair", "equation"), EQUATIONS.items())
def test_equation_35_reduces_to_each_pair(pair, equation):
    shares = np.zeros(5)
    shares[list(pair)] = 0.5, 0.7
    first, second = solve("ueda", shares).load_factor[0] * shares[list(pair)]
    assert first ** PAIR_EXPONENTS[equation][0] + second ** PAIR_EXPONENTS[equation][1] == pytest.approx(1)


def test_five_components_meet_equation_35_as_printed():
    shares, a = np.array([0.3, 0.4, 0.5, 0.2, 0.6]), ALPHA
    x, y, bx, by, tau = solve("ueda", shares).load_factor[0] * shares
    c14 = (1 - tau**2) ** 0.5
    c15 = (1 - (by / c14) ** a[10]) ** (1 / a[9])
    c8, c9, c10 = 1 - tau ** a[11], (1 - (by / c14) ** a[6]) ** (1 / a[5]), 1 - (bx / c14 / c15) ** 2
    c11, c12, c13 = 1 - tau ** a[12], 1 - (by / c14) ** a[8], (1 - (bx / c14 / c15) ** a[4]) ** (1 / a[3])
    assert (x / (c8 * c9 * c10)) ** a[1] + (y / (c11 * c12 * c13)) ** a[2] == pytest.approx(1)


def test_lloyds_equation_37():
    shares = np.array([0.3, 0.4, -0.5, 0.2, -0.6])
    ratios = solve("lloyds", shares).load_factor[0] * shares
    assert (ratios[:2] ** 1.8).sum() + (ratios[2:] ** 2).sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("shares", "usage"),
    [
        ((0.6, 0, 0, 0, 0.4), 0.3 + 0.5),
        ((0, 0.6, 0, 0, 0.4), 0.3 + 0.5),
        ((0.3, 0.4, 0, 0, 0), (0.25 + 0.24 / 9) ** 0.5),
        ((0, 0, 0.3 * 24 / 23.9, 0, 0.4), 0.5),
    ],
)
def test_dnv_equations_38_and_39(shares, usage):
    assert solve("dnv-1984", shares).load_factor[0] == pytest.approx(1 / usage)


def test_held_stresses():
    assert solve("ueda", (1, 0, 0, 0, 0), held=(0, 0, 0.5, 0, 0)).load_factor[0] == pytest.approx(0.75)
    assert solve("ueda", (0, 0, 0, 0, -1), held=(0, 0, 0.6, 0, 0.5)).load_factor[0] == pytest.approx(1.3)
    assert solve("ueda", (1, 0, 0, 0, 0), held=(-2, 0, 0, 0, 0)).load_factor[0] == pytest.approx(3)
    assert solve("ueda", (1, 0, 0, 0, 0), held=(0, 0, 0.8, 0, 0.8)).load_factor[0] == 0


@pytest.mark.parametrize("formula", FORMULAS)
def test_tension_is_flagged_and_gives_no_credit(formula):
    estimate = solve(formula, (1, -1, 0, 0, 0))
    assert estimate.load_factor[0] == pytest.approx(1)
    assert [reason for reason, rows in estimate.flags.items() if rows[0]] == ["Tension is taken as zero."]
    assert solve(formula, (-1, 0, 0, 0, 0)).load_factor[0] == np.inf


@pytest.mark.parametrize("formula", FORMULAS)
def test_load_factors_scale_and_more_shear_is_never_stronger(formula):
    rng = np.random.default_rng(3)
    aspect = np.exp(rng.uniform(0, 5, 5000))
    stresses = rng.uniform(-1, 1, (5, 5000)) * (rng.random((5, 5000)) < 0.6) * appendix_coefficients(aspect)
    stresses[SY] += 1e-3
    base = formula_buckling(formula, Cases.proportional(aspect, stresses)).load_factor
    assert not np.isnan(base).any()
    doubled = formula_buckling(formula, Cases.proportional(aspect, 2 * stresses)).load_factor
    np.testing.assert_allclose(2 * doubled, base, rtol=1e-7)
    stresses[TAU] *= 1.5
    assert (formula_buckling(formula, Cases.proportional(aspect, stresses)).load_factor <= base * (1 + 1e-7)).all()
