import pandas as pd
import pytest

from panelbench.findings import DataError
from panelbench.mechanics.buckling.loading import COMPONENTS
from panelbench.report.figures.buckling import interaction_diagrams
from panelbench.report.tables.buckling import buckling_tables, buckling_verdict
from panelbench.stages.buckling_study import TABLES, buckling_study
from panelbench.stages.workspace import Workspace


def studied(folder, settings="{cases: 60}"):
    (folder / "params.yaml").write_text(f"buckling_study: {settings}")
    workspace = Workspace.at(folder)
    buckling_study(workspace)
    return workspace


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return studied(tmp_path_factory.mktemp("study"))


@pytest.fixture(scope="module")
def study(workspace):
    return {name: workspace.read(name) for name in TABLES}


def test_it_needs_no_campaign_and_repeats_byte_for_byte(workspace, tmp_path):
    again = studied(tmp_path)
    for name in TABLES:
        assert again.table_path(name).read_bytes() == workspace.table_path(name).read_bytes()
        assert set(again.read(name)["data"]) == {"computed"}


def test_the_sample_is_what_it_says(study):
    cases = study["buckling_cases"].query("formula == 'ueda'")
    acting = (cases[list(COMPONENTS)] != 0).sum(axis=1)
    assert acting.equals(cases["components"].map({"two": 2, "three": 3, "five": 5}))
    five = cases[cases["components"] == "five"]
    assert (len(cases), five["worse_sign"].sum(), (five["tau"] > 0).sum()) == (240, 60, 60)
    assert (
        five.groupby("aspect")["exact"].min().tolist() == five[five["worse_sign"]].sort_values("aspect").exact.tolist()
    )
    assert (cases["ratio_interaction"] * cases["ratio_coefficients"]).tolist() == pytest.approx(cases["ratio"].tolist())


def test_the_table_holds_the_statistics_of_the_cases_in_range(study):
    ratios = study["buckling_cases"].query("formula == 'lloyds' and components == 'five' and aspect <= 3.5")["ratio"]
    table = buckling_tables(study["buckling_summary"])["buckling_accuracy"]
    row = table.frame.set_index(["formula", "load components"]).loc["Lloyd's eq. 37", "five"]
    assert row[["n", "mean", "worst"]].tolist() == pytest.approx([len(ratios), ratios.mean(), ratios.min()])
    assert "computed" in table.title


@pytest.mark.parametrize(
    ("least", "words"), [(1.01, "refutes"), (0.95, "does not confirm"), (0.84, "about 16 %"), (0.7, "can be worse")]
)
def test_the_verdict_follows_the_numbers(study, least, words):
    assert words in buckling_verdict(study["buckling_summary"].assign(min=least))


def test_ten_diagrams_of_four_curves(study):
    diagrams = study["buckling_diagrams"]
    assert [len(axes.lines) for axes in interaction_diagrams(diagrams).axes] == [4] * 10
    square = diagrams.query("aspect == 1 and equation == 14 and curve == 'exact'")
    pd.testing.assert_series_equal(square["x"], 1 - square["y"], check_names=False)


def test_a_misspelt_setting_is_refused(tmp_path):
    with pytest.raises(DataError, match="Did you mean cases"):
        studied(tmp_path, "{case: 60}")
