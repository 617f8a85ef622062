import numpy as np
import pytest

from panelbench.conversion import to_loads, to_panels
from panelbench.mechanics import moments
from specimens import table

LINE = 0.1 * 700 * 2400**2


@pytest.mark.parametrize(
    ("ends", "span", "support"), [("pinned", 8, 0), ("sniped", 8, 0), ("continuous", 24, 1), ("clamped", 24, 1)]
)
def test_a_pressure_and_its_moment_are_the_same_beam(ends, span, support):
    frame = table(ends=ends, pressure=[0.1, 0.0], M=[0.0, LINE / span / 1e6])
    p = to_panels(frame)
    loads = to_loads(frame, p, np.zeros(2))
    assert moments.span_moment(p, loads) == pytest.approx([LINE / span] * 2)
    assert moments.support_moment(p, loads) == pytest.approx([-support * LINE / 12] * 2)
    assert moments.pinned_moment(p, loads) == pytest.approx([LINE / 8] * 2)
    assert moments.line_load(p, loads) == pytest.approx([70, 70])
