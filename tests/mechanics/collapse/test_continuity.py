"""A small change of any input gives a small change of strength. benchmarks/collapse.py has the large sweep."""

import numpy as np
import pytest

from collapse_sweep import jumps, strengths
from specimens import run_method, table


def ratios(**columns):
    return run_method("collapse", table(**columns))["ratio"].to_numpy(float)


def test_a_seeded_sweep_finds_no_jump_and_no_unsolved_panel():
    sides, unsolved = jumps(chains=14, steps=3, seed=0)
    assert unsolved.empty
    assert not (sides["jump"] > 0.02).any()


# Neighbours on either side of a snap into another buckling pattern, or of a long step in a dip of the load.
NEIGHBOURS = {
    "a sag under pressure snaps into three half-waves": {
        "stiffener": "none", "b": [882.422, 882.184], "t": [9.24424, 9.24207], "L": 1797.84, "fy": [354.156, 354.096],
        "pressure": [-0.0135029, -0.0135328], "w0_mode": [3.10285, 3.11058], "sigma_r": [45.4636, 45.4378],
        "sigma_test": [53.8377, 53.9118],
    },
    "a sag under held pressure and sigma_y snaps at a third of the strength": {
        "stiffener": "none", "b": [823.377, 823.116], "t": [12.1861, 12.1876], "L": [4661.49, 4659.59],
        "fy": [392.805, 392.573], "pressure": [0.0357827, 0.035763], "sigma_y": [13.2985, 13.2706], "w0_mode": 6.4131,
        "sigma_r": [25.0783, 25.1184],
    },
    "a clamped flat bar recovers after it has tripped": {
        "stiffener": "flat", "ends": "clamped", "b": [826.518, 826.535], "t": [8.01656, 8.02152],
        "L": [1129.58, 1129.3], "hw": [139.71, 139.705], "tw": [7.1488, 7.14576], "bf": np.nan, "tf": np.nan,
        "fy_web": [340.849, 340.681], "fy_plate": [315.07, 314.904], "tau": [19.4531, 19.4459],
        "w0_mode": [1.20262, 1.20473], "w0_stiffener_unsigned": [0.891051, 0.891682],
        "v0_stiffener": [0.166977, 0.167002], "sigma_r": [42.4432, 42.4696],
    },
}  # fmt: skip


@pytest.mark.parametrize("pair", NEIGHBOURS)
def test_a_dip_of_the_load_is_no_collapse_for_either_of_two_neighbours(pair):
    """Their inputs differ by a quarter of a per cent at most."""
    one, other = strengths(table(**NEIGHBOURS[pair]))[0]
    assert one == pytest.approx(other, rel=0.005)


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
