import numpy as np
import pytest

from panelbench.mechanics.roots import climb, find_root


def test_cube_roots():
    cubes = np.geomspace(1e-9, 900, 50)
    roots = find_root(lambda x: x**3 - cubes, np.zeros(50), np.full(50, 10.0))
    assert roots == pytest.approx(np.cbrt(cubes), rel=1e-9)


def test_a_smooth_root_takes_few_evaluations():
    calls = []

    def function(x):
        calls.append(x)
        return np.cos(x) - x

    assert find_root(function, np.zeros(1), np.ones(1)) == pytest.approx(0.7390851332151607, rel=1e-10)
    assert len(calls) <= 9


@pytest.mark.parametrize(
    ("function", "low", "high", "root"),
    [
        (lambda x: 2 - x, 5, 0, 2),
        (lambda x: x - 1, 1, 3, 1),
        (lambda x: x - 3, 1, 3, 3),
        (np.cbrt, -1, 2, 0),
        (lambda x: np.where(x < 0.3, -1.0, 1.0), 0, 1, 0.3),
        (lambda x: np.where(x < 0.9, x - 0.4, np.inf), 0, 5, 0.4),
        (lambda x: np.where(x < 0.4, -np.inf, np.inf), 0, 5, 0.4),
        (lambda x: x * x + 1, -1, 1, np.nan),
        (lambda x: np.where(abs(x - 0.5) < 0.3, np.nan, x - 0.5), 0, 1, np.nan),
    ],
)
def test_awkward_functions(function, low, high, root):
    assert find_root(function, np.array([low]), np.array([high]))[0] == pytest.approx(root, abs=1e-9, nan_ok=True)


def test_a_root_does_not_depend_on_its_neighbours():
    targets = np.array([0.2, 7.0, np.nan, -1.0, 1e-6])
    together = find_root(lambda x: x**5 - targets, np.zeros(5), np.full(5, 2.0))
    alone = [find_root(lambda x, t=t: x**5 - t, np.zeros(1), np.full(1, 2.0))[0] for t in targets]
    np.testing.assert_array_equal(together, alone)


def test_the_shape_is_kept():
    squares = np.arange(1.0, 7.0).reshape(2, 3)
    assert find_root(lambda x: x * x - squares, np.zeros((2, 3)), np.array(3.0)) == pytest.approx(np.sqrt(squares))
    assert find_root(lambda x: x, np.zeros(0), np.zeros(0)).shape == (0,)


def test_climb_finds_corners_and_ends():
    corners = np.array([0.0, 0.31, 0.77, 1.0])
    start = np.array([0.0, 0.5, 0.5, 1.0])

    def tent(x):
        return -np.abs(x - corners)

    top, height = climb(tent, np.zeros(4), start, np.ones(4), tent(start), 40)
    assert top == pytest.approx(corners, abs=1e-8)
    assert height == pytest.approx(0, abs=1e-8)
