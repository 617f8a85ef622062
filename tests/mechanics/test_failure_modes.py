"""The one definition of each failure mode."""

import pytest

from panelbench.mechanics.failure_modes import Mechanism, Stresses, failure_mode


@pytest.mark.parametrize(
    ("stresses", "mechanism", "mode"),
    [
        ((350, 0, 0), Mechanism(), "yield"),
        ((0, 0, 180), None, "yield"),
        ((100, 0, 60), Mechanism(), "shear"),
        ((100, 0, 55), None, "plate-buckling"),
        ((50, 80, 0), Mechanism(deflection=1.1, plate_deflection=2), "overall-buckling"),
        ((50, 80, 0), Mechanism(deflection=0.9, plate_deflection=2), "plate-buckling"),
        ((200, 0, 0), Mechanism(deflection=1, sway=5), "plate-induced"),
        ((200, 0, 0), Mechanism(deflection=1, top_yields_in_tension=True), "tension-yield"),
        ((200, 0, 0), Mechanism(deflection=1, sway=0.45, fails_at_top=True), "stiffener-induced"),
        ((200, 0, 0), Mechanism(deflection=1, sway=0.55, fails_at_top=True), "tripping"),
        ((200, 0, 0), Mechanism(deflection=1, sway=0.55, bulge=0.6, fails_at_top=True), "web-buckling"),
    ],
)
def test_each_mode_has_its_criterion(stresses, mechanism, mode):
    found = failure_mode(Stresses(*stresses, fy_mean=355, fy_plate=315), mechanism and (lambda: mechanism))
    assert found.label == mode
