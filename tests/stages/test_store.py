import json

import pandas as pd
import pyarrow.parquet as pq
import pytest

from panelbench.fields.predictions import PREDICTIONS
from panelbench.files.names import safe_name
from panelbench.findings import DataError
from panelbench.stages import store
from panelbench.stages.workspace import Workspace

FRAME = pd.DataFrame({"specimen": ["007"], "P_pred_kN": [1]})


def test_a_table_carries_its_types_version_units_and_inputs(tmp_path):
    with store.publish(tmp_path, "stage", {"raw/a.csv": "abc"}) as out:
        out.table("t", FRAME, PREDICTIONS)
    about, back = Workspace(tmp_path).metadata("t"), Workspace(tmp_path).read("t")
    assert (about["format_version"], about["units"]["P_pred_kN"], about["inputs"]) == (1, "kN", {"raw/a.csv": "abc"})
    assert (back.specimen[0], back.P_pred_kN.dtype, back.ratio.dtype) == ("007", float, float)


def test_a_run_that_stops_leaves_the_earlier_outputs_whole(tmp_path):
    with store.publish(tmp_path, "stage", {}) as out:
        out.text("reports/a.txt", "first")
    with pytest.raises(KeyboardInterrupt), store.publish(tmp_path, "stage", {}, owns=["reports/*"]) as out:
        out.text("reports/a.txt", "second")
        raise KeyboardInterrupt
    assert [path.name for path in tmp_path.rglob("*")] == ["reports", "a.txt"]
    assert (tmp_path / "reports/a.txt").read_text() == "first"


def test_left_overs_go_and_other_files_stay(tmp_path):
    for name in ("old.csv", "mine.txt", ".staging-stage-killed/half"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("")
    with store.publish(tmp_path, "stage", {}, owns=["*.csv"]) as out:
        out.text("new.csv", "")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mine.txt", "new.csv"]


def test_a_later_format_and_a_damaged_file_are_refused(tmp_path):
    later = store.to_arrow(FRAME).replace_schema_metadata({store.METADATA_KEY: json.dumps({"format_version": 99})})
    pq.write_table(later, tmp_path / "later.parquet")
    (tmp_path / "cut.parquet").write_bytes(b"PAR1")
    for name, remedy in (("later", "Upgrade"), ("cut", "panelbench run")):
        with pytest.raises(DataError, match=remedy):
            store.read_parquet(tmp_path / f"{name}.parquet")


def test_file_names_from_users_text_are_plain_and_distinct():
    names = [safe_name("c", text) for text in ("../x", "x", "X", "<b>x", "試")]
    assert len({name.lower() for name in names}) == 5
    assert all(name.replace("-", "").isalnum() and name.isascii() for name in names)
