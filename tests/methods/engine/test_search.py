"""Checks with known first crossings. The axial stress grows as the load factor itself, so x is both."""

import numpy as np
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics.panel import LoadPath, Loads
from panelbench.methods.engine.declaration import Result
from panelbench.methods.engine.search import failure_factor, solve
from specimens import table


def loads(size, **given):
    names = ("sigma", "M", "pressure", "sigma_y", "tau", "sigma_b")
    return Loads(*(np.zeros(size) + given.get(name, 0.0) for name in names))


def factor_of(calculate, t=(12.0,), held=None, growing=None):
    path = LoadPath(loads(len(t), **(held or {})), loads(len(t), **(growing or {"sigma": 1.0})))
    with np.errstate(all="ignore"):
        return failure_factor(calculate, to_panels(table(t=list(t))), path)


CHECKS = {
    "straight": (lambda x: x / 0.7, 0.7),
    "tiny": (lambda x: x * 1e6, 1e-6),
    "huge": (lambda x: x / 3e7, 3e7),
    "dips first": (lambda x: 0.9 - 3 * x + 4 * x**2, (3 + 10.6**0.5) / 8),
    "negative first": (lambda x: 4 * x**2 - 3 * x, 1.0),
    "wave": (lambda x: 1.001 * np.sin(5 * x), np.arcsin(1 / 1.001) / 5),
    "lower hump first": (lambda x: np.maximum(0.99 * np.sin(9 * x), x / 1.5), 1.5),
    "narrow hump": (lambda x: np.maximum(1.2 / (1 + ((x - 0.44) / 0.02) ** 2), x / 9), 0.44 - 0.02 * 0.2**0.5),
    "tooth": (lambda x: np.where(x < 0.56, x / 0.54, x / 0.64), 0.54),
    "tooth on a falling check": (lambda x: np.select([x < 0.3, x < 0.302], [0.9 - 0.1 * x, 1.05], x / 0.6), 0.3),
    "nearly broken at zero": (lambda x: np.maximum(0.99999, x / 0.7), 0.7),
    "unguarded pole": (lambda x: 0.1 * x / (1 - x / 0.3), 1 / (0.1 + 1 / 0.3)),
    "infinite beyond": (lambda x: np.where(x < 0.6, x, np.inf), 0.6),
    "no value beyond the crossing": (lambda x: np.where(x < 0.401, (x / 0.4) ** 40, np.nan), 0.4),
    "no value at zero": (lambda x: x**2 / x / 0.8, 0.8),
    "plateau at 1": (lambda x: np.minimum((x / 0.3) ** 6, 1), 0.3),
    "broken at zero": (lambda x: 1.5 - x, 0.0),
    "broken by any load": (lambda x: np.where(x > 0, np.inf, 0), 0.0),
    "no value before a crossing": (lambda x: 0.5 - np.sqrt(0.2 - x), np.nan),
    "no value at all": (lambda x: x * np.nan, np.nan),
    "never fails": (lambda x: 0.9 * x / (1 + x), np.nan),
}


@pytest.mark.parametrize(("usage", "expected"), CHECKS.values(), ids=CHECKS)
def test_first_crossing(usage, expected):
    (found,) = factor_of(lambda p, loads: Result(usage=usage(loads.sigma)))
    assert found == pytest.approx(expected, rel=1e-8, abs=1e-11, nan_ok=True)


def test_rows_are_independent_of_batch_and_order():
    """The thickness picks the check. The batch is large enough for the search to split the slow rows off."""
    usages = [usage for usage, _ in CHECKS.values()]

    def calculate(p, loads):
        return Result(usage=np.choose(p.t.astype(int) - 1, [usage(loads.sigma) for usage in usages]))

    kinds = np.arange(1.0, len(usages) + 1)
    alone = np.concatenate([factor_of(calculate, [kind]) for kind in kinds])
    drawn = np.random.default_rng(0).integers(len(kinds), size=2000)
    np.testing.assert_array_equal(factor_of(calculate, kinds[drawn]), alone[drawn])


def test_a_jump_reports_the_mode_that_fails():
    def calculate(p, loads):
        return Result(usage=np.where(loads.sigma < 0.4, 0.99, 50.0), mode=(loads.sigma >= 0.4).astype(int))

    result = solve(calculate, to_panels(table()), LoadPath(loads(1), loads(1, sigma=1.0)))
    assert result.factor == pytest.approx(0.4, rel=1e-9)
    assert result.mode == 1


def elliptic(p, loads):
    return Result(strength=200 * np.sqrt(np.maximum(1 - (loads.tau / 100) ** 2, 0)))


def test_strength_beside_held_loads():
    held = {"sigma": np.array([0, 60, 0, 170]), "tau": np.array([60, 60, 100, 60])}
    assert factor_of(elliptic, [12] * 4, held, {"sigma": 100}) == pytest.approx([1.6, 1.0, 0, 0])


def test_strength_beside_growing_loads():
    growing = {"sigma": np.array([120, 0, 120]), "tau": np.array([80, 80, 0])}
    found = factor_of(elliptic, [12] * 3, growing=growing)
    assert found == pytest.approx([1.0, 1.25, 200 / 120], rel=1e-9)
    assert found[2] == 200 / 120


def test_tension():
    assert np.isnan(factor_of(elliptic, growing={"sigma": -100}))
    assert factor_of(elliptic, held={"sigma": -300}, growing={"sigma": 100}) == pytest.approx(5)
    yielding = factor_of(lambda p, loads: Result(usage=np.abs(loads.sigma) / 315), growing={"sigma": -100})
    assert yielding == pytest.approx(3.15)
