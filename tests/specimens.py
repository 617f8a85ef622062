"""Specimen tables for tests, in stored units: synthetic ones, and the published campaigns."""

import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import panelbench
from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of
from panelbench.methods.engine.prediction import predict
from panelbench.methods.engine.registry import registry

ROOT = Path(__file__).parents[1]
PUBLISHED = ("alberta-2002", "ssc-399", "ssc-433", "tanaka-endo")
TEE = {
    "specimen": "S", "stiffener": "tee", "b": 700.0, "t": 12.0, "L": 2400.0, "hw": 200.0, "tw": 9.0, "bf": 90.0,
    "tf": 12.0, "fy": 315.0, "E": 206000.0, "nu": 0.3,
}  # fmt: skip


def table(**columns):
    """A table of ordinary tee panels with these columns changed. Lists give several rows."""
    values = {**TEE, **columns}
    size = max(np.size(value) for value in values.values())
    frame = pd.DataFrame(values, index=range(size))
    for part in ("fy_plate", "fy_web", "fy_flange"):
        if part not in frame:
            frame[part] = frame["fy"]
    return frame.drop(columns="fy")


def random_table(size, seed=0, **columns):
    """Seeded ship-like panels with tees, angles and flat bars."""
    rng = np.random.default_rng(seed)
    kind = rng.choice(["tee", "angle", "flat"], size)
    hw = rng.uniform(120, 400, size)
    drawn = {
        "specimen": [f"R{i}" for i in range(size)],
        "stiffener": kind,
        "b": rng.uniform(500, 900, size),
        "t": rng.uniform(8, 25, size),
        "L": hw * rng.uniform(8, 18, size),
        "hw": hw,
        "tw": hw / np.where(kind == "flat", rng.uniform(8, 14, size), rng.uniform(15, 32, size)),
        "bf": np.where(kind == "flat", np.nan, hw * rng.uniform(0.3, 0.5, size)),
        "tf": np.where(kind == "flat", np.nan, hw / rng.uniform(12, 22, size)),
        "fy": rng.choice([235.0, 315.0, 355.0], size),
    }
    return table(**{**drawn, **columns})


def run_method(method_id, frame, **options):
    """The prediction rows of one registered method."""
    return predict(frame, [registry()[method_id]], {method_id: options})


def init_published(folder):
    """A new workspace with the published tests alone. The numerical campaigns take most of a run's time."""
    root = panelbench.init(folder)
    for campaign in (root / "raw").iterdir():
        if campaign.name not in PUBLISHED:
            shutil.rmtree(campaign)
    return root


@cache
def _published_tables():
    return tables_of([read_campaign(ROOT / "raw" / name) for name in PUBLISHED])


def published_table(name):
    """One of the tables that the bundled campaigns give."""
    return _published_tables()[name].copy()


def published():
    """The 25 published specimens."""
    return published_table("specimens")
