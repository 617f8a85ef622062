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
    # Their yield stress is nominal, and the comparison takes its overstrength out of the ratios.
    assert ratios.mean() / 1.15 < panelbench.compare(workspace=stored)["mean"].item() < ratios.mean()
    params = stored / "params.yaml"
    params.write_text(params.read_text("utf-8").replace("over_nominal: 1.15", "over_nominal: 1.0"), "utf-8")
    assert panelbench.compare(workspace=stored)["mean"].item() == pytest.approx(ratios.mean())


def test_its_campaign_and_parameters_give_the_same_specimens(stored):
    before = panelbench.read_table("specimens", workspace=stored).dropna(axis="columns", how="all")
    for stage in ("ingest", "predict", "stats"):
        panelbench.run(stored, stage=stage)
    assert panelbench.read_table("specimens", workspace=stored)[before.columns].equals(before)
    assert panelbench.read_table("predictions", workspace=stored).method.tolist() == ["csa-s16"] * 3


@pytest.mark.parametrize(
    ("header", "cells"),
    [("collapsed", ["yes", "partly", "yes"]), ("Trans. stress 1 [MPa]", ["0", "see log", "0"])],
)
def test_a_column_that_was_the_users_own_does_not_get_its_campaign_refused(stored, header, cells):
    table = stored / "raw/lab/specimens.csv"
    lines = table.read_text("utf-8").splitlines()
    table.write_text("\n".join(f"{line},{cell}" for line, cell in zip(lines, [header, *cells], strict=True)), "utf-8")
    found = panelbench.check(workspace=stored)
    assert "error" not in set(found["severity"])
    assert found["message"][found["severity"] == "warning"].str.contains(f"Row 3 has '{cells[1]}'").any()
