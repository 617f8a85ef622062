import numpy as np
import pytest
from pytest import approx

from machines import AT_PEAK, ENERGY_TO_PEAK, PEAK, STIFFNESS, compression, load_at
from panelbench.measurements.numerics.signals import load_spikes, noise, spikes, thin
from panelbench.measurements.records.numerics.divergence import divergence_load
from panelbench.measurements.records.numerics.holds import find_holds, static_peak
from panelbench.measurements.records.numerics.ordering import drawn_order
from panelbench.measurements.records.numerics.response import orient, respond


def response(load, shortening):
    return respond(orient(np.array(load, dtype=float), np.array(shortening, dtype=float)))


@pytest.mark.parametrize(("load_sign", "travel_sign", "zero"), [(1, 1, 0), (-1, -1, 0), (-1, 1, 12.5), (1, -1, -794.0)])
def test_closed_form_curve_whatever_its_signs_and_zero(load_sign, travel_sign, zero):
    _, load, shortening = compression(1001)
    found = response(load_sign * load, zero + travel_sign * shortening)
    assert (found.peak_load, found.shortening_at_peak, found.stiffness) == approx((PEAK, AT_PEAK, STIFFNESS))
    assert found.energy_to_peak == approx(ENERGY_TO_PEAK, rel=1e-5)
    assert found.energy == approx(ENERGY_TO_PEAK + 800 * 5, rel=1e-5)
    assert (found.drop, found.collapse) == (approx(0.1, abs=1e-3), "gradual")


def test_seating_is_where_the_straight_part_meets_zero_load():
    travel = np.linspace(0, 10.4, 521)
    load = np.where(travel < 0.8, STIFFNESS * travel**2 / 1.6, load_at(travel - 0.4))
    found = response(load, travel)
    assert (found.stiffness, found.seating) == approx((STIFFNESS, 0.4))


def test_a_typed_table_that_starts_under_load_keeps_its_zero():
    shortening = [0.5, 1, 2, 3, 4, 5, 6, 7]
    found = response(load_at(shortening), shortening)
    assert (found.shortening_at_peak, found.stiffness, found.drop) == approx((AT_PEAK, STIFFNESS, 0.1))


@pytest.mark.parametrize("seed", range(10))
def test_noise_moves_the_results_little(seed):
    rng = np.random.default_rng(seed)
    _, load, shortening = compression(4001)
    load, shortening = load + rng.normal(0, 5, 4001), shortening + rng.normal(0, 0.01, 4001)
    assert noise(load) == approx(5, rel=0.1)
    assert not load_spikes(load).any()
    found = response(load, shortening)
    # The noise is 0.5 % of the peak, and the curve is within that of its peak over 6 % of the shortening.
    assert found.peak_load == approx(PEAK, rel=0.011)
    assert found.shortening_at_peak == approx(AT_PEAK, rel=0.06)
    assert found.stiffness == approx(STIFFNESS, rel=0.015)
    assert found.collapse == "gradual"
    assert find_holds(orient(load, shortening), np.arange(4001.0)) == []
    assert not response(load[:1400], shortening[:1400]).peak_reached


def test_unloading_cycles_change_neither_stiffness_nor_collapse():
    def cycle(top):
        back = top - 2 * np.concatenate([np.linspace(0, 1, 40), np.linspace(1, 0, 40)])
        return back, load_at(top) - 300 * (top - back)

    stretches = [(s, load_at(s)) for s in np.split(np.linspace(0, 10, 501), [126, 276])]
    parts = [stretches[0], cycle(2.5), stretches[1], cycle(5.5), stretches[2]]
    shortening, load = map(np.concatenate, zip(*parts, strict=True))
    found = response(load, shortening)
    assert (found.peak_load, found.stiffness, found.collapse) == (approx(PEAK), approx(STIFFNESS), "gradual")


def test_endings():
    _, load, shortening = compression()
    assert response(load[:70], shortening[:70]).ending == "rising"
    unloaded = response(np.r_[load[:70], load[69::-1]], np.r_[shortening[:70], shortening[69::-1]])
    assert (unloaded.ending, unloaded.collapse) == ("unloaded", None)
    assert response(np.minimum(STIFFNESS * shortening, PEAK), shortening).ending == "plateau"
    assert response(np.where(shortening > 5, 0.5 * load, load), shortening).collapse == "sudden"
    assert response(np.r_[load[:101], 100], np.r_[shortening[:101], 5.01]).collapse == "sudden"
    stopped_early = response(load[:112], shortening[:112])
    assert (stopped_early.ending, stopped_early.collapse) == ("collapsed", None)


def test_spikes_are_found_and_true_peaks_are_not():
    _, load, _ = compression()
    for start, width, size in [(2, 1, 5000), (50, 1, -400), (99, 3, 300), (150, 5, 1e6)]:
        spiked = load.copy()
        spiked[start : start + width] += size
        assert np.flatnonzero(spikes(spiked)).tolist() == list(range(start, start + width))
    assert np.flatnonzero(load_spikes(np.r_[load, 9999])).tolist() == [201]
    sharp = np.r_[np.arange(0, 1001, 100.0), 400, 380, 370, 360]
    steps = np.repeat([0, 200, 400, 600, 800, 1000, 800, 700.0], 3)
    assert not any(load_spikes(signal).any() for signal in (load, sharp, steps))


@pytest.mark.parametrize(("rate", "scatter"), [(1, 0), (1, 0.002), (50, 0.01)])
def test_holds_give_static_loads(rate, scatter):
    time = np.arange(0, 840, 1 / rate)
    shortening = np.interp(time, [0, 240, 360, 420, 540, 840], [0, 4, 4, 5, 5, 10])
    held = np.select([(time > 240) & (time <= 360), (time > 420) & (time <= 540)], [time - 240, time - 420], 0)
    load = load_at(shortening) * (1 - 0.04 * (1 - np.exp(-held / 20)))
    curve = orient(load, shortening + np.random.default_rng(1).normal(0, scatter, len(time)))
    holds = find_holds(curve, time)
    assert [hold.duration for hold in holds] == approx([120, 120], abs=3)
    assert [hold.static_load for hold in holds] == approx([0.96 * 937.5, 960], rel=1e-3)
    assert static_peak(holds, PEAK) == approx(960, rel=1e-3)
    assert np.isnan(static_peak(holds[:1], PEAK))


def test_a_slow_start_is_no_hold():
    time = np.arange(0, 1050.0)
    shortening = np.interp(time, [0, 1000, 1050], [0, 4, 10])
    assert find_holds(orient(load_at(shortening), shortening), time) == []


@pytest.mark.parametrize(("power", "tolerance"), [(1, 0.01), (0.5, 0.01), (2, 0.05)])
def test_gauges_diverge_at_the_buckling_load(power, tolerance):
    """A parabola leaves its tangent gently, and so is noticed late."""
    load = np.linspace(0, 1000, 400)
    bending = 600 * (np.maximum(load - 700, 0) / 300) ** power
    scatter = np.random.default_rng(0).normal(0, 1, (2, 400))
    gauges = [40 - 1.1 * load + bending + scatter[0], -0.9 * load - bending + scatter[1], np.zeros(400)]
    assert divergence_load(load, [1e-6 * gauge for gauge in gauges]).load == approx(700, rel=tolerance)


def test_gauges_that_yield_together_do_not_diverge():
    load = np.linspace(0, 1000, 400)
    strain = 1e-6 * (load + np.maximum(load - 800, 0) ** 2 / 50)
    assert "do not diverge" in divergence_load(load, [strain, 1.2 * strain]).reason
    assert "Fewer than two" in divergence_load(load, [strain]).reason


@pytest.mark.parametrize("size", [1, 20])
@pytest.mark.parametrize("preload", [0, 40, 120])
def test_gauges_that_settle_and_then_run_parallel_show_no_buckling(preload, size):
    load = np.linspace(preload, 200, 60)
    settling = 1 - np.exp(-(load - preload) / 15)
    strains = [size * 1e-6 * (1.2 * (load - preload) - lag * settling) for lag in (0, 8, 16)]
    assert np.isnan(divergence_load(load, strains).load)


def test_there_is_no_buckling_at_a_few_microstrain():
    load = np.linspace(0, 1000, 400)
    bending = 2 * np.maximum(load - 700, 0)
    assert "less than 50 µm/m" in divergence_load(load, [2e-8 * (load + bending), 2e-8 * (load - bending)]).reason


def test_a_preload_does_not_move_the_buckling_load():
    load = np.linspace(400, 1000, 400)
    bending = 2 * np.maximum(load - 800, 0)
    assert divergence_load(load, [1e-6 * (load - 400 + sign * bending) for sign in (1, -1)]).load == approx(
        800, rel=0.01
    )


def test_a_record_that_ends_while_reloading_after_a_pause_has_no_peak():
    rise, again = np.linspace(0, 2.8, 100), np.linspace(0.01, 0.08, 8)
    load = np.r_[STIFFNESS * rise, np.linspace(700, 665, 20), 665 + STIFFNESS * again]
    assert response(load, np.r_[rise, np.full(20, 2.8), 2.8 + again]).ending == "rising"


def test_points_are_put_in_the_order_of_the_curve_even_where_it_snaps_back():
    x = np.r_[np.linspace(0, 5, 30), np.linspace(4.9, 3.9, 15)[1:], np.linspace(4, 9, 30)[1:]]
    y = np.r_[np.linspace(0, 1000, 30), np.linspace(900, 300, 15)[1:], np.linspace(300, 200, 30)[1:]]
    shuffled = np.random.default_rng(0).permutation(len(x))
    assert shuffled[drawn_order(x[shuffled], y[shuffled])].tolist() == list(range(len(x)))


def test_thinning_keeps_the_ends_and_the_peak():
    _, load, _ = compression(100_001)
    picks = thin(load)
    assert len(picks) <= 602
    assert {0, 50_000, 100_000} <= set(picks)


@pytest.mark.parametrize(
    ("left", "back", "readings", "ending"),
    [
        (0, 0.2, 1, "collapsed"),
        (0, 2.0, 1, "collapsed"),
        (300, 0.4, 12, "collapsed"),
        (0, -3, 1, "collapsed"),
        (0, 3.5, 1, "unloaded"),
        (0, 2.5, 40, "unloaded"),
    ],
)
def test_a_fall_that_is_steeper_than_unloading_is_a_sudden_collapse(left, back, readings, ending):
    """The load is still rising at 859 kN, from which elastic unloading gives back 3.4 mm."""
    shortening = np.linspace(0, 3.5, 200)
    load, share = load_at(shortening), np.linspace(0, 1, readings + 1)[1:]
    found = response(np.r_[load, load[-1] + (left - load[-1]) * share], np.r_[shortening, 3.5 - back * share])
    assert (found.ending, found.collapse) == (ending, "sudden" if ending == "collapsed" else None)


@pytest.mark.parametrize(
    ("early", "late", "size"),
    [
        ((0.8, 0.3, 0.6, 0.4), (0.8, 0.5, 0.65, 0.6), 1),
        ((0.8, 0.3, 0.6, 0.4), (0.8, 0.5, 0.65, 0.6), 10),
        ((0.9, 0.2, 0.6), (0.7, 0.5, 0.6), 10),
        ((0.6, 0.5, 0.55), (0.8, 0.4, 0.55), 1),
    ],
)
def test_gauges_that_change_their_rates_as_the_specimen_beds_in_show_no_buckling(early, late, size):
    load = np.linspace(60, 320, 130)
    before, after = np.minimum(load, 140) - 60, np.maximum(load - 140, 0)
    strains = [size * 1e-6 * (first * before + second * after) for first, second in zip(early, late, strict=True)]
    assert "only settle" in divergence_load(load, strains).reason


@pytest.mark.parametrize(("rate", "bending"), [(1e-6, 0.6), (0.15e-6, 2)], ids=["fanning out", "slender, reversing"])
def test_buckling_shows_by_fanning_out_or_by_a_reversal(rate, bending):
    load = np.linspace(0, 1000, 400)
    strains = [rate * (load + sign * bending * np.maximum(load - 700, 0)) for sign in (1, -1)]
    assert divergence_load(load, strains).load == approx(700, rel=0.01)
