"""The engine's flags on any method, against the classical buckling loads."""

import numpy as np
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics.grillage import lowest_orthotropic_stress, relative_stiffness, transverse_buckling_stress
from panelbench.mechanics.section import gross_section
from panelbench.methods.engine.declaration import ANY_ENDS, Method, Result
from panelbench.methods.engine.prediction import predict
from specimens import table

LIGHT = {"stiffener": "angle", "b": 550.0, "t": 9.5, "L": 3190.0, "hw": 110.0, "tw": 6.0, "bf": 60.0, "tf": 9.0}
PANEL = to_panels(table(**LIGHT))
INERTIA = gross_section(PANEL).inertia[0]
EULER = np.pi**2 * 206_000 * INERTIA / (PANEL.area[0] * 3190**2)
# Whatever the test carried.
ANYTHING = Method(
    id="anything",
    title="",
    reference="",
    trace=lambda p, *_: Result(factor=np.ones(len(p))),
    loads=("sigma_y", "tau"),
    ends=ANY_ENDS,
)


def buckles(name, bound, margin=0.001, **columns):
    """Whether the rows just below and just above the bound are flagged."""
    frame = table(
        **{**LIGHT, "fy": 2000.0, "sigma_test": 0.0, name: [(1 - margin) * bound, (1 + margin) * bound]} | columns
    )
    return predict(frame, [ANYTHING]).reason.str.contains("elastic buckling stress").tolist()


def test_the_squash_load_counts_each_part_s_own_steel():
    squash = (8400 * 355 + 2880 * 235) / 11_280
    found = predict(table(fy=235.0, fy_plate=355.0, sigma_test=[squash, 1.001 * squash]), [ANYTHING])
    assert found.status.tolist() == ["ok", "outside_validity"]
    assert found.reason[1] == "the load passes the squash load"


@pytest.mark.parametrize(("ends", "times"), [("pinned", 1), ("continuous", 1), ("clamped", 4)])
def test_a_wide_panel_has_euler_s_load(ends, times):
    assert buckles("sigma_test", times * EULER, ends=ends) == [False, True]


def test_transverse_stress_has_eq_3_117():
    assert transverse_buckling_stress(PANEL) == pytest.approx(51.3, abs=0.05)
    assert buckles("sigma_y", 51.3, margin=0.003) == [False, True]  # Eq. 3.117 counts the plate's own stiffness twice.


def test_shear_has_about_the_stress_of_rp_c201_7_48():
    stress = 36 * 206_000 / (550 * 9.5 * 3190**2) * (550 * 9.5**3 / 10.9 * INERTIA**3) ** 0.25
    assert buckles("tau", stress, margin=0.1) == [False, True]  # The rule's 36 stands for 32.5 and a term in twisting.


@pytest.mark.parametrize("L", [3190.0, 12_000.0])
def test_supported_edges_have_the_orthotropic_plate_s_load(L):
    p = to_panels(table(**LIGHT, n_stiffeners=2, B=1650.0))
    stress = lowest_orthotropic_stress(p, p.B, np.array([L]), relative_stiffness(p, INERTIA, p.b) - 1)[0]
    assert buckles("sigma_test", stress, L=L, n_stiffeners=2, B=1650.0) == [False, True]
