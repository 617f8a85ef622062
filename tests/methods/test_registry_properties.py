"""What holds for every method of the registry, on seeded synthetic panels. A new method is tested by being there."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics.grillage import transverse_buckling_stress
from panelbench.mechanics.section import gross_section
from panelbench.methods.engine.prediction import predict
from panelbench.methods.engine.registry import registry, select
from specimens import random_table, table

METHODS = select(registry(), None)
SIZE, TRACED_SIZE = 96, 4
# Loads that a panel carries with ease, and one that is nothing beside them. A column that fails at its Euler load
# loses strength as the root of a moment.
ORDINARY = {"e": 8.0, "M": 8.0, "pressure": 0.03, "sigma_y": 25.0, "tau": 40.0, "sigma_b": 40.0}
VANISHING = 1e-10


def each(chosen=lambda method: True):
    return pytest.mark.parametrize("method", [m for m in METHODS if chosen(m)], ids=lambda method: method.id)


@cache
def _panels():
    rng = np.random.default_rng(14)
    frame = random_table(SIZE, seed=14, t=rng.uniform(6, 22, SIZE))
    steel = np.where(rng.random(SIZE) < 0.3, rng.choice([235.0, 355.0, 460.0], SIZE), frame["fy_plate"])
    return frame.assign(
        L=frame["L"] * rng.uniform(0.7, 2.2, SIZE),
        ends=np.resize(["continuous", "pinned", "clamped", "sniped", "continuous"], SIZE),
        stiffener=frame["stiffener"].where(np.arange(SIZE) % 4 != 3, "none"),
        fy_web=steel,
        fy_flange=steel,
    )


def panels(method):
    """Stiffened panels and plates with every kind of end, some of mixed steels. A slow method gets a few."""
    frame = _panels()[_panels()["stiffener"].isin(method.stiffeners)]
    return frame.head(TRACED_SIZE if method.trace else SIZE).reset_index(drop=True)


def loaded(method):
    """The same, each with a share of the method's loads in either direction."""
    frame, rng = panels(method), np.random.default_rng(15)
    for name in method.loads:
        frame[name] = ORDINARY[name] * rng.uniform(-1, 1, len(frame)) * (rng.random(len(frame)) < 0.4)
    return frame


def side_by_side(method, *frames):
    found = predict(pd.concat(frames, ignore_index=True), [method])
    return [found[i * len(frames[0]) : (i + 1) * len(frames[0])].reset_index(drop=True) for i in range(len(frames))]


@each(lambda method: {"M", "pressure"} <= set(method.loads))
def test_a_pressure_and_its_moment_give_the_same_strength(method):
    frame = panels(method).query("stiffener != 'none'")
    pressure = ORDINARY["pressure"] * np.resize([1, 1, -1], len(frame))
    divisor = np.where(frame["ends"].isin(["continuous", "clamped"]), 24, 8)
    moment = pressure * frame["b"] * frame["L"] ** 2 / divisor / 1e6
    first, second = side_by_side(method, frame.assign(pressure=pressure, M=0.0), frame.assign(pressure=0.0, M=moment))
    assert first["sigma_pred_MPa"].notna().any()
    # A method that follows the load path has point loads for M on a single span, and bends the plate under pressure.
    np.testing.assert_allclose(second["sigma_pred_MPa"], first["sigma_pred_MPa"], rtol=0.04 if method.trace else 1e-6)


@each(lambda method: method.loads)
def test_a_vanishing_load_changes_nothing_or_is_flagged(method):
    frame = pd.concat([panels(method), loaded(method)][: 1 if method.trace else 2], ignore_index=True).fillna(
        dict.fromkeys(method.loads, 0.0)
    )
    frame = frame.assign(**{name: frame.get(name, 0.0) for name in method.loads})
    nudges = [(name, sign * VANISHING * ORDINARY[name]) for name in method.loads for sign in (1, -1)]
    base, *nudged = side_by_side(method, frame, *(frame.assign(**{name: frame[name] + by}) for name, by in nudges))
    for nudge, found in zip(nudges, nudged, strict=True):
        # A path-following solver takes other steps under another load.
        same = np.isclose(found["sigma_pred_MPa"], base["sigma_pred_MPa"], rtol=0.01 if method.trace else 1e-4)
        assert frame[~same & (found["status"] == "ok") & base["sigma_pred_MPa"].notna()].empty, nudge


@each(lambda method: "none" in method.stiffeners and "sigma_y" in method.loads)
def test_a_square_plate_is_as_strong_along_y_as_along_x(method):
    thickness = [8.0, 16.6, 24.0] if method.trace else np.geomspace(6.0, 50.0, 16)
    plates, load = table(stiffener="none", b=800.0, L=800.0, t=thickness, fy=355.0), 100.0
    force = load * 800 * plates["t"] / 1e3
    along_x, along_y = side_by_side(
        method,
        plates.assign(sigma_y=0.0, P_test=force, P_buckle_test=force),
        plates.assign(sigma_y=load, P_test=0.0, P_buckle_test=0.0),
    )
    across = along_x["ratio"] / along_y["ratio"]
    # Most sources have a formula for each direction. They meet within 4 %; some are up to 11 % safer across.
    assert across.between(0.89, 1.04).all(), across.round(3).tolist()


@each()
def test_no_ok_row_passes_the_squash_load_or_the_whole_panel_s_buckling_load(method):
    frame = loaded(method)
    frame = frame.assign(sigma_y=3 * frame.get("sigma_y", 0.0))
    p, found = to_panels(frame), predict(frame, [method])
    ok, sigma = found["status"] == "ok", found["sigma_pred_MPa"] / (1 + 1e-5)
    length = np.where(frame["ends"] == "clamped", 0.5, 1.0) * p.L
    euler = np.pi**2 * p.E * gross_section(p).inertia / (p.area * length**2)
    across = (frame["sigma_y"] > transverse_buckling_stress(p)) & (frame["ends"] != "clamped")
    assert frame[ok & (sigma > p.fy_mean)].empty
    assert frame[ok & (p.stiffener != "none") & ((sigma > euler) | across)].empty


def test_no_ok_row_puts_the_onset_above_collapse():
    frame = random_table(32, seed=16, t=np.linspace(7, 14, 32), ends=np.resize(["pinned", "continuous"], 32))
    frame = frame.assign(e=np.resize([0.0, 0, -12, 0, 8], 32), pressure=np.resize([0.0, 0.05, -0.05], 32))
    collapse = predict(frame, [registry()["collapse"]])["sigma_pred_MPa"]
    for method in (method for method in METHODS if method.quantity == "onset"):
        onset = predict(frame, [method]).query("status == 'ok'")["sigma_pred_MPa"]
        assert len(onset) > 5
        assert (onset <= collapse[onset.index]).all(), method.id


@each(lambda method: method.quantity == "collapse" and {"sigma_y", "tau"} & set(method.loads))
def test_a_result_without_axial_stress_has_the_ratio_of_one_with_next_to_none(method):
    frame = panels(method).query("L >= b")
    names = [name for name in ("sigma_y", "tau") if name in method.loads]
    frame = frame.assign(**{name: 60.0 * (np.arange(len(frame)) % 3 != i) for i, name in enumerate(names, 1)})
    frame = frame[frame[names].any(axis=1)]
    doubled = frame.assign(**{name: 2 * frame[name] for name in names})
    none, twice, some = side_by_side(
        method, frame.assign(sigma_test=0.0), doubled.assign(sigma_test=0.0), frame.assign(sigma_test=1e-5)
    )
    tolerance = 0.01 if method.trace else 1e-3  # A strength may fall as the root of what the other loads leave.
    assert (none["ratio"] > 0).all()
    assert (none["P_pred_kN"] == 0).all()
    np.testing.assert_allclose(twice["ratio"], 2 * none["ratio"], rtol=tolerance)
    taken = some["status"] != "not_applicable"
    np.testing.assert_allclose(some["ratio"][taken], none["ratio"][taken], rtol=tolerance)


@each(lambda method: not method.trace)
def test_a_row_is_the_same_in_any_company(method):
    frame = loaded(method)
    together = predict(frame, [method])
    apart = pd.concat([predict(part, [method]) for part in (frame[:1], frame[1:2], frame[2:])], ignore_index=True)
    pd.testing.assert_frame_equal(apart, together, rtol=1e-7)
