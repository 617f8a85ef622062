import hashlib
import json
import shutil

import frictionless
import pytest

import panelbench
from panelbench.stages.storage.ownership import Owner, owner

NAME = "processed/datapackage.json"


@pytest.fixture(scope="module")
def package(published_workspace):
    return json.loads((published_workspace / NAME).read_text("utf-8"))


def test_frictionless_finds_the_folder_valid_wherever_it_is_copied(published_workspace, tmp_path):
    """Ten rows of each table are held against its schema. The library checks no hash of a Parquet file."""
    folder = shutil.copytree(published_workspace / "processed", tmp_path / "deposit")
    report = frictionless.Package(str(folder / "datapackage.json")).validate(limit_rows=10)
    assert report.valid, report.flatten(["taskNumber", "message"])[:5]
    assert len(report.tasks) == len(list(folder.rglob("*.parquet")))


def test_every_file_has_its_hash(published_workspace, package):
    for resource in package["resources"]:
        content = (published_workspace / "processed" / resource["path"]).read_bytes()
        assert resource["hash"] == f"sha256:{hashlib.sha256(content).hexdigest()}"


def test_it_has_the_units_the_credits_the_settings_and_the_version(package):
    fields = {(own["name"], field["name"]): field for own in package["resources"] for field in own["schema"]["fields"]}
    assert fields["specimens", "t"] == {"name": "t", "type": "number", "description": "Plate thickness", "unit": "mm"}
    assert fields["ratios", "P_pred_kN"]["unit"] == "kN"
    source = next(source for source in package["sources"] if source["campaign"] == "ssc-433")
    assert "Hanson" in source["citation"] and "C-FER" in source["licence"]
    assert (package["version"], package["settings"]["calibration"]["beta"]) == (panelbench.__version__, 3.8)


def test_without_a_receipt_it_is_replaced_only_if_nobody_has_edited_it(published_workspace, tmp_path):
    (tmp_path / "processed").mkdir()
    copy = shutil.copyfile(published_workspace / NAME, tmp_path / NAME)
    assert owner(tmp_path, NAME, {}) is Owner.PANELBENCH
    copy.write_text(copy.read_text("utf-8").replace("panelbench-results", "ours"), "utf-8")
    assert owner(tmp_path, NAME, {}) is Owner.USER
