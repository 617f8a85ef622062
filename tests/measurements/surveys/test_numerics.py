import numpy as np
import pytest
from pytest import approx

from panelbench.measurements.surveys.numerics import shape


def grid(along, across):
    return (axis.ravel() for axis in np.meshgrid(np.linspace(0, 1, along), across))


@pytest.mark.parametrize(("aspect", "waves"), [(0.5, 1), (1.41, 1), (1.42, 2), (2.44, 2), (2.46, 3), (4, 4)])
def test_half_waves_change_at_the_classical_aspect_ratios(aspect, waves):
    assert shape.buckling_half_waves(aspect * 500, 500) == waves


def test_carlsen_czujko_within_its_range():
    assert shape.carlsen_czujko(600, 10) == approx(10 * (0.016 * 60 - 0.36))
    assert np.isnan(shape.carlsen_czujko(400, 10))


def test_a_plane_leaves_nothing_and_a_line_is_no_plane():
    x, y = grid(5, np.linspace(0, 1, 4))
    z = 3 + 0.1 * x - 0.2 * y
    assert shape.best_fit_plane(x, y, z).distance(x, y, z) == approx(0, abs=1e-12)
    assert shape.best_fit_plane(x, 2 * x, z) is None


@pytest.mark.parametrize("scattered", [False, True])
def test_double_sine_amplitudes_are_recovered(scattered):
    xi, y = grid(21, np.linspace(0, 500, 7))
    if scattered:
        xi, y = np.random.default_rng(0).uniform(0, 1, (2, 400)) * [[1], [500]]
        y = np.clip(y, 35, 465)
    expected = np.zeros((11, 3))
    expected[0, 0], expected[3, 0], expected[1, 1] = 2.0, -0.7, 0.3
    w = sum(
        a * np.sin((m + 1) * np.pi * xi) * np.sin((n + 1) * np.pi * y / 500) for (m, n), a in np.ndenumerate(expected)
    )
    (bay,) = shape.fit_bays(xi, y, w + 1 + xi - y / 400, np.array([0.0, 500.0]), 500, 4)
    assert bay.amplitudes == approx(expected, abs=1e-9)


def test_one_stiffener_with_half_a_bay_on_each_side():
    """The grid of SSC-433 section 2.3: five lines on the plate, and 22 cross-sections."""
    xi, y = grid(22, np.linspace(-250, 250, 5))
    w = 3 * np.sin(np.pi * xi) + 0.8 * np.sin(4 * np.pi * xi) * np.sin(np.pi * y / 500)
    (bow,) = shape.line_bows(xi, y, w, np.zeros(1), 500)
    assert bow.at(np.array([0.5])) == approx(3)
    bays = shape.fit_bays(xi, y, w, np.zeros(1), 500, 4)
    assert [bay.amplitudes[3, 0] for bay in bays] == approx([-0.8, 0.8])


def test_too_few_sections_give_no_buckling_mode():
    xi, y = grid(5, np.linspace(0, 500, 5))
    assert shape.fit_bays(xi, y, np.sin(np.pi * xi), np.array([0.0, 500.0]), 500, 4) == [None]


def test_web_top_and_toe_are_told_apart():
    xi, height = grid(11, [0.2, 0.8])
    u3, u4 = shape.fit_web(xi, height, 7 + 2 * xi + (1.5 * height - 0.5) * np.sin(np.pi * xi))
    assert (u3.max(), u4.min()) == approx((1.5, -0.5))
