"""From a specimen table in stored units to the arrays that the mechanics works on."""

from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from panelbench.fields.specimens import SPECIMENS
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.moments import mid_span_share
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import bulb_as_angle

# A column of measured shapes, which is attached in memory and never stored.
SURVEY = "_survey"
AS_BUILT = ("", "none", "no", "no damage", "as-built", "as built", "intact", "undamaged", "false", "0")


def numbers(specimens: pd.DataFrame, name: str, fill: Array | float = np.nan) -> Array:
    """A column as floats, with `fill` where it is empty or absent."""
    if name not in specimens:
        return np.full(len(specimens), fill, dtype=float)
    values = specimens[name].to_numpy(dtype=float, na_value=np.nan)
    return np.where(np.isnan(values), fill, values)


def is_damaged(specimens: pd.DataFrame) -> Mask:
    """Whether a specimen was damaged before its test."""
    lost = (numbers(specimens, "loss_web") > 0) | (numbers(specimens, "loss_flange") > 0)
    if "damage" not in specimens:
        return lost
    words = specimens["damage"].astype("str").fillna("").str.strip().str.lower()
    return lost | ~words.isin(AS_BUILT).to_numpy()


def to_panels(specimens: pd.DataFrame) -> Panels:
    """The specimens as arrays. Absent columns are missing values, or take the dictionary's default."""
    c: dict[str, Any] = {}
    for column in (SPECIMENS[f.name] for f in fields(Panels) if f.name in SPECIMENS):
        if column.kind != "choice":
            c[column.name] = numbers(specimens, column.name, float(column.default or np.nan))
        elif column.name in specimens:
            codes, uniques = pd.factorize(specimens[column.name].astype("str").fillna(column.default or ""))
            c[column.name] = np.array(list(uniques), dtype=str)[codes]
        else:
            c[column.name] = np.full(len(specimens), column.default or "")
    _complete_stiffener(c)
    _complete_width(c)
    c["e"] = np.nan_to_num(c["e"])
    for name in ("L_plate", "L_tripping"):
        c[name] = np.where(np.isnan(c[name]), c["L"], c[name])
    survey = specimens[SURVEY].to_numpy(dtype=object) if SURVEY in specimens else None
    return Panels(**c, damaged=is_damaged(specimens), survey=survey)


def _complete_stiffener(c: dict[str, Any]) -> None:
    bulb, plate = c["stiffener"] == "bulb", c["stiffener"] == "none"
    c["bulb"] = bulb
    if bulb.any():
        as_rolled = bulb & ~((c["bf"] > 0) & (c["tf"] > 0))
        for name, equivalent in zip(("hw", "bf", "tf"), bulb_as_angle(c["hw"], c["tw"]), strict=True):
            c[name] = np.where(as_rolled, equivalent, c[name])
        c["stiffener"] = np.where(bulb, "angle", c["stiffener"])
    flangeless = plate | (c["stiffener"] == "flat")
    for name, absent in (("hw", plate), ("tw", plate), ("bf", flangeless), ("tf", flangeless)):
        c[name] = np.where(absent, 0.0, c[name])
    c["fy_web"] = np.where(plate, c["fy_plate"], c["fy_web"])
    c["fy_flange"] = np.where(flangeless, c["fy_web"], c["fy_flange"])


def _complete_width(c: dict[str, Any]) -> None:
    """Where only one of count and width is given, each stiffener has one spacing, and supported edges add a bay."""
    counted, extra = c["n_stiffeners"] > 0, c["long_edges"] == "supported"
    from_width = np.maximum(np.round(np.nan_to_num(c["B"] / c["b"])) - extra, 1.0)
    c["n_stiffeners"] = np.where(counted, c["n_stiffeners"], from_width)
    c["B"] = np.where(np.isnan(c["B"]), (c["n_stiffeners"] + (extra & counted)) * c["b"], c["B"])


def collapse_stress(specimens: pd.DataFrame, p: Panels) -> Array:
    """Mean axial stress at collapse in the test, from whichever of the three result columns is given."""
    from_ratio = numbers(specimens, "strength_ratio") * p.squash_load / p.total_area
    stress = numbers(specimens, "sigma_test", from_ratio)
    return numbers(specimens, "P_test", stress * p.total_area / 1e3) * 1e3 / p.total_area


def design_stress(specimens: pd.DataFrame, p: Panels) -> Array:
    """Mean axial design stress, from whichever of its two columns is given; NaN with neither."""
    return numbers(specimens, "sigma_design", numbers(specimens, "P_design") * 1e3 / p.total_area)


def to_loads(specimens: pd.DataFrame, p: Panels, sigma: Array) -> Loads:
    """The table's lateral and in-plane loads beside the axial stress `sigma`. The stiffeners share `M` equally."""
    from_jacks = np.nan_to_num(numbers(specimens, "lateral_load") * p.shear_span / 1e3) * mid_span_share(p)
    moment = numbers(specimens, "M", from_jacks) * 1e6 / p.n_stiffeners
    return Loads(sigma, moment, *(numbers(specimens, name, 0.0) for name in ("pressure", "sigma_y", "tau", "sigma_b")))
