"""Where the beam-column checks of SSC-433 give a number that the panel cannot carry, they say so."""

import numpy as np
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics.section import gross_section, plastic_moment
from specimens import random_table, run_method, table

METHODS = ["csa-s136", "csa-s16", "api-2v", "perry-robertson"]


@pytest.mark.parametrize("method", METHODS)
def test_a_load_above_squash_is_flagged(method):
    row = run_method(method, table(t=40.0, L=700.0, fy_plate=460.0, fy_web=235.0, fy_flange=235.0)).iloc[0]
    assert row["P_pred_kN"] > (28000 * 460 + 2880 * 235) / 1e3
    assert row["status"] == "outside_validity"
    assert "squash load" in row["reason"]


@pytest.mark.parametrize("method", METHODS)
def test_no_plain_result_passes_the_euler_load_or_a_plastic_hinge(method):
    frame = random_table(400, seed=2, e=np.resize([0.0, 10.0, 40.0], 400))
    frame["L"] *= 2.5
    rows, p = run_method(method, frame), to_panels(frame)
    force, ok = rows["P_pred_kN"].to_numpy() * 1e3, (rows["status"] == "ok").to_numpy()
    reserve = 1 - force / (np.pi**2 * p.E * gross_section(p).inertia / p.L**2)
    assert 20 < ok.sum() < 400
    assert (reserve[ok] > 1e-6).all()
    assert (force * p.e <= reserve * plastic_moment(p, p.b, force))[ok].all()


def test_api_is_flagged_where_the_column_is_weaker_than_the_plate():
    rows = run_method("api-2v", table(L=[2400.0, 7000.0]))
    assert list(rows["status"]) == ["ok", "outside_validity"]
    assert "as a column" in rows["reason"][1]


def test_perry_robertson_flags_a_nearly_perfect_column():
    rows = run_method("perry-robertson", table(e=[0.0, 0.1, 3.0]))
    assert list(rows["reason"].str.contains("perfect column")) == [True, True, False]


def test_pressure_on_a_continuous_stiffener_is_said_to_act_on_a_pinned_span():
    assert "pinned span" in run_method("csa-s16", table(ends="continuous", pressure=0.05))["reason"][0]
