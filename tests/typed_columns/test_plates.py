"""A table of plates in another program's words."""

import pytest

from lab_tables import write
from panelbench.findings import DataError
from panelbench.typed_columns.plates import read_plates
from panelbench.typed_columns.reader import TableOptions

SHEET = (
    "Identification,Plate length,Plate width,Plate thick.,Modulus of elasticity,Axial stress 1,Axial stress 2,"
    "Trans. stress 1,Shear stress,Spring\nWeb,2400,800,12,206000,100,60,20,30,5\n"
)
OPTIONS = TableOptions(units={"lengths": "mm", "stresses": "MPa"})


def test_edge_values_give_the_mean_and_the_bending_stress(tmp_path, caplog):
    plates, copied = read_plates(write(tmp_path / "p.csv", SHEET), OPTIONS)
    columns = ["a", "b", "t", "sx", "sbx", "sy", "sby", "tau"]
    assert plates[columns].iloc[0].tolist() == [2400, 800, 12, 80, 20, 20, 0, 30]
    assert copied["plate"][0] == "Web"
    assert "column Spring: This column is not used" in caplog.text


def test_a_stress_cannot_be_given_in_both_ways(tmp_path):
    with pytest.raises(DataError, match="both at the edges and as sx"):
        read_plates(write(tmp_path / "p.csv", SHEET.replace("Spring", "sx")), OPTIONS)
