import numpy as np
import pandas as pd
import pytest

from panelbench.fields.modes import Mode
from panelbench.findings import UsageError
from panelbench.methods.engine import prediction as engine
from panelbench.methods.engine import sharing
from panelbench.methods.engine.declaration import GAMMA_M, Method, Option, Range, Remark, Result
from panelbench.methods.engine.options import resolve_options
from panelbench.methods.engine.registry import registry
from specimens import table

AREA = 700 * 12 + 200 * 9 + 90 * 12


def linear(p, loads, options):
    """σ/200 + M/100 kN·m ≤ 1."""
    return Result(usage=loads.sigma / 200 + loads.M / 100e6, mode=Mode.YIELD)


def toy(calculate=linear, **declared):
    return Method(**{"id": "toy", "title": "", "reference": "", "calculate": calculate, "loads": ("M",), **declared})


def test_with_a_test_result_all_loads_grow_together():
    row = engine.predict(table(sigma_test=150.0, M=50.0), [toy(code_check=True)]).iloc[0]
    assert (row.status, row["mode"]) == ("ok", "yield")
    assert (row.ratio, row.interaction_value, row.sigma_pred_MPa) == pytest.approx((1.25, 1.25, 120))
    assert row.P_pred_kN == pytest.approx(120 * AREA / 1e3)


def test_without_one_the_other_loads_are_held():
    row = engine.predict(table(M=50.0), [toy(code_check=True)]).iloc[0]
    assert row.sigma_pred_MPa == pytest.approx(100)
    assert np.isnan([row.ratio, row.interaction_value]).all()


def test_load_stress_and_strength_ratio_are_the_same_result():
    nan = np.nan
    frame = table(
        P_test=[157.5 * AREA / 1e3, nan, nan], sigma_test=[nan, 157.5, nan], strength_ratio=[nan, nan, 157.5 / 315]
    )
    assert engine.predict(frame, [toy()]).ratio.tolist() == pytest.approx([157.5 / 200] * 3)


def test_stiffeners_share_the_moment_and_the_load_acts_on_the_whole_width():
    row = engine.predict(table(n_stiffeners=2, B=2100.0, M=100.0), [toy()]).iloc[0]
    assert row.P_pred_kN == pytest.approx(100 * (2 * AREA + 700 * 12) / 1e3)


@pytest.mark.parametrize(
    ("columns", "status", "reason"),
    [
        ({"L": np.nan}, "missing_input", "needs L"),
        ({"stiffener": "none"}, "not_applicable", "unstiffened"),
        ({"tau": 10.0}, "not_applicable", "no term for tau"),
        ({"M": 150.0}, "not_applicable", "no axial strength is left"),
        ({"e": 3.0}, "outside_validity", "eccentricity"),
        ({"ends": "clamped"}, "outside_validity", "clamped"),
        ({"damage": "dent"}, "outside_validity", "damage"),
        ({"t": 5.0}, "outside_validity", "outside β ≤ 4"),
    ],
)
def test_each_row_says_what_became_of_it(columns, status, reason):
    row = engine.predict(table(**columns), [toy(validity=(Range("β", lambda p: p.beta, high=4),))]).iloc[0]
    assert row.status == status
    assert reason in row.reason
    assert np.isfinite(row.P_pred_kN) == (status == "outside_validity")


def test_a_method_that_raises_spoils_only_the_rows_that_make_it_raise():
    def touchy(p, loads, options):
        if (p.t == 13).any():
            raise ZeroDivisionError("thirteen")
        return Result(strength=np.where(p.t == 14, np.nan, 100.0), notes=[Remark(p.t == 12, "assumed")])

    found = engine.predict(table(t=[11.0, 12, 13, 14]), [toy(touchy, id="touchy"), toy()])
    assert found.status.tolist() == ["ok", "ok", "not_converged", "not_converged", *["ok"] * 4]
    assert found.reason.tolist()[:3] == ["", "assumed", "the method raised ZeroDivisionError: thirteen"]


def test_batches_change_nothing(monkeypatch):
    frame = table(specimen=list("abcde"), M=[0.0, 10, 20, 30, 40])
    whole = engine.predict(frame, [toy(), toy(id="other")])
    monkeypatch.setattr(sharing, "BATCH", 2)
    pd.testing.assert_frame_equal(engine.predict(frame, [toy(), toy(id="other")]), whole)


def traced(p, path, options):
    factor = p.t / 16 * np.where(p.t == 13, np.nan, 1)
    return Result(
        factor=factor,
        stronger_factor=np.where(np.isnan(p.w0_stiffener), 1.25 * factor, np.nan),
        failures=[Remark(p.t == 13, "stalled")],
        own_rules=[Remark(p.t > 11, "thick plates"), Remark(p.t > 0, "all")],
    )


def test_own_rules_and_the_stronger_bow_have_their_columns():
    frame = table(t=[8.0, 12.0, 13.0], w0_stiffener=[np.nan, 2.0, np.nan], sigma_test=200.0)
    found = engine.predict(frame, [toy(None, trace=traced)])
    assert found.own_rule.tolist() == ["all", "thick plates; all", ""]
    assert found.ratio_stronger_bow.tolist() == pytest.approx([1.6, np.nan, np.nan], nan_ok=True)
    assert found.P_stronger_bow_kN[0] == pytest.approx(1.25 * found.P_pred_kN[0])
    assert (found.status[2], found.reason[2]) == ("not_converged", "stalled")


def test_workers_change_nothing_and_each_method_has_its_own_batches(monkeypatch, tmp_path):
    (tmp_path / "slow.py").write_text(
        "from panelbench import Method, Result\n"
        "METHODS = [Method(id='slow', title='', reference='', trace=lambda p, *_: Result(factor=p.t / 16 + len(p)))]"
    )
    frame, sizes = table(t=np.linspace(8, 20, 9)), set()
    methods = [registry([tmp_path / "slow.py"])["slow"], toy(lambda p, *rest: sizes.add(len(p)) or linear(p, *rest))]
    monkeypatch.setattr(sharing, "TRACED_BATCH", 2)
    here = engine.predict(frame, methods)
    monkeypatch.setattr(sharing, "SHARED_FROM", 2)
    pd.testing.assert_frame_equal(engine.predict(frame, methods, workers=2), here, check_exact=True)
    assert sizes == {9}
    assert here.method.tolist() == ["slow"] * 9 + ["toy"] * 9


def test_a_method_on_request_gets_all_its_panels_at_once_and_may_refuse_to_run(monkeypatch):
    def without_solver(p, path, options):
        raise UsageError(f"no solver for {len(p)} panels")

    monkeypatch.setattr(sharing, "TRACED_BATCH", 2)
    with pytest.raises(UsageError, match="for 5 panels"):
        engine.predict(table(t=[12.0] * 5), [toy(None, trace=without_solver, on_request=True)])


def test_a_result_with_no_axial_stress_has_a_ratio():
    by_strength = toy(lambda p, loads, _: Result(strength=200 * (1 - loads.M / 100e6)), id="strength")
    found = engine.predict(table(sigma_test=0.0, M=80.0), [toy(), by_strength])
    assert found.ratio.tolist() == pytest.approx([0.8, 0.8])
    assert found.P_pred_kN.tolist() == [0, 0]


def test_a_method_s_own_option_wins_over_the_shared_one():
    methods = [toy(id=name, options=(GAMMA_M, Option("on", True, ""))) for name in ("a.1", "b")]
    found = resolve_options(methods, {"a.1.gamma_m": "1.3", "gamma_m": 1.15, "b.on": "off"})
    assert found == {"a.1": {"gamma_m": 1.3, "on": True}, "b": {"gamma_m": 1.15, "on": False}}


@pytest.mark.parametrize("given", [{"gama_m": 1}, {"gamma_m": "1,15"}, {"gamma_m": 0}, {"gamma_m": "nan"}])
def test_a_wrong_option_is_refused(given):
    with pytest.raises(UsageError, match="gam"):
        resolve_options([toy(options=(GAMMA_M,))], given)
