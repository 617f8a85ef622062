"""The whole pass: units, values, and the user's own columns."""

import pandas as pd
import pytest

from lab_tables import HEADER, ROWS, changed, findings_of, frame_of, write
from panelbench.report.writers.csv_text import to_csv
from specimens import table

KSI = 6.894757293168  # MPa; NIST SP 811


@pytest.fixture
def saved(tmp_path):
    return lambda content: write(tmp_path / "t.csv", content)


def test_faults_of_headers_and_cells_come_together(saved):
    rows = changed(b=-1, hw="tall")
    rows[0][3] = "t"
    assert [(error.row, error.column) for error in findings_of(saved(rows))] == [(1, "t"), (2, "hw"), (2, "b")]


def test_units_from_the_settings(saved):
    path = saved("b,t,L,fy,P_test\n20,0.5,60,50,300\n")
    frame = frame_of(path, units={"lengths": "in", "fy": "ksi", "forces": "kip"})
    assert frame[["b", "t", "fy_plate"]].iloc[0].tolist() == pytest.approx([508, 12.7, 50 * KSI])
    assert frame[["sigma_test", "strength_ratio"]].iloc[0].tolist() == pytest.approx([30 * KSI, 0.6])


def test_own_columns_are_kept_beside_the_generated_ones(saved):
    path = saved(changed(batch="007", ratio=0.9, method="MAG", row="A", beta=2.1, assumed="no"))
    expected = {"batch": "007", "ratio_given": 0.9, "method_given": "MAG", "row_given": "A", "beta_given": 2.1}
    assert frame_of(path)[list(expected)].iloc[0].to_dict() == expected
    assert findings_of(path, "warning") == []


def test_a_frame_is_in_stored_units_unless_its_headers_say_otherwise(saved):
    from_file = frame_of(saved(changed()))
    pd.testing.assert_frame_equal(frame_of(pd.DataFrame(ROWS, columns=HEADER, index=[5, 5, 1])), from_file)
    pd.testing.assert_frame_equal(frame_of(from_file.set_index("specimen"))[from_file.columns], from_file)
    assert "no unit" in findings_of(table().rename(columns={"t": "tp"}))[0].message


@pytest.mark.parametrize("name", ["=A1", "-x", "@home", "'tis"])
def test_a_name_comes_back_from_our_own_csv(name, saved):
    assert frame_of(saved(to_csv(pd.DataFrame(changed(specimen=name)[1:], columns=HEADER))))["specimen"][0] == name


def test_the_settings_settle_an_ambiguous_ton(saved):
    path = saved("b [in],t [in],fy [t/in2]\n20,0.5,16\n")
    assert "long or a short ton" in findings_of(path)[0].message
    assert frame_of(path, units={"fy": "long tons/in2"})["fy_plate"][0] == pytest.approx(16 * 2.24 * KSI)
