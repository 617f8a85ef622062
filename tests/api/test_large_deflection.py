import numpy as np
import pytest

from panelbench.api.buckle import buckle
from panelbench.api.large_deflection import large_deflection
from panelbench.findings import UsageError
from panelbench.mechanics.buckling import galerkin
from panelbench.mechanics.buckling.loading import Plate, Stresses
from panelbench.mechanics.buckling.path import load_path

E, NU, T = 206_000.0, 0.3, 10.0
SQUARE = {"a": 1000, "b": 1000, "t": T, "E": E}
CRITICAL = 4 * np.pi**2 * E * (T / 1000) ** 2 / (12 * (1 - NU**2))


def test_one_term_gives_the_closed_form():
    """σ/σcr = 1 − w0/w + 3(1 − ν²)(w² − w0²)/8t², and the stresses that go with it."""
    curve = large_deflection(**SQUARE, sx=2 * CRITICAL, w0={(1, 1): 2.0}, terms=(1, 1), steps=8).curve
    w, mean = curve["deflection_mm"].to_numpy(), 2 * CRITICAL * curve["load_factor"].to_numpy()
    bowing = E * np.pi**2 * (w**2 - 4) / 8e6
    assert mean / CRITICAL == pytest.approx(1 - 2 / w + 3 * (1 - NU**2) * (w**2 - 4) / (8 * T**2))
    assert curve["sx_edge_MPa"].to_numpy() == pytest.approx(mean + bowing)
    assert curve["sx_least_MPa"].to_numpy() == pytest.approx(mean - bowing)
    assert curve["sy_least_MPa"].to_numpy() == pytest.approx(-bowing)
    assert curve["shortening_x_mm"].to_numpy() == pytest.approx(1000 * (mean + bowing) / E)


def test_a_square_plate_keeps_half_its_stiffness():
    curve = large_deflection(**SQUARE, sx=1.02 * CRITICAL, w0={(1, 1): 1e-7}, steps=102).curve
    steps = np.diff(curve["shortening_x_mm"])
    # One half is the tangent at buckling; the last step lies 1.5 % above it.
    assert steps[0] / steps[-1] == pytest.approx(0.5, abs=0.003)


@pytest.mark.parametrize(
    ("a", "stresses"),
    [
        (1000, {"tau": 1}),
        (2500, {"sx": 1}),
        (500, {"sx": 1, "sby": 4}),
        (2000, {"sx": 1, "sy": 0.3, "sbx": 3, "sby": 1, "tau": -2}),
    ],
)
def test_a_vanishing_imperfection_finds_the_eigenvalue(a, stresses):
    plate = {**SQUARE, "a": a}
    critical = buckle(**plate, **stresses).load_factor["exact"]
    loads = Stresses(**{name: critical * value for name, value in stresses.items()})
    path = load_path(Plate(**plate), loads, {(1, 1): 1e-6}, np.array([0.5, 0.998, 1.002]))
    before, after = (response.deflection / T for response in path.responses[-2:])
    assert before < 1e-3 and after > 0.03


def test_first_yield_by_the_closed_form():
    """With one term, the middle of the unloaded edges has σx = σ + s and σy = −s, with s = σ − σcr."""
    result = large_deflection(**SQUARE, sx=3 * CRITICAL, w0={}, fy=235, terms=(1, 1), steps=7)
    mean = 3 * CRITICAL * result.membrane_yield
    s = mean - CRITICAL
    assert (mean + s) ** 2 + s**2 + (mean + s) * s == pytest.approx(235**2, rel=1e-5)
    assert 1 / 3 < result.surface_yield < result.membrane_yield


def test_surface_stress_by_the_closed_form():
    """At half the buckling load a small deflection doubles, and bends the centre by E t π² w0/2(1 − ν)b²."""
    end = large_deflection(**SQUARE, sx=0.5 * CRITICAL, w0={(1, 1): 0.01}, steps=1).curve.iloc[-1]
    centre = E * T * np.pi**2 * 0.01 / (2 * (1 - NU) * 1e6)
    sx, sy = 0.5 * CRITICAL + centre, centre
    assert end["von_mises_surface_MPa"] == pytest.approx((sx**2 + sy**2 - sx * sy) ** 0.5, rel=1e-4)


def test_the_stress_function_satisfies_compatibility_for_any_deflection():
    """Amdahl's eq. 3.75 in stresses, by finite differences: ∇²(σx + σy) = −E [w_xy² − w_xx w_yy − the same of w0]."""
    rng = np.random.default_rng(0)
    initial, amplitudes = rng.normal(size=(2, 3, 2))
    model = galerkin.Marguerre(Plate(1500, 1000, T, E), Stresses(), T * initial)
    grid = np.linspace(0, 1, 401)
    sx, sy, tau = model._membrane(amplitudes.ravel(), 0, grid, grid)

    def slope(values, *axes):
        for axis in axes:
            values = np.gradient(values, (1500, 1000)[axis] * grid, axis=axis)
        return values

    def curvature(terms):
        w = T * galerkin.deflection(terms, grid, grid)
        return slope(w, 0, 1) ** 2 - slope(w, 0, 0) * slope(w, 1, 1)

    inside = np.s_[3:-3, 3:-3]
    left, right = slope(sx + sy, 0, 0) + slope(sx + sy, 1, 1), -E * (curvature(amplitudes) - curvature(initial))
    assert np.abs(left - right)[inside].max() < 2e-3 * np.abs(right).max()
    assert np.abs(slope(sx, 0) + slope(tau, 1))[inside].max() < 2e-3 * np.abs(slope(sx, 0)).max()


def test_a_long_plate_snaps_from_one_half_wave_to_its_buckling_mode():
    given = {**SQUARE, "a": 3000, "sx": 2 * CRITICAL, "w0": {(1, 1): 5.0, (3, 1): 0.1}}
    coarse, fine = (large_deflection(**given, steps=steps, terms=(9, 3)) for steps in (10, 30))
    assert coarse.complete and np.abs(coarse.amplitudes[-1, :, 0]).argmax() == 2
    assert coarse.amplitudes[-1] == pytest.approx(fine.amplitudes[-1], abs=1e-6)


def test_a_path_that_stops_says_so(monkeypatch, caplog):
    monkeypatch.setattr(galerkin, "MOST_ITERATIONS", 4)
    result = large_deflection(**SQUARE, sx=3 * CRITICAL, w0={(1, 1): 1e-3}, steps=4)
    assert not result.complete and len(result.curve) == 2
    assert "no equilibrium" in caplog.text


@pytest.mark.parametrize(
    "wrong", [{"w0": {(0, 1): 1}}, {"w0": {(1, 1): "x"}}, {"w0": 2.0}, {"terms": (1, 1)}, {"steps": 0}, {"fy": -1}]
)
def test_bad_arguments_are_refused(wrong):
    with pytest.raises(UsageError):
        large_deflection(**{**SQUARE, "sx": 50, "w0": {(2, 1): 1}, **wrong})


RIGIDITY = E * T**3 / (12 * (1 - NU**2))


@pytest.mark.parametrize(("a", "coefficient"), [(1000, 0.00406), (2000, 0.01013)])
def test_a_small_pressure_gives_naviers_deflection(a, coefficient):
    """The classical coefficients of q b⁴/D, to their three digits."""
    path = large_deflection(**SQUARE | {"a": a}, w0={}, pressure=1e-6, steps=1)
    assert path.curve["deflection_mm"][1] == pytest.approx(coefficient * 1e-6 * 1000**4 / RIGIDITY, rel=1e-3)


@pytest.mark.parametrize("kind", ["pressure", "held_pressure"])
def test_one_term_under_pressure_and_compression(kind):
    """w (1 − σ/σcr + 3(1 − ν²)(w² − w0²)/8t²) = w0 + 4 q b⁴/(π⁶ D)."""
    curve = large_deflection(**SQUARE, sx=1.5 * CRITICAL, w0={(1, 1): 2.0}, terms=(1, 1), steps=5, **{kind: 0.1}).curve
    w, factor = curve["deflection_mm"].to_numpy(), curve["load_factor"].to_numpy()
    pressure = 0.1 * (factor if kind == "pressure" else np.ones(6))
    stiffness = 1 - 1.5 * factor + 3 * (1 - NU**2) * (w**2 - 4) / (8 * T**2)
    assert w * stiffness == pytest.approx(2 + 4 * pressure * 1000**4 / (np.pi**6 * RIGIDITY))


def test_a_held_pressure_turns_the_plate_over_and_may_yield_it():
    path = large_deflection(**SQUARE, sx=10, w0={(1, 1): 2.0}, held_pressure=-0.3, fy=235, steps=4)
    assert path.amplitudes[0, 0, 0] < -10
    assert (path.surface_yield, path.complete) == (0, True)
    with pytest.raises(UsageError, match="held_pressure"):
        large_deflection(**SQUARE, w0={}, held_pressure=1e7, steps=1, terms=(1, 1))
