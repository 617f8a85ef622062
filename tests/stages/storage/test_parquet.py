import pandas as pd
import pyarrow.parquet as pq
import pytest

from panelbench.fields.predictions import PREDICTIONS
from panelbench.fields.schema import to_arrow
from panelbench.findings import DataError
from panelbench.stages.storage.parquet import read_metadata, read_parquet, sealed, stamp

FRAME = pd.DataFrame({"specimen": ["007", "panelbench_crc32"], "ratio": [1.1, 0.9]})


@pytest.fixture
def path(tmp_path):
    (tmp_path / "t.parquet").write_bytes(sealed(stamp(to_arrow(FRAME), {})))
    return tmp_path / "t.parquet"


def test_a_table_carries_its_types_version_units_and_inputs(path):
    path.write_bytes(sealed(stamp(to_arrow(FRAME.assign(P_pred_kN=1), PREDICTIONS), {"raw/a.csv": "abc"})))
    about, back = read_metadata(path), read_parquet(path)
    assert (about["format_version"], about["units"]["P_pred_kN"], about["inputs"]) == (1, "kN", {"raw/a.csv": "abc"})
    assert (back.specimen[0], back.P_pred_kN.dtype, back.sigma_pred_MPa.dtype) == ("007", float, float)


def test_no_flipped_bit_changes_a_table_unnoticed(path):
    whole, opened = path.read_bytes(), 0
    for place in range(len(whole)):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 1 << place % 8]) + whole[place + 1 :])
        try:
            back = read_parquet(path)
        except DataError as error:
            assert "damaged" in str(error)
        else:
            assert back.equals(FRAME)
            opened += 1
    assert opened <= len("panelbench_crc32") + 10  # The bit was in the seal itself.


def test_a_file_with_no_checksums_opens(path):
    pq.write_table(pq.read_table(path), path)
    assert read_parquet(path).equals(FRAME)


def test_a_later_format_a_damaged_file_and_a_foreign_one_each_have_their_message(path):
    whole = path.read_bytes()
    for content, said in (
        (sealed(stamp(to_arrow(FRAME), {}, format_version=99)), "Upgrade"),
        (whole[:-40], "damaged"),
        (b"", "damaged"),
        (FRAME.to_parquet(), "not a table that panelbench wrote"),
    ):
        path.write_bytes(content)
        with pytest.raises(DataError, match=said):
            read_parquet(path)
