"""Synthetic panels over the whole range that the collapse analysis is meant for."""

import numpy as np

from panelbench.conversion import to_panels
from panelbench.mechanics.section import column_slenderness
from specimens import table


def wide_table(size, seed=0, **columns):
    """Seeded tees, angles and flat bars from model to ship size, with β from 1 to 4.5 and λ from 0.2 to 1.5."""
    rng = np.random.default_rng(seed)
    kind = rng.choice(["tee", "angle", "flat"], size)
    flat, fy, b = kind == "flat", rng.uniform(235, 450, size), rng.uniform(150, 900, size)
    t = b / rng.uniform(1, 4.5, size) * np.sqrt(fy / 206_000)
    tw = t * rng.uniform(0.6, 1.5, size)
    hw = tw * np.where(flat, rng.uniform(6, 22, size), rng.uniform(12, 45, size))
    drawn = {
        "specimen": [f"W{i}" for i in range(size)],
        "stiffener": kind,
        "b": b,
        "t": t,
        "hw": hw,
        "tw": tw,
        "bf": np.where(flat, np.nan, hw * rng.uniform(0.25, 0.6, size)),
        "tf": np.where(flat, np.nan, tw * rng.uniform(1, 2, size)),
        "fy": fy,
        "fy_web": fy * rng.uniform(0.8, 1.2, size),
    }
    frame = table(**drawn, **columns)
    return frame.assign(L=frame["L"] * rng.uniform(0.2, 1.5, size) / column_slenderness(to_panels(frame)))
