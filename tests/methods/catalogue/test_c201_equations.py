"""The equations of RP-C201 that the reference panels do not reach, and the girder check."""

import numpy as np
import pytest

from panelbench.conversion import to_loads, to_panels
from panelbench.methods.catalogue.c201 import girder, plate, stiffener
from panelbench.methods.catalogue.c201.girder import Girder, check_girder
from panelbench.methods.catalogue.c201.interaction import BeamColumn, Resistances
from panelbench.methods.formulas.gradient import k_sigma
from specimens import table


def test_buckling_coefficients_are_the_classical_ones():
    """EN 1993-1-5, Tables 4.1 and 4.2, which print three digits."""
    psi = np.array([1.0, 0.0, -1.0])
    assert k_sigma(psi) == pytest.approx([4.0, 7.81, 23.9], rel=1e-3)
    assert plate.k_sigma_outstand(psi, peak_at_free_edge=True) == pytest.approx([0.43, 0.57, 0.85])
    assert plate.k_sigma_outstand(psi, peak_at_free_edge=False) == pytest.approx([0.43, 1.70, 23.8], rel=4e-3)
    assert np.isnan(k_sigma(np.array([1.1, -2.1]))).all()


@pytest.mark.parametrize(
    ("curve", "joint"),
    [
        (plate.c_x, 0.673),
        (plate.c_x_outstand, 0.749),
        (lambda lam: plate.c_x_varying(lam, np.ones(2)), 0.673),
        (plate.kappa, 0.2),
        (plate.kappa, 2.0),
        (plate.c_tau, 0.8),
        (plate.c_tau, 1.2),
        (plate.c_tau_e, 1.25),
        (k_sigma, 0.0),
        (k_sigma, -1.0),
        (lambda s: plate.k_shear(s, np.ones(2)), 1.0),
    ],
)
def test_branches_meet(curve, joint):
    """As closely as their rounded constants allow; those of κ at 2 are the roughest."""
    below, above = curve(joint + np.array([-1e-9, 1e-9]))
    assert below == pytest.approx(above, rel=0.15 if joint == 2 else 2e-3)


def test_varying_transverse_stress():
    peak, s, l = np.full(3, 100.0), np.full(3, 600.0), np.array([3000.0, 3000.0, 800.0])
    assert plate.design_sigma_y(peak, np.array([100.0, 0.0, -100.0]), s, l) == pytest.approx([100, 90, 75])
    assert stiffener.p_0(np.full(3, 1e-3), peak, np.array([1.0, 0.0, -2.0])) == pytest.approx([0.1, 0.06, 0])


def test_tripping_of_a_thin_flat_bar_is_the_short_form():
    """(7.34) rounds π²(1 + ν)/8 = 1.6 up to 2, in a term that is small."""
    hw, tw, lT, E, G = 200.0, 8.0, 2000.0, 206_000.0, 206_000 / 2.6
    st_venant, warping = stiffener.f_et_terms(G, E, hw * tw**3 / 3, tw * hw**3 / 3, hw * tw**3 / 12, hw / 2)
    assert st_venant + warping / lT**2 == pytest.approx((1 + 2 * (hw / lT) ** 2) * G * (tw / hw) ** 2, rel=5e-3)


def test_no_shift_beats_the_closed_form():
    rng = np.random.default_rng(0)
    N, Nkp, Nks, Mp, Mst, Ms, sagging, hogging, z_plate, z_flange = rng.uniform(0.2, 2, (10, 500))
    beam = BeamColumn(N, Resistances(3 * N, 1.2 * Nkp, 1.3 * Nks, Nkp, Mp, Mst), Nks)

    def usage(shift):
        return beam.faces(sagging + shift, hogging - shift, Ms).largest

    best = beam.best_shift(beam.faces(sagging, hogging, Ms), Ms, z_plate, z_flange)
    scanned = usage(np.linspace(-N * z_flange, N * z_plate, 2001)).min(axis=0)
    assert (usage(best) <= scanned + 1e-12).all()
    assert usage(best) == pytest.approx(scanned, abs=0.01)


GIRDER = {"hw": 800, "tw": 14, "bf": 250, "tf": 25, "fy": 355, "span": 8000, "panel_length": 12_000}
BRACED = {"one_sided_flange": True, "bracket_spacing": 2000}


def girder_result(pressure, sigma_x, sigma_y, tau, method=1, **changes):
    sizes = {"b": 700.0, "t": 14.0, "L": 3000.0, "hw": 250.0, "tw": 10.0, "bf": 100.0, "tf": 15.0}
    frame = table(**sizes, fy=355.0, E=210_000.0, pressure=pressure, sigma_y=sigma_y, tau=tau)
    p = to_panels(frame)
    loads = to_loads(frame, p, np.full(len(p), float(sigma_x)))
    return check_girder(p, loads, Girder(**{**GIRDER, **changes}), gamma_m=1.15, method=method)


@pytest.mark.parametrize(
    ("loads", "changes", "expected"),
    [
        ((0.05, 0, 0, 0), {}, (0.376931, 0.512593, 0.425762, 0.585770)),
        ((0.05, 80, 40, 0), {}, (0.807063, 1.077449, 1.236718, 1.747053)),
        ((0.0, 80, 60, 30), {}, (0.696802, 0.830436, 1.356310, 1.670519)),
        ((-0.06, 80, 40, 120), {}, (0.932956, 2.033500, 1.417333, 2.253809)),
        ((-0.06, 80, 40, 30), BRACED, (0.383291, 0.707568, 0.697743, 0.716176)),
    ],
)
def test_girders_agree_with_anybuckling(loads, changes, expected):
    """Output of ANYbuckling 0.1.3, for methods 1 and 2, each continuous and simply supported."""
    found = [girder_result(*loads, m, continuous=c, **changes).usage[0] for m in (1, 2) for c in (True, False)]
    assert found == pytest.approx(expected, abs=1e-6)


def test_girder_steps_and_flags():
    result = girder_result([0.05, 0.1], 80, [-40, 40], 0)
    assert {"8.1", "8.11", "8.18", "8.30"} <= {step.equation for step in result.steps}
    assert [flag.rows.tolist() for flag in result.flags] == [[False, True], [True, False]]
    with pytest.raises(ValueError, match="1 or 2"):
        girder_result(0, 0, 0, 0, method=3)


def test_brackets():
    """At the spacing of (8.31), a symmetric flange has λT = 0.55 √12/π, where the tripping curve starts to fall."""
    bf, Af, Aw, fy, E = 250.0, 6250.0, 11_200.0, 355.0, 210_000.0
    spacing = girder.bracket_spacing_limit(bf, Af, Aw, fy, E, one_sided=False)
    assert (fy / girder.f_etg(E, Af * bf**2 / 12, Af, Aw, spacing)) ** 0.5 == pytest.approx(0.6, abs=0.01)
