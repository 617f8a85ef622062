"""Which predictions may be pooled: those of one quantity, for one kind of structure, under one class of load."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from panelbench.conversion import numbers

AXIAL = "axial"
# An eccentricity or a moment leaves a specimen in its class: most struts have one.
SIDE_LOADS = {"sigma_y": "transverse", "tau": "shear", "sigma_b": "edge bending", "pressure": "pressure"}
CLASSES = ["structure", "load_class", "league"]
# What a row of a table of results stands for.
ENTRANT = ["method", "league"]


def classify(results: pd.DataFrame) -> pd.DataFrame:
    """The columns `CLASSES` for predictions that are joined with their specimens."""
    loads = {AXIAL: numbers(results, "P_test") != 0}
    loads |= {word: numbers(results, name, 0.0) != 0 for name, word in SIDE_LOADS.items()}
    pattern = np.column_stack(list(loads.values())) @ (1 << np.arange(len(loads)))
    names = [" + ".join(w for bit, w in enumerate(loads) if p >> bit & 1) or AXIAL for p in range(1 << len(loads))]
    load_class = pd.Series(pd.array(names, dtype="str").take(pattern), index=results.index)
    structure = pd.Series("panel", index=results.index).mask(results["stiffener"] == "none", "plate")
    quantity = results["quantity"].astype("str")
    league = quantity.mask(structure == "plate", quantity + " of plates") + (" under " + load_class).where(
        load_class != AXIAL, ""
    )
    return pd.DataFrame({"structure": structure, "load_class": load_class, "league": league})


def in_order(leagues: Iterable[str]) -> list[str]:
    """Each league once: collapse before onset, panels before plates, and axial load before the others."""
    return sorted(set(leagues), key=lambda s: (s.split()[0], "of plates" in s, "under" in s, s.count("+"), s))


def place_in_order(column: pd.Series) -> pd.Series:
    """A key for `sort_values` that puts the column `league` in order, and leaves others as they are."""
    if column.name != "league":
        return column
    return column.map({league: place for place, league in enumerate(in_order(column.unique()))})


def in_words(league: str) -> str:
    """Such as `collapse of stiffened panels under axial load`."""
    subject, _, loads = league.partition(" under ")
    return f"{subject}{'' if 'of plates' in subject else ' of stiffened panels'} under {loads or AXIAL} load"
