"""How far a panel is from those that have been tested, and which kinds of panel have a test."""

import numpy as np
import pandas as pd

from panelbench.conversion import to_loads, to_panels
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import SIDE_LOADS
from panelbench.mechanics.section import column_slenderness

# Steps in β and λ that count as much as another profile, other ends or another class of load.
SCALES = {"beta": 1.5, "column_slenderness": 0.5}
WORDS = ("stiffener", "ends", "loads")
PROFILES = {"tee": "tees", "angle": "angles", "bulb": "bulb flats", "flat": "flat bars", "none": "bare plates"}
# The bands by which coverage is reported: their edges, and their names.
BANDS = {
    "beta": ((1.8, 2.6), ("stocky plating (β below 1.8)", "β from 1.8 to 2.6", "slender plating (β above 2.6)")),
    "column_slenderness": ((0.4, 0.7), ("λ below 0.4", "λ from 0.4 to 0.7", "slender columns (λ above 0.7)")),
}


def features(specimens: pd.DataFrame) -> pd.DataFrame:
    """The columns `SCALES` and `WORDS`. A bare plate has λ = 0, and a panel with no span NaN."""
    p = to_panels(specimens)
    with np.errstate(all="ignore"):
        slenderness = np.where(p.stiffener == "none", 0.0, column_slenderness(p))
    loads = to_loads(specimens, p, np.zeros(len(p)))
    # As in the leagues, a moment leaves a strut in its class.
    present = [np.where(getattr(loads, name) != 0, f"{name} ", "") for name in SIDE_LOADS if name != "M"]
    words = {
        "stiffener": specimens["stiffener"].to_numpy(),
        "ends": p.ends,
        "loads": list(map("".join, zip(*present, strict=True))),
    }
    return pd.DataFrame({"beta": p.beta, "column_slenderness": slenderness, **words}, index=specimens.index)


def distance_to_nearest(panels: pd.DataFrame, others: pd.DataFrame) -> Array:
    """Both are `features`. d² = (Δβ/1.5)² + (Δλ/0.5)², plus 1 for each of profile, ends and loads that differs."""
    nearest = np.full(len(panels), np.inf)
    places = panels[list(SCALES)].to_numpy() / list(SCALES.values())
    for words, group in others.groupby(list(WORDS)):
        unlike = np.sum([panels[name].ne(word) for name, word in zip(WORDS, words, strict=True)], axis=0)
        for place in group[list(SCALES)].drop_duplicates().to_numpy() / list(SCALES.values()):
            nearest = np.fmin(nearest, unlike + np.sum((places - place) ** 2, axis=1))
    return np.sqrt(nearest)


def coverage(tests: pd.DataFrame, planned: pd.DataFrame, possible: pd.DataFrame) -> pd.DataFrame:
    """For each `kind` of panel among the `possible` ones, the number of `tests` and of `planned` specimens."""
    known = _kinds(possible).drop_duplicates()
    counts = {name: known.map(_kinds(rows).value_counts()) for name, rows in (("tests", tests), ("planned", planned))}
    return pd.DataFrame({"kind": known, **counts}).fillna(0).astype(dict.fromkeys(counts, int)).reset_index(drop=True)


def _kinds(rows: pd.DataFrame) -> pd.Series:
    """Every kind that each row is of: its profile with its ends, its bands of β and λ, and its other loads."""
    stiffened = rows["stiffener"] != "none"
    profiles = rows["stiffener"].map(PROFILES).astype("str")
    kinds = [profiles.mask(stiffened, rows["ends"].astype("str") + " " + profiles).sort_values()]
    for name, (edges, names) in BANDS.items():
        values = rows.loc[stiffened | (name == "beta"), name].sort_values()
        kinds.append(pd.Series(np.take(names, np.digitize(values, edges)), dtype="str"))
    loads = rows["loads"].astype("str").str.strip()
    return pd.concat([*kinds, "loading with " + loads[loads != ""].str.replace(" ", " and ")], ignore_index=True)
