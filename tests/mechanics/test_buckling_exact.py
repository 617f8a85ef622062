import numpy as np
import pytest
from numpy.polynomial import legendre
from scipy.linalg import eigh

from panelbench.mechanics.buckling.exact import exact_buckling
from panelbench.mechanics.buckling.loading import Cases, Plate, Stresses

CONVERGED = 5e-4


def case(aspect, held=None, **growing):
    """One plate, with stresses in σE."""
    column = (np.array(Stresses(**given), float)[:, None] for given in (growing, held or {}))
    return Cases(np.array([float(aspect)]), *column)


def factor(*arguments, **stresses):
    exact = exact_buckling(case(*arguments, **stresses))
    assert exact.converged.all()
    return exact.load_factor[0]


def polynomial_ritz(aspect, growing, held, terms=(26, 18)):
    """An independent solution: Legendre polynomials, quadrature, and the whole of Ueda's eq. 1 with ν = 0.3."""

    def integrals(count, length):
        points, weights = legendre.leggauss(count + 4)
        shapes = np.eye(count + 2)[:, :-2] - np.eye(count + 2)[:, 2:]
        values = [legendre.legval(points, legendre.legder(shapes, k, 2 / length)) for k in range(3)]
        return lambda i, j, slope=0: values[i] * weights * (-points) ** slope @ values[j].T

    x, y = integrals(terms[0], np.pi * aspect), integrals(terms[1], np.pi)

    def work(sx, sy, sbx, sby, tau):
        shear = np.kron(x(1, 0), y(0, 1))
        along = np.kron(x(1, 1), sx * y(0, 0) + sbx * y(0, 0, 1))
        return along + np.kron(sy * x(0, 0) + sby * x(0, 0, 1), y(1, 1)) + tau * (shear + shear.T)

    cross = np.kron(x(2, 0), y(0, 2))
    stiffness = np.kron(x(2, 2), y(0, 0)) + np.kron(x(0, 0), y(2, 2))
    stiffness += 0.3 * (cross + cross.T) + 1.4 * np.kron(x(1, 1), y(1, 1))
    return 1 / eigh(work(*growing), stiffness - work(*held), eigvals_only=True)[-1]


@pytest.mark.parametrize(
    ("aspect", "stress", "coefficient"),
    # Timoshenko and Gere, Theory of Elastic Stability, chapter 9. They print three digits, from short series.
    [(1, "tau", 9.34), (1, "sbx", 25.6), (2, "sbx", 23.9), (3, "sbx", 24.1), (1, "sby", 25.6), (60, "tau", 5.35)],
)
def test_classical_coefficients(aspect, stress, coefficient):
    assert factor(aspect, **{stress: 1}) == pytest.approx(coefficient, rel=3e-3)


@pytest.mark.parametrize("aspect", [1, 1.41, 1.42, 3.7, 25, 120])
@pytest.mark.parametrize(("sx", "sy"), [(1, 0), (0, 1), (1, 0.3), (1, -1), (1, -30), (-30, 1)])
def test_biaxial_stress_has_a_closed_form(aspect, sx, sy):
    p2, n2 = (np.arange(1, 2000)[:, None] / aspect) ** 2, np.arange(1, 30) ** 2
    expected = 1 / ((sx * p2 + sy * n2) / (p2 + n2) ** 2).max()
    assert factor(aspect, sx=sx, sy=sy) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("seed", range(24))
def test_any_mix_of_signs_agrees_with_another_method(seed):
    rng = np.random.default_rng(seed)
    aspect, scale = rng.uniform(1, 4), np.array([1, 0.4, 6, 1.5, 2])
    growing, held = rng.uniform(-1, 1, 5) * scale, rng.uniform(-0.5, 0.5, 5) * scale * (seed % 2)
    found = factor(aspect, Stresses(*held)._asdict(), **Stresses(*growing)._asdict())
    assert found == pytest.approx(polynomial_ritz(aspect, growing, held), rel=CONVERGED)


@pytest.mark.parametrize("growing", [(-3, 0, 0, 0, 1), (0, -2, 0, 0, -1), (-0.8, -0.8, 0, 0, 1), (-0.5, 0, 1, 0, 0)])
def test_tension_with_shear_or_bending_agrees_with_another_method(growing):
    expected = polynomial_ritz(1.5, growing, [0] * 5, (34, 28))
    assert factor(1.5, **Stresses(*growing)._asdict()) == pytest.approx(expected, rel=CONVERGED)


def test_held_stress_close_to_buckling_leaves_the_rest_of_the_closed_form():
    assert factor(1, {"sy": 3.99}, sx=1) == pytest.approx(0.01)
    assert factor(1, {"sy": 4.01}, sx=1) == 0


@pytest.mark.parametrize(
    "growing", [{}, {"sx": -1}, {"sx": -1, "sbx": 1}, {"sx": -4, "sy": -1, "tau": 2}, {"sx": -1, "sy": -1, "tau": -0.5}]
)
def test_without_compression_in_any_direction_nothing_buckles(growing):
    assert factor(2, **growing) == np.inf


def test_waves_too_short_for_the_longest_series_are_not_called_converged():
    assert not exact_buckling(case(3, sx=-0.999, sbx=1)).converged[0]


def test_turning_scale_and_batch_order_change_nothing():
    rng = np.random.default_rng(5)
    a, (sx, sy, sbx, sby, tau) = rng.uniform(300, 3000, 40), rng.uniform(-20, 60, (5, 40))
    cases = Cases.of(Plate(a, 800.0, 10.0, 2e5), Stresses(sx, sy, sbx, sby, tau))
    turned = Cases.of(Plate(800.0, a, 10.0, 2e5), Stresses(*(1e-9 * s for s in (sy, sx, -sby, -sbx, tau))))
    expected = exact_buckling(cases).load_factor
    assert 1e-9 * exact_buckling(turned[::-1]).load_factor[::-1] == pytest.approx(expected, rel=1e-8)
