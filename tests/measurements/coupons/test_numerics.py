"""The shapes that a stress-strain curve takes, each with its right values. A new shape is a new row of SHAPES."""

import numpy as np
import pytest
from pytest import approx

from machines import mild_steel, tension
from panelbench.measurements.coupons.numerics.tension import tensile_properties

E, NONE = 200_000, np.nan
HARDENING = [(2.2, 385), (4, 425), (8, 465), (15, 480), (20, 475), (25, 380)]


def through(*corners):
    """Strain and stress along straight lines between corners of plastic strain (%) and stress (MPa)."""
    percent, stresses = np.array(corners, dtype=float).T
    plastic = np.unique(np.r_[percent, np.arange(0, min(percent[-1], 3), 0.005), np.arange(3, percent[-1], 0.05)])
    stress = np.r_[np.linspace(0, stresses[0], 200, endpoint=False), np.interp(plastic, percent, stresses)]
    return np.r_[np.zeros(200), plastic / 100] + stress / E, stress


def ramberg_osgood(exponent, end=4):
    percent = np.geomspace(1e-7, end, 300)
    return through(*zip(percent, 420 * (percent / 0.2) ** (1 / exponent), strict=True))


def paused(curve, at):
    strain, stress = curve
    return strain, stress * (1 - 0.05 * np.interp(strain, at + np.array([0, 1e-4, 5e-4, 9e-4]), [0, 1, 1, 0]))


def falling(curve, to, readings, recovery):
    """The curve, and then a fall of the stress that gives back this share of the elastic strain."""
    strain, stress = curve
    down = np.linspace(stress[-1], to, readings + 1)[1:]
    return np.r_[strain, strain[-1] - recovery * (stress[-1] - down) / E], np.r_[stress, down]


def extensometer_off(curve, at):
    return np.where(curve[0] > at, np.nan, curve[0]), curve[1]


def cold_worked(at_rm):
    percent = np.linspace(0, 4, 200)
    stress = np.where(percent < at_rm, 1000 - 200 * (1 - percent / at_rm) ** 2, 1000 - 20 * (percent - at_rm) ** 2)
    return through(*zip(percent, stress, strict=True))


DROP = [(0, 380), (0.02, 360), (1.6, 360)]
KNEE = [(0, 320), (0.05, 346), (0.2, 362), (0.4, 372)]
LONG_KNEE = [(0, 290), (0.05, 320), (0.2, 345), (0.5, 365), (0.8, 372)]
RISING = through((0, 410), (3.7, 620))

# The curve; ReH, Rp0.2 and Rm; and whether Rm was reached. Rp0.2 is None where it is no corner of the curve.
SHAPES = {
    "drop and plateau": (through(*DROP, *HARDENING), 380, 360, 480, True),
    "plateau without a drop": (through((0, 360), (1.6, 360), *HARDENING), 360, 360, 480, True),
    "drop and short plateau": (through((0, 380), (0.02, 360), (0.2, 360), *HARDENING[1:]), 380, 360, 480, True),
    "drop above Rm": (through((0, 500), (0.02, 360), (1.6, 360), *HARDENING), 500, 360, 480, True),
    "knee, then a sinking plateau": (through(*KNEE, (1.3, 370), (1.4, 366), *HARDENING), 372, 362, 480, True),
    "knee, then a level plateau": (through(*KNEE, (1.6, 372), *HARDENING), 372, 362, 480, True),
    "long knee, then a plateau": (through(*LONG_KNEE, (1.5, 367), *HARDENING), 372, 345, 480, True),
    "dip on the knee": (through((0, 361), (0.04, 360), *KNEE[2:], (1.5, 367), *HARDENING), 372, 362, 480, True),
    "pause on the knee": (paused(through(*LONG_KNEE, (1.5, 367), *HARDENING), 0.005), 372, 345, 480, True),
    "pause after a plateau": (paused(through((0, 360), (1.6, 360), *HARDENING), 0.026), 360, 360, 480, True),
    "extensometer off on the plateau": (
        extensometer_off(through(*KNEE, (1.5, 367), *HARDENING), 0.012), 372, 362, 480, True,
    ),
    "plateau and little hardening": (through((0, 720), (2, 720), (6, 735), (12, 600)), 720, 720, 735, True),
    "stopped on the plateau": (through(*DROP), 380, 360, 360, False),
    "stopped just after the drop": (through(*DROP[:2], (0.3, 360)), 380, 360, 360, False),
    **{f"continuous, n = {n}": (ramberg_osgood(n), NONE, 420, 420 * 20 ** (1 / n), False) for n in (8, 15, 30)},
    **{
        f"continuous, paused at {at}": (paused(ramberg_osgood(15), at), NONE, 420, 420 * 20 ** (1 / 15), False)
        for at in (0.0019, 0.004, 0.0055, 0.013)
    },
    "slight hardening, paused late": (paused(ramberg_osgood(40), 0.025), NONE, 420, 420 * 20 ** (1 / 40), False),
    **{f"cold-worked, Rm at {at} %": (cold_worked(at), NONE, None, 1000, True) for at in (0.25, 0.5, 1, 1.4)},
    "breaks in one reading": (falling(RISING, 0, 1, 0), NONE, None, 620, True),
    "breaks over several readings": (falling(RISING, 340, 5, 0), NONE, None, 620, True),
    "breaks outside the gauge length": (falling(RISING, 0, 2, 1), NONE, None, 620, True),
    "unloaded while rising": (falling(RISING, 0, 40, 1), NONE, None, 620, False),
    "unloaded while hardening": (falling(through(*DROP, *HARDENING[:3]), 0, 40, 1), 380, 360, 465, False),
    "relaxes while rising": (falling(RISING, 580, 40, 0), NONE, None, 620, False),
    "unloaded once level": (falling(through(*DROP, *HARDENING[:4], (18, 480.1)), 0, 40, 1), 380, 360, 480, True),
}  # fmt: skip


@pytest.mark.parametrize("scatter", [0, 0.3])
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_its_values(shape, scatter):
    (strain, stress), upper, proof, strength, reached = SHAPES[shape]
    found = tensile_properties(stress + np.random.default_rng(0).normal(0, scatter, len(stress)), strain)
    # Noise lifts a maximum by three times the scatter, and a dip at 0.2 % is bridged at the level before it.
    assert (found.ReH, found.Rm) == approx((upper, strength), abs=0.3 + 4 * scatter, nan_ok=True)
    assert proof is None or found.Rp02 == approx(proof, rel=0.006)
    assert found.past_maximum == reached


def test_mild_steel_with_an_offset_and_the_extensometer_taken_off():
    strain, stress = tension()
    found = tensile_properties(stress, np.where(strain > 0.04, np.nan, strain - 0.0007))
    assert (found.E, found.ReH, found.Rp02, found.Rm) == approx((200_000, 380, 360, 500))
    assert found.past_maximum


def test_ramberg_osgood_has_its_proof_stress_and_no_yield_point():
    stress = np.linspace(0, 520, 2000)
    found = tensile_properties(stress, stress / 200_000 + 0.002 * (stress / 420) ** 15)
    assert (found.E, found.Rp02) == approx((200_000, 420), rel=1e-3)
    assert np.isnan(found.ReH)
    assert not found.past_maximum


@pytest.mark.parametrize("seed", range(5))
def test_noisy_coupon(seed):
    rng = np.random.default_rng(seed)
    strain, _ = tension()
    found = tensile_properties(mild_steel(strain) + rng.normal(0, 0.8, 873), strain + rng.normal(0, 5e-6, 873))
    assert approx(200_000, rel=0.02) == found.E
    assert (found.ReH, found.Rp02, found.Rm) == approx((380, 360, 500), rel=0.01)


@pytest.mark.parametrize("scatter", [0, 0.5])
@pytest.mark.parametrize(("end", "reached"), [(0.1, False), (0.15, False), (0.2, True), (0.215, True)])
def test_a_flat_top_is_reached_though_the_stress_hardly_falls(end, reached, scatter):
    strain = np.r_[np.arange(400) * 1e-5, np.linspace(0.004, end, 3000)]
    stress = np.where(strain > 0.18, 500 - 1000 * (strain - 0.18) ** 2, mild_steel(strain))
    found = tensile_properties(stress + np.random.default_rng(0).normal(0, scatter, 3400), strain)
    assert found.past_maximum == reached


@pytest.mark.parametrize("strength", [500, 900])
def test_without_elastic_readings_only_a_plateau_gives_a_yield_stress(strength):
    strain = np.r_[0, 0.0019, 0.002, np.linspace(0.003, 0.24, 80)]
    stress = mild_steel(strain)
    found = tensile_properties(np.where(strain > 0.02, 360 + (stress - 360) * (strength - 360) / 140, stress), strain)
    assert (found.E, found.ReH, found.Rp02) == approx((np.nan, 380, 360), nan_ok=True)
    stress = np.r_[0, np.linspace(416, 515, 20)]
    strain = stress / E + 0.002 * (stress / 420) ** 15
    assert np.isnan(tensile_properties(stress, strain).Rp02)
