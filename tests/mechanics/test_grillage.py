import numpy as np
import pytest

from panelbench.mechanics.grillage import bleich_fitted_rigidity, bleich_rigidity


def exact(aspect, area_ratio, stiffeners):
    bays = stiffeners + 1.0
    return bleich_rigidity(*np.atleast_1d(aspect * bays, area_ratio, bays))[0]


def by_series(aspect, area_ratio, stiffeners):
    """The same limit from a double sine series with line stiffeners, which couple every 2(n + 1)th lateral wave."""
    bays = stiffeners + 1
    across = (1 + 2 * bays * np.arange(-4000, 4001)) / bays
    half_waves = aspect * bays / np.arange(1, 40)
    return max(4 * x**2 * area_ratio - 1 / np.sum(1 / ((1 + (across * x) ** 2) ** 2 - 4 * x**2)) for x in half_waves)


@pytest.mark.parametrize("stiffeners", [1, 2, 5])
@pytest.mark.parametrize("aspect", [0.21, 1.03, 2.3, 4.1, 14.2])
@pytest.mark.parametrize("area_ratio", [0.05, 1.5])
def test_bleich_agrees_with_a_sine_series(aspect, area_ratio, stiffeners):
    expected = max(by_series(aspect, area_ratio, stiffeners), 0)
    assert exact(aspect, area_ratio, stiffeners) == pytest.approx(expected, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("alpha", [0.5, 1.0, 2.0, 3.0])
def test_one_stiffener_is_the_worksheets_formula_with_tan(alpha):
    k1, k2 = np.pi / alpha * np.sqrt(4 * alpha + 1), np.pi / alpha * np.sqrt(4 * alpha - 1)
    on_whole_width = 16 / np.pi**2 * alpha**3 / (np.tanh(k1 / 2) / k1 - np.tan(k2 / 2) / k2) + 16 * alpha**2 * 0.1
    assert exact(alpha, 0.2, 1) == pytest.approx(2 * on_whole_width)


@pytest.mark.parametrize(("stiffeners", "aspect"), [(1, 1.0), (1, 2.0), (1, 15.0), (2, 2.0), (2, 3.0)])
def test_the_fits_follow_the_exact_solution(stiffeners, aspect):
    fitted = bleich_fitted_rigidity(*np.atleast_1d(aspect, 0.2, stiffeners))[0]
    # They are curve fits, taken here where one wave shape clearly governs.
    assert fitted == pytest.approx(exact(aspect, 0.2, stiffeners), rel=0.02)


def test_a_wide_panel_needs_the_euler_column():
    # π² D (1 + γ)/a² = 4π² D (1 + δ)/b². The plate's sag between the stiffeners adds a little.
    assert bleich_rigidity(*np.atleast_1d(10.0, 0.3, np.inf))[0] == pytest.approx(4 * 1.3 * 100 - 1, rel=0.01)
