"""Synthetic panels of the sizes that ships have."""

from pathlib import Path

import numpy as np
import pandas as pd

UNITS = dict.fromkeys(("b", "t", "L", "hw", "tw", "bf", "tf"), "mm") | dict.fromkeys(("fy", "E"), "MPa")


def ship_panels(size: int, ends: str) -> pd.DataFrame:
    """Seeded synthetic panels with tees, angles and flat bars, rounded as in a drawing."""
    rng = np.random.default_rng(0)
    kind, hw = rng.choice(["tee", "angle", "flat"], size), rng.uniform(120, 400, size)
    flat = kind == "flat"
    drawn = {
        "specimen": [f"R{i}" for i in range(size)],
        "stiffener": kind,
        "ends": ends,
        "b": rng.uniform(500, 900, size),
        "t": rng.uniform(8, 25, size),
        "L": hw * rng.uniform(8, 18, size),
        "hw": hw,
        "tw": hw / np.where(flat, rng.uniform(8, 14, size), rng.uniform(15, 32, size)),
        "bf": np.where(flat, np.nan, hw * rng.uniform(0.3, 0.5, size)),
        "tf": np.where(flat, np.nan, hw / rng.uniform(12, 22, size)),
        "fy": rng.choice([235.0, 315.0, 355.0], size),
        "E": 206_000.0,
        "nu": 0.3,
    }
    return pd.DataFrame(drawn).round(1)


def stored(panels: pd.DataFrame) -> pd.DataFrame:
    """The panels as the engine and the peer take them."""
    return panels.assign(fy_plate=panels["fy"], fy_web=panels["fy"], fy_flange=panels["fy"]).drop(columns="fy")


def write_csv(panels: pd.DataFrame, path: Path) -> Path:
    """Save the panels as a specimen table, with units in its headers."""
    panels.rename(columns={name: f"{name} [{unit}]" for name, unit in UNITS.items()}).to_csv(path, index=False)
    return path
