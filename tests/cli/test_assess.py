import io
import json
import subprocess
import sys

import pandas as pd
import pytest

import panelbench
from panelbench.methods.engine.registry import registry, select
from specimens import ROOT

PANELS = ROOT / "examples/panels.csv"
COLUMNS = "campaign specimen method status reason mode P_pred_kN sigma_pred_MPa ratio interaction_value quantity"
ADDED = "own_rule P_stronger_bow_kN ratio_stronger_bow"
UNNAMED = [method.id for method in select(registry(), None)]
HEADER = "specimen,stiffener,b [mm],t [mm],L [mm],hw [mm],tw [mm],fy [MPa],E [MPa]\n"


def test_assess_gives_a_row_for_every_specimen_and_method(cli):
    done = cli("assess", PANELS, "--format", "csv")
    rows = pd.read_csv(io.StringIO(done.out))
    assert (done.status, list(rows)) == (0, [*COLUMNS.split(), *ADDED.split()])
    assert len(rows) == 3 * len(UNNAMED)


def test_a_material_factor_divides_a_pure_axial_strength():
    plain, factored = (panelbench.assess(PANELS, ["csa-s16"], options={"gamma_m": g}).P_pred_kN[0] for g in (1, 1.15))
    assert plain / factored == pytest.approx(1.15)


def test_units_and_row_order_change_no_prediction():
    metric = pd.read_csv(PANELS)
    inches = metric.rename(columns=lambda name: name.replace("[mm]", "[in]").replace("[MPa]", "[ksi]")).iloc[::-1]
    inches = inches.assign(**{name: inches[name] / 25.4 for name in inches if "[in]" in name})
    inches["fy [ksi]"] /= 6.894757293168361
    first, second = (panelbench.assess(f).set_index(["specimen", "method"]).sort_index() for f in (metric, inches))
    pd.testing.assert_frame_equal(first, second, rtol=1e-5)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--method", "csa-s17"], "Did you mean csa-s16"),
        (["--set", "gamma=2"], "gamma_m"),
        (["--set", "gamma_m"], "KEY=VALUE"),
        (["--format", "doc"], "doc"),
    ],
)
def test_bad_usage_is_status_2(cli, arguments, words):
    done = cli("assess", PANELS, *arguments)
    assert (done.status, done.out) == (2, "")
    assert words in done.err


def test_bad_data_is_status_1_with_its_place(cli, tmp_path):
    (tmp_path / "bad.csv").write_text(HEADER + "A,flat,500,10,2000,120,12,355,200\n")
    done = cli("assess", tmp_path / "bad.csv")
    assert (done.status, done.out) == (1, "")
    assert all(words in done.err for words in ("bad.csv", "row 2", "column E", "200"))


def test_explain_ends_where_the_check_reaches_one(cli):
    done = cli("explain", "synthetic bottom", "csa-s16", "--file", PANELS, "--json")
    steps = {step["symbol"]: step["value"] for step in json.loads(done.out)["steps"]}
    assert steps["P"] / steps["Pu"] + steps["U1"] * steps["M"] / steps["Mu"] == pytest.approx(1)


@pytest.mark.parametrize("method", UNNAMED)
def test_every_method_explains_itself(method):
    sizes = {"b": 600, "t": 10, "L": 2400, "fy": 315, "w0_plate": 2, "sigma_r": 30}
    panels = pd.DataFrame(
        [
            {"specimen": "panel", "stiffener": "flat", "hw": 140, "tw": 14},
            {"specimen": "plate", "stiffener": "none"},
            {"specimen": "transverse", "stiffener": "none", "sigma_y": 40, "sigma_test": 0},
        ]
    ).assign(**sizes)
    shown = (panelbench.explain(name, method, specimens=panels).steps for name in panels.specimen)
    assert any((steps.part == "calculation").sum() >= 2 for steps in shown)


def test_methods_shows_reference_validity_and_evidence(cli):
    out = cli("methods", "csa-s16").out
    assert all(words in out for words in ("CSA S16-01", "L/r ≤ 200", "checked by limit cases only"))


@pytest.mark.parametrize(
    ("code", "words"),
    [("x = 1", "declares no method"), ("1 / 0", "ZeroDivisionError"), (None, "no such Python file")],
)
def test_a_user_s_file_that_does_not_load_is_named(cli, tmp_path, code, words):
    (tmp_path / "params.yaml").write_text("methods: {files: [mine.py]}")
    if code:
        (tmp_path / "mine.py").write_text(code)
    done = cli("-C", tmp_path, "methods")
    assert done.status == 1
    assert "mine.py" in done.err and words in done.err


@pytest.mark.parametrize(
    "place", ["{import_}\ndef f(p, *_):", "def f(p, *_):\n    {import_}"], ids=["top", "in the function"]
)
def test_a_user_s_method_imports_the_file_beside_it_in_each_workspace(tmp_path, place):
    code = place.format(import_="from shares import SHARE") + "\n    return Result(strength=SHARE * p.fy_plate)\n"
    declared = "METHODS = [Method(id='mine', title='', reference='', calculate=f)]"
    found = []
    for folder, share in ((tmp_path / "one", "0.25"), (tmp_path / "two", "0.125"), (tmp_path / "one", "0.5")):
        (folder / "methods").mkdir(parents=True, exist_ok=True)
        (folder / "params.yaml").write_text("methods: {files: [methods/mine.py]}")
        (folder / "methods/mine.py").write_text(f"from panelbench import Method, Result\n{code}{declared}")
        (folder / "methods/shares.py").write_text(f"SHARE = {share}")
        found.append(panelbench.assess(PANELS, ["mine"], workspace=folder).sigma_pred_MPa[0])
    assert [each / found[0] for each in found] == [1, 0.5, 2]


def test_keep_is_refused_before_any_work_without_the_finite_element_method(cli, tmp_path):
    done = cli("assess", PANELS, "--method", "csa-s16", "--keep", tmp_path / "models")
    assert (done.status, done.out, "shell-fe" in done.err) == (2, "", True)


def test_a_method_on_request_is_listed_but_not_run():
    assert "shell-fe" in set(panelbench.list_methods().method) - set(UNNAMED)


def test_an_installed_entry_point_adds_a_method(tmp_path, monkeypatch):
    (tmp_path / "own_rule.py").write_text((ROOT / "examples/own_method.py").read_text("utf-8"), "utf-8")
    (tmp_path / "own_rule-1.dist-info").mkdir()
    (tmp_path / "own_rule-1.dist-info/METADATA").write_text("Name: own-rule\nVersion: 1\n")
    (tmp_path / "own_rule-1.dist-info/entry_points.txt").write_text("[panelbench.methods]\nown = own_rule:METHODS\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert panelbench.assess(PANELS, ["rankine"]).status[0] == "ok"


@pytest.mark.parametrize(
    ("arguments", "heavy"),
    [(["--help"], ("pandas", "numpy")), (["assess", PANELS], ("great_expectations", "statsmodels", "matplotlib"))],
)
def test_a_quick_command_imports_nothing_heavy(arguments, heavy):
    command = [sys.executable, "-X", "importtime", "-m", "panelbench", *arguments]
    imported = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stderr
    assert [name for name in heavy if name in imported] == []


def test_init_overwrites_nothing(cli, tmp_path):
    (tmp_path / "params.yaml").write_text("mine")
    assert cli("init", tmp_path).status == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("params.yaml", "mine")]


@pytest.mark.parametrize("command", ["assess", "buckle"])
def test_results_are_never_written_over_the_input(cli, tmp_path, command):
    path = tmp_path / "panels.csv"
    path.write_bytes(PANELS.read_bytes())
    assert cli(command, path, "--output", path).status == 2
    assert path.read_bytes() == PANELS.read_bytes()
