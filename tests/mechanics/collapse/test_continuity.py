"""A small change of any input gives a small change of strength. benchmarks/collapse.py has the large sweep."""

import numpy as np
import pytest

from collapse_sweep import jumps
from specimens import run_method, table


def ratios(**columns):
    return run_method("collapse", table(**columns))["ratio"].to_numpy(float)


def test_a_seeded_sweep_finds_no_jump_and_no_unsolved_panel():
    sides, unsolved = jumps(chains=14, steps=3, seed=0)
    assert unsolved.empty
    assert not (sides["jump"] > 0.02).any()


def test_a_sniped_stiffener_whose_top_is_all_but_unstrained_has_its_strength():
    """CalculiX 2.20 gives 184 and 178 MPa. The tolerance is the method's usual scatter about it."""
    sizes = {"b": [879.0, 725.0], "t": [19.8, 20.7], "L": [3028.0, 2898.0], "hw": [149.0, 144.0], "bf": [66.0, 52.0]}
    found = ratios(
        **sizes, stiffener=["tee", "angle"], ends="sniped", tw=6.0, tf=18.0, fy=[355, 315], sigma_test=[184.0, 178.0]
    )
    assert found == pytest.approx(1, abs=0.03)


def test_a_nearly_flat_plate_is_not_weakened_by_a_change_of_its_buckling_pattern():
    """The ratios of CalculiX 2.20 under the same loads."""
    flat = {"stiffener": "none", "sigma_r": [0, 0, 0, 20.2], "w0_mode": [3.82, 0.7643, 0.4, 1.54]}
    sizes = {"b": [764.3] * 3 + [607.2], "t": [7.982] * 3 + [11.74], "L": [3361.0] * 3 + [1179.0]}
    loads = {"fy": [262.4] * 3 + [404.7], "sigma_y": [48.0] * 3 + [98.63], "sigma_test": [0, 0, 0, 193.2]}
    assert ratios(**flat, **sizes, **loads) == pytest.approx([0.99, 0.95, 0.95, 0.95], abs=0.015)


def test_a_deep_web_with_a_narrow_flange_is_a_little_below_finite_elements():
    """CalculiX 2.20 gives 191.5 and 223.6 MPa with one half-wave of sweep, and 183.4 for the first with two."""
    plating = {"b": [880.0, 820.0], "t": [11.0, 12.0], "L": [4400.0, 4000.0], "fy": [315.0, 355.0]}
    tee = {"hw": [440.0, 420.0], "tw": [9.0, 10.0], "bf": [95.0, 90.0], "tf": [20.0, 18.0]}
    found = ratios(**plating, **tee, ends="continuous", sigma_test=[183.4, 223.6])
    assert 1 < found[0] < 1.05
    assert 1 < found[1] < 1.08


def test_the_strength_of_a_plate_has_no_step_where_one_more_half_wave_fits():
    found = ratios(stiffener="none", t=8.0, L=700 * np.array([1.7995, 1.8005, 1.7095, 1.7105]), sigma_test=100.0)
    assert found[::2] == pytest.approx(found[1::2], rel=0.003)


@pytest.mark.parametrize("load", ["sigma_y", "tau", "pressure"])
def test_a_vanishing_load_changes_nothing(load):
    """The models with pressure and shear have other integration points, which accounts for the tolerance."""
    found = ratios(stiffener=["tee", "tee", "none", "none"], L=1500.0, sigma_test=200.0, **{load: [0, 1e-6] * 2})
    assert found[1::2] == pytest.approx(found[::2], rel=0.015)
