import shutil

import numpy as np
import pandas as pd
import pytest

import panelbench
from panelbench import UsageError
from panelbench.method_runs.planning.candidates import candidates
from panelbench.method_runs.planning.choice import Rig, within_reach
from panelbench.method_runs.planning.coverage import distance_to_nearest, features
from panelbench.stats.calibration import outlook


@pytest.fixture(scope="module", autouse=True)
def _quick():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(outlook, "TRIALS", 16)
        patch.setattr("panelbench.method_runs.planning.candidates.DRAWS", 3000)
        yield


@pytest.fixture(scope="module")
def planned(published_workspace, tmp_path_factory):
    path = tmp_path_factory.mktemp("plan") / "plan.xlsx"
    return panelbench.plan(4, max_load="400 tf", max_length="10 ft", output=path, workspace=published_workspace), path


def test_the_specimens_can_be_built_and_fit_the_rig(planned):
    found, path = planned
    rows = panelbench.assess(path, ["collapse"], inputs=True)
    assert list(rows.status) == ["ok"] * 4
    assert list(rows.P_pred_kN) == pytest.approx(list(found.specimens.expected_load_kN), abs=0.51)
    assert (1.2 * rows.P_pred_kN < found.specimens.upper_load_kN).all()
    assert found.specimens.upper_load_kN.max() <= 400 * 9.80665
    assert (rows.L * np.where(rows.ends == "continuous", 2, 1)).max() <= 3048
    assert (rows.t % 1 == 0).all() and rows.profile_name.notna().all()
    assert rows.beta.between(1.3, 3.3).all() and rows.column_slenderness.between(0.25, 1).all()


def test_the_plan_goes_where_the_pinned_tees_of_the_published_tests_are_not(planned):
    found = planned[0]
    assert not ((found.specimens.stiffener == "tee") & (found.specimens.ends == "pinned")).any()
    assert len(found.specimens[["stiffener", "ends"]].drop_duplicates()) >= 3
    kinds = found.coverage.set_index("kind")
    assert tuple(kinds.loc["pinned tees"]) == (13, 0)
    assert kinds.planned[kinds.tests == 0].sum() >= 4
    assert found.outlook["factor_low"] < found.outlook["factor_now"] < found.outlook["factor_high"]
    assert len(found.plot().axes) == 2


def test_add_takes_the_table_once_it_has_results_and_plan_leaves_it_alone(planned, published_workspace, tmp_path):
    table = pd.read_excel(planned[1], engine="calamine")
    table.assign(**{"P_test [kN]": table.expected_load_kN}).to_csv(tmp_path / "tested.csv", index=False)
    shutil.copytree(published_workspace / "raw", tmp_path / "raw")
    panelbench.add("tested", tmp_path / "tested.csv", workspace=tmp_path)
    settings = (tmp_path / "raw/tested/campaign.toml").read_text("utf-8")
    assert [line for line in settings.splitlines() if line.endswith('"P_test"')] == ['"P_test [kN]" = "P_test"']
    with pytest.raises(UsageError, match="holds test results"):
        panelbench.plan(max_load=5000, max_length=3000, output=tmp_path / "tested.csv", workspace=published_workspace)


def test_a_study_file_narrows_the_choice(cli, published_workspace, tmp_path):
    (tmp_path / "mine.toml").write_text(
        '[ranges]\nstiffener = "flat"\nends = "pinned"\nt = 8\nfy = 300\nn_stiffeners = 2'
    )
    rig = ["--specimens", 2, "--max-load", "5 MN", "--max-length", "3 m", "-o", tmp_path / "plan.csv"]
    done = cli("-C", published_workspace, "plan", *rig, "--study", tmp_path / "mine.toml")
    table = pd.read_csv(tmp_path / "plan.csv")[["stiffener", "ends", "t [mm]", "fy_plate [MPa]", "n_stiffeners"]]
    assert table.to_numpy().tolist() == [["flat", "pinned", 8, 300, 2]] * 2
    assert "The first tests of: pinned flat bars" in done.out and "with its direction" in done.out
    assert max(map(len, done.out.splitlines())) <= 100


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"max_load": "5"}, "no unit"),
        ({"max_load": "3 m"}, "--max-load"),
        ({"max_length": "-3 m"}, "above zero"),
        ({"max_length": "0.3 m"}, "none is left by --max-length"),
        ({"max_load": "10 kN"}, "Too few panels fit"),
        ({"specimens": 0}, "--specimens"),
        ({"output": "plan.pdf"}, ".csv or .xlsx"),
    ],
)
def test_an_impossible_request_says_why(published_workspace, changed, words):
    with pytest.raises(UsageError, match=words):
        panelbench.plan(**{"max_load": "5 MN", "max_length": "3 m"} | changed, workspace=published_workspace)


def test_a_small_rig_gets_fewer_stiffeners():
    pool = candidates([{}], 3000)
    counts = [set(within_reach(pool, 2, Rig(load, 1.15, 1.4)).n_stiffeners) for load in (5000, 800)]
    assert counts == [{3}, {1}]


def test_the_distance_is_that_of_the_manual():
    plates = pd.DataFrame({"stiffener": "none", "b": 600, "t": [10, 20, 20], "fy_plate": 206, "tau": [0, 0, 50]})
    own = features(plates)
    step = 30 * np.sqrt(0.001) / 1.5
    assert distance_to_nearest(own, own[:1]) == pytest.approx([0, step, np.hypot(step, 1)])
