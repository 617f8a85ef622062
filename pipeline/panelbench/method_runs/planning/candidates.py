"""Panels that can be built, that look like part of a real structure, and that lie within the user's ranges."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from panelbench.campaigns.designations.profiles import read_profile
from panelbench.conversion import numbers, to_panels
from panelbench.findings import UsageError
from panelbench.mechanics.arrays import Array, Mask
from panelbench.method_runs.design.loading import AXIAL
from panelbench.method_runs.design.ratios import INVERSE, LOADS, NAMED, PROFILE_SIZES, RATIOS
from panelbench.method_runs.design.sampling import Range, sample
from panelbench.method_runs.planning.stock import GRADES, PROFILES

Ranges = Mapping[str, Range]

# The slendernesses of decks, bottoms and sides. The spacing goes down to that of a model at a third of full size.
USUAL: Ranges = {
    "ends": ["pinned", "continuous"],
    "b": [250, 900],
    "fy": [[235, 235], [315, 315], [355, 355]],
    "beta": [1.3, 3.3],
    "aspect": [2.5, 6],
    "lambda": [0.25, 1.0],
}
# The stiffener's area over the plate's, and the web's thickness over the plate's.
AREA_RATIO, WEB_RATIO = (0.12, 0.7), (0.5, 1.6)
# A thinner plate distorts more in welding than a ship's does.
THINNEST_PLATE = 4
# The steps in mm to which a drawn size is rounded.
STEPS = {"t": 1, "b": 10, "L": 10}
# A continuous span needs half a span beyond each of its two frames.
SPANS = {"continuous": 2.0}
DRAWS, SEED = 12_000, 1
YIELDS = ("fy_plate", "fy_web", "fy_flange")


def candidates(groups: Sequence[Ranges], max_length: float, seed: int = SEED) -> pd.DataFrame:
    """A specimen table in stored units, with `profile_name` and `overall_length_mm`. Any group's ranges may be met."""
    pools = [_pool(own, max_length, DRAWS // len(groups), seed + place) for place, own in enumerate(groups)]
    if not any(len(rows) for rows, _ in pools):
        remedy = (
            "Allow a longer specimen, or widen that range in a --study file, where `profile_name` lists other sizes."
        )
        raise UsageError(f"No panel that can be built meets all the ranges: none is left by {pools[0][1]}. {remedy}")
    return pd.concat([rows for rows, _ in pools]).drop_duplicates(ignore_index=True)


def _pool(given: Ranges, max_length: float, draws: int, seed: int) -> tuple[pd.DataFrame, str]:
    """The panels that pass every condition, and the first condition that leaves none."""
    usual = {key: value for key, value in USUAL.items() if key != "fy" or "fy_plate" not in given}
    ranges = {**usual, **given}
    kinds = _kinds(ranges)
    if not kinds:
        return pd.DataFrame(), "`stiffener`"
    drawn = sample([(draws // len(kinds), _to_draw(ranges) | kind) for kind in kinds], seed, "", evenly=False)
    panels = _as_built(drawn.drop(columns="specimen"), ranges)
    kept = np.ones(len(panels), dtype=bool)
    for name, passes in _conditions(panels, ranges, max_length):
        if not (kept := kept & passes).any():
            return panels[kept], name
    return panels[kept], ""


def _kinds(ranges: Ranges) -> list[dict[str, Range]]:
    """What to draw for stiffened panels and for bare plates, if the ranges allow them."""
    wanted, names = _words(ranges.get("stiffener", [])), _words(ranges.get(NAMED, PROFILES))
    names = [name for name in names if not wanted or read_profile(name).stiffener in wanted]
    plates: dict[str, Range] = {"stiffener": "none", "ends": "pinned"}
    stiffened: dict[str, Range] = {NAMED: names}
    return [stiffened] * bool(names) + [plates] * ("none" in wanted)


def _words(given: Range) -> list[str]:
    return [str(word) for word in np.atleast_1d(np.asarray(given))]


def _to_draw(ranges: Ranges) -> dict[str, Range]:
    """The ranges that values are drawn from. Those of the profile, and a ratio whose column is given, only filter."""
    of_profile = ("stiffener", NAMED, *PROFILE_SIZES)
    ratios = {name for name, ratio in RATIOS.items() if ratio.column in (*ranges, *of_profile)}
    drawn = {key: value for key, value in ranges.items() if key not in (*of_profile, *ratios, AXIAL)}
    grades = np.array(list(GRADES), dtype=float)
    if "fy" in drawn and (within := grades[_within(grades, drawn["fy"])]).size:
        drawn["fy"] = [[fy, fy] for fy in within.tolist()]
    return drawn


def _as_built(drawn: pd.DataFrame, ranges: Ranges) -> pd.DataFrame:
    """With round sizes, unless the user has fixed them, and with each part's yield stress."""
    fixed = {name for name in STEPS if name in ranges and np.size(ranges[name]) == 1}
    sizes = {
        name: (drawn[name] / step).round().clip(lower=1) * step for name, step in STEPS.items() if name not in fixed
    }
    plate = numbers(drawn, "fy_plate", numbers(drawn, "fy"))
    stiffener = numbers(drawn, "fy_stiffener", numbers(drawn, "fy", plate))
    yields = {name: numbers(drawn, name, fy) for name, fy in zip(YIELDS, (plate, stiffener, stiffener), strict=True)}
    panels = drawn.assign(**sizes, **yields).drop(columns=["fy", "fy_stiffener"], errors="ignore")
    if "n_stiffeners" in panels:
        panels["n_stiffeners"] = panels["n_stiffeners"].round()
    length = panels["L"] * panels["ends"].map(SPANS).fillna(1.0)
    return panels.assign(overall_length_mm=length)


def _conditions(panels: pd.DataFrame, ranges: Ranges, max_length: float) -> Iterator[tuple[str, Mask]]:
    p = to_panels(panels)
    for key, allowed in ranges.items():
        with np.errstate(all="ignore"):
            if key in STEPS or key in PROFILE_SIZES:
                values = numbers(panels, key)
            elif key == "lambda":
                values = np.where(p.stiffener == "none", np.nan, RATIOS[key].scale(p))
            elif key in RATIOS and key not in LOADS:
                values = (numbers(panels, RATIOS[key].column) / RATIOS[key].scale(p)) ** (-1 if key in INVERSE else 1)
            else:
                continue
        yield f"`{key}` = {allowed}", _within(values, allowed)
    yield "--max-length", panels["overall_length_mm"].to_numpy() <= max_length
    if "t" not in ranges:
        yield f"a plate of at least {THINNEST_PLATE} mm", p.t >= THINNEST_PLATE
    if NAMED not in ranges:
        usual = _within(p.stiffener_area / (p.b * p.t), AREA_RATIO) & _within(p.tw / p.t, WEB_RATIO)
        yield "the usual proportions of stiffener and plate", usual | (p.stiffener == "none")


def _within(values: Array, allowed: Range) -> Mask:
    """A part that the panel lacks has NaN, which passes. A single figure is met to within rounding, by 2 %."""
    pairs = np.atleast_2d(np.asarray(allowed, dtype=float))
    slack = 0.02 * (pairs[:, 0] == pairs[:, -1]) * np.abs(pairs[:, 0])
    low, high = pairs[:, 0] - slack, pairs[:, -1] + slack
    return np.asarray((~(values[:, None] < low) & ~(values[:, None] > high)).any(axis=1))
