"""What users stored with an earlier release must open. Never regenerate a folder of `formats/`: add the next one."""

import shutil

import pytest

import panelbench
from specimens import ROOT


@pytest.fixture(params=sorted((ROOT / "tests/formats").iterdir()), ids=lambda folder: folder.name)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "w")


def test_its_parquet_files_open_whole(stored):
    specimens = panelbench.read_table("specimens", workspace=stored)
    assert specimens.specimen.tolist() == ["007", "1.10", "NA"]
    assert specimens[["t", "E", "remark"]].iloc[0].tolist() == [7, 210_000, "synthetic"]
    ratios = panelbench.read_table("predictions", workspace=stored).ratio
    assert panelbench.compare(workspace=stored)["mean"].tolist() == pytest.approx([ratios.mean()])


def test_its_campaign_and_parameters_give_the_same_specimens(stored):
    before = panelbench.read_table("specimens", workspace=stored).dropna(axis="columns", how="all")
    for stage in ("ingest", "predict", "stats"):
        panelbench.run(stored, stage=stage)
    assert panelbench.read_table("specimens", workspace=stored)[before.columns].equals(before)
    assert panelbench.read_table("predictions", workspace=stored).method.tolist() == ["csa-s16"] * 3
