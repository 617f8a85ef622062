import numpy as np
import pytest
from pytest import approx

from panelbench.measurements.profiles import numerics as residual


@pytest.mark.parametrize("welds", [[300], [0, 600]])
def test_the_rectangular_block_gives_back_eta(welds):
    """σr/σy = 2η/(b/t − 2η), whether the weld lies in the middle or half of one at each end."""
    position = np.arange(5, 600, 10.0)
    welded = np.abs(position[:, None] - welds).min(axis=1) < 40
    plate = residual.Profile(position, np.where(welded, -350, 350 * 8 / 52))
    assert residual.tension_block(plate, 10, 350) == approx(4)
    assert plate.mean_compression == approx(350 * 8 / 52)
    assert residual.equilibrium_error([(plate, 6000)]) == approx(0, abs=1e-12)
    assert residual.looks_welded(plate)


def test_strips_count_by_their_width_and_parts_by_their_area():
    uneven = residual.Profile(np.array([0, 10, 20, 60.0]), np.array([10, 10, 10, 40.0]))
    assert uneven.mean_compression == approx((45 * 10 + 40 * 40) / 85)
    even = [residual.Profile(np.arange(3.0), np.full(3, stress)) for stress in (10.0, -10.0)]
    assert residual.equilibrium_error([(even[0], 300), (even[1], 100)]) == approx(0.5)


def test_a_compressed_strip_grows_when_cut_free():
    assert residual.released_stress(np.array(100.0), np.array(100.02), 200_000) == approx(40)
