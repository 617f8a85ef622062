"""The panels that a factor rests on, in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from panelbench.conversion import numbers
from panelbench.mechanics.arrays import Array, Mask

PROFILES = {"tee": "tees", "angle": "angles", "flat": "flat bars", "bulb": "bulbs", "none": "plates"}
# Each column's symbol, decimals and unit.
RANGES = {"beta": ("β", 1, ""), "column_slenderness": ("λ", 2, ""), "fy_plate": ("fy", 0, " MPa")}
SCOPE = ["stiffener", "ends", *RANGES]
# Each imperfection's name, the columns that may give it, and the measure that its size is stated in.
IMPERFECTIONS = {
    "plate deflection in the buckling mode": (("w0_mode",), "t"),
    "largest plate deflection": (("w0_plate",), "t"),
    "bow": (("w0_stiffener", "w0_stiffener_unsigned"), "L"),
    "sweep": (("v0_stiffener",), "L"),
    "residual stress in the plate": (("sigma_r",), "fy_plate"),
}


def rests_on(rows: pd.DataFrame) -> str:
    """Such as `tees with pinned ends, β 1.5 to 2.9, λ 0.41 to 0.72, fy 300 to 430 MPa`."""
    profiles, ends = _profiles(rows), _ends(rows)
    kinds = _and(profiles) + (f" with {_and(ends)} ends" if ends else "")
    known = {name: values for name in RANGES if len(values := _known(numbers(rows, name)))}
    spans = (f"{s} {_span(known[name], f'.{d}f')}{unit}" for name, (s, d, unit) in RANGES.items() if name in known)
    return ", ".join([kinds, *spans])


def unlike(cases: pd.DataFrame, tests: pd.DataFrame) -> list[str]:
    """The respects in which numerical cases have no test beside them, each with the number of such cases."""
    return [f"{what} ({np.sum(rows)} of {len(cases)} cases)" for what, rows in _gaps(cases, tests) if np.any(rows)]


def _gaps(cases: pd.DataFrame, tests: pd.DataFrame) -> Iterator[tuple[str, Mask]]:
    if profiles := [name for name in _profiles(cases) if name not in _profiles(tests)]:
        yield _and(profiles), ~cases["stiffener"].isin(tests["stiffener"])
    if ends := [name for name in _ends(cases) if name not in _ends(tests)]:
        yield f"{_and(ends)} ends", cases["ends"].isin(ends) & (cases["stiffener"] != "none")
    for loads in sorted(set(cases["load_class"]) - set(tests["load_class"])):
        yield f"{loads} load", cases["load_class"] == loads
    for name, (symbol, digits, unit) in RANGES.items():
        if len(tested := _known(numbers(tests, name))):
            own = numbers(cases, name)
            yield (
                f"{symbol} other than {_span(tested, f'.{digits}f')}{unit}",
                (own < tested.min()) | (own > tested.max()),
            )


def imperfections(cases: pd.DataFrame) -> str:
    """The sizes that the table of the cases states, and how many cases state each, if not all do."""
    stated = []
    for what, (columns, measure) in IMPERFECTIONS.items():
        sizes = _known(np.fmax.reduce([np.abs(numbers(cases, name)) for name in columns]) / numbers(cases, measure))
        if len(sizes):
            some = f" in {len(sizes)} cases" if len(sizes) < len(cases) else ""
            stated.append(f"{what} {_span(sizes, '.2g')} {measure.removesuffix('_plate')}{some}")
    return ", ".join(stated) or "those of the FE model, which the table of the cases does not state"


def _profiles(rows: pd.DataFrame) -> list[str]:
    present = set(rows["stiffener"].unique())
    return [words for name, words in PROFILES.items() if name in present]


def _ends(rows: pd.DataFrame) -> list[str]:
    return sorted(rows["ends"][rows["stiffener"] != "none"].dropna().unique())


def _known(values: Array) -> Array:
    return values[np.isfinite(values)]


def _span(values: Array, form: str) -> str:
    return " to ".join(dict.fromkeys(format(end, form) for end in (values.min(), values.max())))


def _and(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
