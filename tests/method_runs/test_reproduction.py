"""Published tables beside their recomputed values: every real difference needs a cause of the right size."""

import shutil

import pytest

from panelbench.findings import DataError
from panelbench.method_runs.reproduction import reproduce
from panelbench.method_runs.reproduction_notes import UNKNOWN
from panelbench.stages.reproduction_notes import read_notes
from specimens import PUBLISHED, ROOT, published, published_table

NOTES = read_notes(ROOT, PUBLISHED)


@pytest.fixture(scope="module")
def tables():
    return reproduce(published(), published_table("published"), NOTES)


def test_every_real_difference_has_its_cause(tables):
    assert tables[tables.cause.str.startswith(UNKNOWN)].to_dict("records") == []


def test_no_printed_value_is_left_out_and_table_2_3_says_why_it_is_not_recomputed(tables):
    assert (tables.specimen != "").sum() == len(published_table("published"))
    lacking = tables[tables.recomputed.isna()]
    assert set(lacking.source) == {"SSC-433 Table 2.3"}
    assert lacking.cause.str.startswith("Not recomputed. The report gives no working").all()


def test_the_mean_and_cov_are_those_printed_under_table_5_2(tables):
    under = tables[(tables.method == "ssc433-api2000") & (tables.specimen == "")]
    assert under.published.tolist() == [2.55, 0.70]
    assert under.cause.str.contains("two slips").all()


@pytest.mark.parametrize("times", [100, 0.01])
def test_no_cause_explains_an_error_of_a_hundred_times(times):
    printed = published_table("published")
    wrong = ~printed.quantity.isin(["P", "M", "e"]) & (printed.value != 0) & ~printed.source.str.endswith("2.3")
    printed.loc[wrong, "value"] *= times
    keys = ["source", "campaign", "specimen", "quantity"]
    found = reproduce(published(), printed, NOTES).merge(printed.loc[wrong, keys].drop_duplicates())
    assert len(found) == wrong.sum()
    assert found.cause.str.startswith(UNKNOWN).all()


def test_a_part_of_a_table_is_not_held_to_the_mean_of_the_whole():
    printed = published_table("published").query("campaign == 'ssc-433' and method == 'ssc433-api2000'")
    mean = reproduce(published(), printed, NOTES).set_index("quantity").loc["mean"]
    assert mean.published == pytest.approx(printed.query("quantity == 'interaction_value'").value.mean())


def test_a_workspace_without_the_files_gets_the_bundled_notes(tmp_path):
    assert read_notes(tmp_path, [*PUBLISHED, "own"]) == NOTES


@pytest.mark.parametrize(
    ("text", "message"), [("[[cause]\n", "not valid TOML"), ('[[cause]]\ntext = "Anything"\n', "accounts_for")]
)
def test_a_wrong_file_is_refused_by_name(tmp_path, text, message):
    shutil.copytree(ROOT / "raw/ssc-399", tmp_path / "raw/ssc-399")
    (tmp_path / "raw/ssc-399/reproduction.toml").write_text(text)
    with pytest.raises(DataError, match=f"raw/ssc-399/reproduction.toml.*{message}"):
        read_notes(tmp_path, ["ssc-399"])
