"""Monte Carlo simulation."""

import json
import socket

import numpy as np
import pandas as pd
import pytest

from panelbench import workers
from panelbench.api.simulate import simulate
from panelbench.findings import DataError, UsageError
from panelbench.method_runs import monte_carlo
from specimens import table

POWER_LAW = """
import numpy as np
from panelbench import Method, Result

def strength(p, loads, options):
    return Result(strength=np.where(p.E > 215_000, np.nan, p.fy_plate * (p.t / 24) ** 2 * p.b * p.t / p.area))

METHODS = [Method(id="power", title="A power law", reference="None", calculate=strength)]
"""
CSV = "specimen,stiffener,b [mm],t [mm],L [mm],hw [mm],tw [mm],fy [MPa]\n007,flat,600,12,2000,150,14,315\n"


@pytest.fixture
def own_method(tmp_path):
    """A workspace whose method predicts a load of fy b t³/576."""
    (tmp_path / "power.py").write_text(POWER_LAW)
    (tmp_path / "params.yaml").write_text("methods: {files: [power.py]}\ncalibration: {scatter: {fy: 0.08, t: 0.02}}")
    return tmp_path


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "panels.csv").write_text(CSV)
    return "panels.csv"


def test_a_power_law_has_its_lognormal_spread_and_its_exponents(own_method):
    found = simulate("S", "power", specimens=table(), samples=20_000, workspace=own_method)
    variances = np.log1p([0.08**2, 0.02**2]) * [1, 9]
    assert found.spread["as_given_kN"] == pytest.approx(315 * 700 * 12**3 / 576 / 1e3)
    # Three standard errors of 20,000 samples.
    assert found.spread["cov"] == pytest.approx(np.sqrt(np.expm1(variances.sum())), rel=0.015)
    assert found.samples["fy_factor"].mean() == pytest.approx(1, abs=0.002)
    assert found.drivers["variable"].tolist() == ["fy", "t", "unexplained"]
    assert found.drivers["elasticity"][:2].tolist() == pytest.approx([1, 3])
    assert found.drivers["share"].tolist() == pytest.approx([*variances / variances.sum(), 0], abs=1e-9)


def test_samples_without_a_prediction_are_counted_and_warned_of(own_method, caplog):
    found = simulate("S", "power", specimens=table(), scatter={"E": 0.05, "sigma_r": 0.3}, workspace=own_method)
    lost = (found.samples["E_factor"] * 206_000 > 215_000).sum()
    assert (found.spread["n_not_converged"], found.spread["n_ok"]) == (lost, 1000 - lost)
    assert f"{lost} of 1000 samples have no prediction" in caplog.text
    assert "no value of sigma_r" in caplog.text


def test_the_draws_of_a_variable_depend_on_the_seed_alone():
    alone = monte_carlo.draw_factors({"t": 0.1}, 50, 7)["t"]
    assert alone.equals(monte_carlo.draw_factors({"fy": 0.1, "t": 0.1}, 80, 7)["t"][:50])
    assert not alone.equals(monte_carlo.draw_factors({"t": 0.1}, 50, 8)["t"])


def test_one_process_several_and_a_cluster_give_the_same_samples(monkeypatch, tmp_path):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(monte_carlo, "TRACED_TASK", 8)

    def samples(**where):
        found = simulate("S", "collapse", specimens=table(), samples=20, seed=3, workspace=tmp_path, **where)
        return found.samples

    alone = samples(workers=1)
    assert alone["P_pred_kN"].nunique() == 20
    pd.testing.assert_frame_equal(samples(workers=2), alone, check_exact=True)
    with distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp",
        n_workers=2,
        threads_per_worker=1,
        processes=False,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    ) as cluster:
        pd.testing.assert_frame_equal(samples(scheduler=cluster.scheduler_address), alone, check_exact=True)
        with pytest.raises(UsageError, match="cluster failed with ValueError"):
            list(workers.run_all(int, ["not a number"], scheduler=cluster.scheduler_address))


def test_a_scheduler_that_does_not_answer_is_a_usage_error(cli, file, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        done = cli("simulate", "007", "csa-s136", "--file", file, "--scheduler", address)
    assert done.status == 2
    assert "No Dask scheduler answers" in done.err


def test_the_command_prints_the_spread_and_writes_the_samples(cli, file):
    arguments = ("simulate", "007", "csa-s136", "--file", file, "--samples", 200, "--scatter", "E=0")
    text, as_json = cli(*arguments, "-o", "samples.csv"), cli(*arguments, "--json")
    found, samples = json.loads(as_json.out), pd.read_csv("samples.csv")
    assert (text.status, as_json.status) == (0, 0)
    assert "Inputs that drive the spread" in text.out
    assert found["spread"]["median_kN"] == pytest.approx(samples["P_pred_kN"].median())
    assert {row["variable"] for row in found["drivers"]} == {"fy", "t", "tw", "hw", "unexplained"}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--samples", 3), "number of samples"),
        (("--seed", -1), "seed"),
        (("--workers", 0), "workers"),
        (("--scatter", "colour=0.1"), "'fy'"),
        (("--scatter", "fy=7"), "scatter.fy"),
        (("--scheduler", ""), "address is empty"),
        (("-o", "samples.doc"), "--output"),
    ],
)
def test_bad_arguments_are_usage_errors(cli, file, arguments, words):
    done = cli("simulate", "007", "csa-s136", "--file", file, *arguments)
    assert done.status == 2
    assert words in done.err


def test_a_specimen_that_the_method_cannot_predict_is_refused_with_the_reason(cli, file, tmp_path):
    (tmp_path / file).write_text(CSV.replace("2000", ""))
    done = cli("simulate", "007", "collapse", "--file", file)
    assert done.status == 1
    assert "needs L" in done.err


def test_a_result_without_axial_load_has_no_spread_of_it():
    plate = table(stiffener="none", hw=np.nan, tw=np.nan, bf=np.nan, tf=np.nan, sigma_y=80.0, sigma_test=0.0)
    with pytest.raises(DataError, match="no axial load"):
        simulate("S", "plate-biaxial-dnv", specimens=plate)
