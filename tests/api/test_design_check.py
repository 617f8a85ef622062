import logging
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import panelbench
from panelbench import DataError, UsageError
from panelbench.api.factors import Factors
from specimens import table

TEE = {"specimen": "deck", "stiffener": "tee", "ends": "continuous", "b": 800, "t": 14, "L": 3000, "hw": 300, "tw": 10}
TEE |= {"bf": 100, "tf": 15, "fy": 355, "E": 206_000, "nu": 0.3}
AREA = 800 * 14 + 300 * 10 + 100 * 15
# It yields before it buckles, so every rule ends at von Mises' ellipse.
STOCKY = {"specimen": "plate", "stiffener": "none", "b": 600, "t": 50, "L": 1800, "fy": 300, "E": 206_000, "nu": 0.3}
RULE = ["dnv-rp-c201"]


def rows(base, *changes):
    return pd.DataFrame([base | change for change in changes])


def test_the_factor_acts_on_shear_as_on_the_axial_load():
    found = panelbench.assess(rows(STOCKY, {"tau": 80, "sigma_design": 100}), RULE, factor=1.5).iloc[0]
    assert found.utilisation == pytest.approx(1.5 * np.sqrt(100**2 + 3 * 80**2) / 300)
    assert found.sigma_Rd_MPa == pytest.approx(np.sqrt(200**2 - 3 * 80**2))
    assert found.P_Rd_kN == pytest.approx(found.sigma_Rd_MPa * 600 * 50 / 1e3)
    assert found.sigma_pred_MPa == pytest.approx(np.sqrt(300**2 - 3 * 80**2))
    assert np.isnan(found.ratio)


# `collapse` follows another load path when the other loads are held, and in other steps.
@pytest.mark.parametrize(("method", "tolerance"), [("dnv-rp-c201", 1e-6), ("iacs-s35", 1e-6), ("collapse", 0.02)])
def test_the_design_resistance_leaves_the_whole_factor_on_all_loads(method, tolerance):
    panels = rows(TEE, {}, {"tau": 60}, {"tau": 100}, {"pressure": 0.05}, {"sigma_y": 20, "M": 10})
    resistance = panelbench.assess(panels, [method], factor=1.47).sigma_Rd_MPa
    as_tests = panels.assign(specimen=list("abcde"), sigma_test=resistance)
    assert list(1 / panelbench.assess(as_tests, [method]).ratio) == pytest.approx([1.47] * 5, rel=tolerance)
    checked = panelbench.assess(panels.assign(P_design=resistance * AREA / 1e3), [method], factor=1.47)
    assert list(checked.utilisation) == pytest.approx([1] * 5, rel=tolerance)


def test_utilisation_is_in_proportion_to_the_loads_however_overloaded():
    sizes = np.array([0, 1e-4, 1, 3, 12])
    found = panelbench.assess(rows(TEE, *({"sigma_design": 100 * n, "tau": 90 * n} for n in sizes)), RULE, factor=1.2)
    assert list(found.utilisation) == pytest.approx(sizes * found.utilisation[2])
    assert (set(found.status), list(found.load_case)) == ({"ok"}, list("12345"))
    assert list(found.sigma_Rd_MPa[3:]) == [0, 0]


def test_a_test_result_beside_the_design_load_changes_no_design_value():
    panels = rows(TEE | {"tau": 50, "sigma_design": 90}, {"specimen": "a"}, {"specimen": "b", "sigma_test": 250})
    found = panelbench.assess(panels, RULE, factor=1.3)
    assert found.utilisation[0] == found.utilisation[1]
    assert found.sigma_Rd_MPa[0] == found.sigma_Rd_MPa[1]


def test_a_row_that_is_flagged_only_at_the_design_point_has_no_design_value():
    """The pressure is harmless as given. It shears the web when it grows to failure, for want of an axial load."""
    panel = rows(TEE, {"pressure": 0.1, "sigma_design": 1})
    assert panelbench.assess(panel.drop(columns="sigma_design"), RULE).status[0] == "ok"
    found = panelbench.assess(panel, RULE, factor=1.2).iloc[0]
    assert found.status == "outside_validity"
    assert found[["sigma_Rd_MPa", "P_Rd_kN", "utilisation"]].isna().all()
    assert "unflagged panels only" in found.reason


def test_tension_gets_no_utilisation_and_says_why():
    found = panelbench.assess(rows(TEE, {"sigma_design": -100}), RULE, factor=1.2).iloc[0]
    assert np.isnan(found.utilisation) and "tension" in found.reason


def test_a_design_load_without_a_factor_is_checked_with_a_warning(caplog):
    found = panelbench.assess(rows(STOCKY, {"sigma_design": 150}), RULE)
    assert (found.factor[0], found.utilisation[0]) == pytest.approx((1, 0.5))
    assert "no safety factor" in caplog.text


def test_a_method_s_own_factor_beside_a_number_is_applied_with_a_warning(caplog):
    found = panelbench.assess(rows(STOCKY, {}), RULE, factor=1.5, options={"gamma_m": 1.25})
    assert found.sigma_Rd_MPa[0] == pytest.approx(300 / 1.25 / 1.5)
    assert "factored twice" in caplog.text


@pytest.mark.parametrize(("value", "warns"), [(1.15, True), (1, False)])
def test_an_option_that_some_methods_lack_gets_a_warning(caplog, value, warns):
    panelbench.assess(rows(STOCKY, {}), [*RULE, "plate-post-buckling"], options={"gamma_m": value})
    assert ("no such option in plate-post-buckling" in caplog.text) == warns


@pytest.mark.parametrize("factor", [0, -1, 0.85, "nan", "inf", "1,5", "recomended"])
def test_a_senseless_factor_is_refused(factor):
    with pytest.raises(UsageError, match="--factor is a number"):
        panelbench.assess(rows(TEE, {}), RULE, factor=factor)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([{"load_case": "sag"}] * 2, "same panel and load case"),
        ([{"sigma_test": 200}] * 2, "same specimen"),
        ([{"sigma_design": 100, "P_design": 100}], "relative difference"),
    ],
)
def test_rows_that_contradict_each_other_are_refused(changes, words):
    with pytest.raises(DataError, match=words):
        panelbench.assess(rows(TEE, *changes), RULE)


def test_each_row_takes_the_recommended_factor_of_its_own_league(published_workspace):
    """The published tests are of undamaged stiffened panels under axial load alone."""
    panels = rows(TEE, {}, {"tau": 50}, {"loss_web": 20, "loss_length": 100})
    found = panelbench.assess(panels, ["collapse"], factor="recommended", workspace=published_workspace)
    expected = panelbench.calibrate("collapse", workspace=published_workspace).gamma_M_star_recommended
    assert found.factor[0] == pytest.approx(expected)
    assert found.sigma_Rd_MPa[0] == pytest.approx(found.sigma_pred_MPa[0] / expected)
    assert found[["factor", "sigma_Rd_MPa"]][1:].isna().all(axis=None)
    assert "no recommended factor" in found.reason[1] and "shear" in found.league[1]
    assert "undamaged" in found.reason[2]


@pytest.mark.parametrize(("axial", "said"), [(1.8, "but 1.80 under"), (None, "but none under"), (1.45, None)])
def test_a_slight_shear_does_not_lower_the_factor_unremarked(caplog, axial, said):
    factors = {"collapse": axial, "collapse under axial + shear": 1.4}
    evidence = SimpleNamespace(factor=lambda _, league: SimpleNamespace(factor=factors[league], unsupported=""))
    found = Factors(recommended=evidence).of(table(tau=0.01, damaged=False), panelbench.get_method("dnv-rp-c201"))
    assert found["factor"].tolist() == [1.4]
    assert said in caplog.text if said else not caplog.text


@pytest.mark.parametrize("options", [{"gamma_m": 1.15}, {"tension_field": True}])
def test_the_recommended_factor_is_refused_for_options_that_were_not_calibrated(published_workspace, options):
    with pytest.raises(UsageError, match="was calibrated with"):
        panelbench.assess(rows(TEE, {}), RULE, factor="recommended", options=options, workspace=published_workspace)


def test_the_recommended_factor_warns_of_a_measured_yield_stress(published_workspace, caplog):
    panelbench.assess(rows(TEE, {"fy_nominal": 315}), RULE, factor="recommended", workspace=published_workspace)
    assert "above fy_nominal" in caplog.text


def test_the_recommended_factor_needs_a_workspace(tmp_path):
    with pytest.raises(DataError, match="panelbench init"):
        panelbench.assess(rows(TEE, {}), RULE, factor="recommended", workspace=tmp_path)


def test_explain_shows_the_check_at_the_factored_loads_and_at_failure():
    panels = rows(TEE, {"sigma_design": 50}, {"sigma_design": 80, "tau": 60})
    found = panelbench.explain("deck", *RULE, specimens=panels, load_case=2, factor=1.5)
    steps = found.steps.set_index(["part", "symbol"]).sort_index()
    utilisation = panelbench.assess(panels, RULE, factor=1.5).utilisation[1]
    assert found.prediction["utilisation"] == utilisation
    assert steps.loc["failure loads", "at_design"].to_dict() == {"sigma": 120, "tau": 90}
    assert steps.loc["failure loads", "value"]["tau"] == pytest.approx(90 / utilisation)
    assert steps.loc["calculation"].loc["usage", "value"] == pytest.approx(1)
    assert steps.loc["calculation"].loc["usage", "at_design"] < 1
    with pytest.raises(UsageError, match="'1', '2'"):
        panelbench.explain("deck", *RULE, specimens=panels)


@pytest.fixture
def deck(tmp_path):
    panels = rows(TEE | {"specimen": "<b>deck"}, {"sigma_design": 100}, {"sigma_design": 400}, {"tau": 50})
    units = dict.fromkeys(("b", "t", "L", "hw", "tw", "bf", "tf"), "mm")
    units |= dict.fromkeys(("fy", "E", "tau", "sigma_design"), "MPa")
    panels.rename(columns={name: f"{name} [{unit}]" for name, unit in units.items()}).to_csv(
        tmp_path / "deck.csv", index=False
    )
    return tmp_path / "deck.csv"


def test_the_terminal_shows_panels_by_methods_within_100_columns(cli, deck):
    methods = [
        "dnv-rp-c201",
        "en1993-1-5-reduced-stress",
        "elastoplastic-strut",
        "perry-robertson",
        "abs-offshore",
        "iacs-s35",
    ]
    out = cli("assess", deck, "--factor", "1.15", *(word for name in methods for word in ("-m", name))).out
    assert max(map(len, out.splitlines())) <= 100
    assert all(name in out for name in methods)
    assert [" !" in next(line for line in out.splitlines() if f"deck [{n}]" in line) for n in (1, 2)] == [False, True]
    assert "Has no term for tau" in out


@pytest.mark.parametrize("kind", ["html", "md", "txt"])
def test_a_sheet_has_the_verdict_and_keeps_names_as_text(cli, deck, kind):
    sheet = deck.with_suffix(f".{kind}")
    cli("explain", "<b>deck", *RULE, "--file", deck, "--load-case", "2", "--factor", "1.15", "-o", sheet)
    text = sheet.read_text("utf-8")
    assert all(words in text for words in ("is overloaded", "deck.csv", "continuous", "7.53", panelbench.__version__))
    assert ("<b>" in text) == (kind == "txt")


def test_the_inputs_and_slendernesses_stand_beside_each_method_s_rows():
    panels = rows(TEE | {"factor": "mine"}, {"t": 14}, {"t": 20}).set_axis([7, 3])
    found = panelbench.assess(panels, [*RULE, "csa-s16"], factor=1.1, inputs=True)
    assert list(found.t) == [14, 20, 14, 20]
    assert list(found.beta) == pytest.approx(list(800 / found.t * np.sqrt(355 / 206_000)))
    assert found.column_slenderness.between(0.2, 0.6).all()
    assert (set(found.factor), set(found.factor_given)) == ({1.1}, {"mine"})


def test_a_frame_gets_no_advice_about_flags(published_workspace, caplog):
    specimens = panelbench.read_table("specimens", workspace=published_workspace).dropna(subset="L")
    panelbench.assess(specimens, ["csa-s16"])
    assert [record for record in caplog.records if record.levelno >= logging.WARNING] == []
    panelbench.assess(specimens.assign(**{"jack [kN]": 5.0}), ["csa-s16"])
    assert 'mapping={"jack [kN]": "COLUMN"}' in caplog.text and "--" not in caplog.text


def test_the_terminal_shows_predictions_that_need_no_note(cli, deck):
    deck.write_text(deck.read_text().replace("sigma_design", "sigma_test").replace("400.0", ""))
    out = cli("assess", deck, "-m", *RULE).out
    assert "Predicted axial load" in out and "Test / predicted" in out and "(1)" not in out
