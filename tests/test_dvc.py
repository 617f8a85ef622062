"""`dvc.yaml` says of each stage what the stage says of itself."""

import importlib
from pathlib import Path

import pytest
import yaml

from panelbench.stages.freshness import STAGES, source_files
from panelbench.stages.storage.receipts import read_receipt
from specimens import ROOT

DECLARED = yaml.safe_load((ROOT / "dvc.yaml").read_text("utf-8"))["stages"]


def paths(stage, *keys):
    entries = (entry for key in keys for entry in DECLARED[stage.replace("_", "-")].get(key, ()))
    return {entry if isinstance(entry, str) else next(iter(entry)) for entry in entries}


@pytest.mark.parametrize("stage", STAGES)
def test_it_depends_on_all_the_tables_settings_and_code_of_a_stage(stage):
    tables = getattr(importlib.import_module(f"panelbench.stages.{stage}"), "READS", ())
    assert paths(stage, "deps") - {"raw", "methods"} == {
        *(f"processed/{name}.parquet" for name in tables),
        *(f"processed/params/{section}.yaml" for section in STAGES[stage].sections),
        *(f"pipeline/panelbench/{Path(name).parts[0]}" for name in source_files(stage)),
    }


@pytest.mark.parametrize("stage", STAGES)
def test_it_watches_every_output_of_a_stage(published_workspace, stage):
    watched = paths(stage, "outs", "metrics")
    assert [name for name in watched if not (published_workspace / name).exists()] == []
    written = read_receipt(published_workspace, stage).outputs
    assert [name for name in written if not any(Path(name).is_relative_to(place) for place in watched)] == []
