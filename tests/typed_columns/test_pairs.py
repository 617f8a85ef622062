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
