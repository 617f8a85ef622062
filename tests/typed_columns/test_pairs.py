"""The columns beside the pairs."""

import logging

import pytest

from lab_tables import write
from panelbench.findings import DataError
from panelbench.typed_columns.pairs import read_pairs
from panelbench.typed_columns.reader import TableOptions

TEXT = "Identification,Lab,Failed?,test,rule,other rule,series\nA,X,TRUE,10,9,8,1\nB,Y,no,11,9,8,1\nC,,,12,9,8,2\n"


def read(tmp_path, text=TEXT, **more):
    return read_pairs(write(tmp_path / "p.csv", text), "test", "rule", TableOptions(), **more).pairs


def test_labels_are_read_and_the_other_columns_named(tmp_path, caplog):
    with caplog.at_level(logging.INFO, "panelbench"):
        pairs = read(tmp_path, also_used=["series"])
    assert pairs[["specimen", "laboratory", "collapsed"]].to_numpy().tolist() == [
        ["A", "X", "yes"],
        ["B", "Y", "no"],
        ["C", "", "yes"],
    ]
    assert "These columns are not used: 'other rule'." in caplog.text


def test_an_unknown_word_does_not_pass_for_collapsed(tmp_path):
    with pytest.raises(DataError, match="row 3, column collapsed, value 'nearly'"):
        read(tmp_path, TEXT.replace("no", "nearly"))


@pytest.mark.parametrize("under", ["kN", "MPa"])
def test_two_units_in_one_column_are_refused(tmp_path, under):
    with pytest.raises(DataError, match=rf"row 1, column rule \[MN\]: The column has two units: {under} and MN"):
        read(tmp_path, f"specimen,test [kN],rule [MN]\n,kN,{under}\nA,1667,1.52\n")


def test_a_dash_in_the_row_of_units_does_not_hide_the_header_s_unit(tmp_path):
    assert read(tmp_path, "specimen,test,rule [MN]\n-,kN,-\nA,1667,1.52\n")["predicted"][0] == pytest.approx(1520)


def test_the_options_give_units_and_labels(tmp_path):
    path = write(tmp_path / "p.csv", "Where,test,rule\nX,1667,1.52\n")
    options = TableOptions(columns={"Where": "laboratory"}, units={"test": "kN", "rule": "MN"})
    pair = read_pairs(path, "test", "rule", options).pairs.iloc[0]
    assert (pair["laboratory"], pair["predicted"]) == ("X", pytest.approx(1520))


def test_a_ratio_that_looks_like_a_wrong_unit_gets_a_warning(tmp_path, caplog):
    read(tmp_path, "test,rule\n1667,1520\n1629,1.52\n")
    assert "row 3: test / predicted is 1.07e+03 here" in caplog.text
