"""The range of the data that a method was fitted to, which is its validity."""

from collections.abc import Iterable

import numpy as np

from panelbench.methods.engine.declaration import Range, Remark
from panelbench.methods.engine.formula import OF_PANEL, PanelColumns

# For each column, its least and largest number, or its words.
Extent = dict[str, tuple[float, float] | list[str]]
ALWAYS = ("beta", "column_slenderness", "stiffener", "ends", "loads")
DIGITS = 3


def extent_of(data: Iterable[PanelColumns], names: Iterable[str]) -> Extent:
    """That of `ALWAYS` and of `names`. Numbers are rounded outwards."""
    extent: Extent = {}
    parts = list(data)
    for name in dict.fromkeys([*ALWAYS, *names]):
        values = np.concatenate([columns[name][_applies(name, columns)] for columns in parts])
        if values.dtype.kind == "U":
            extent |= {name: sorted(set(values.tolist()))} if len(values) else {}
        elif len(finite := values[np.isfinite(values)].astype(float)):
            extent[name] = (-_rounded_up(-finite.min()) + 0.0, _rounded_up(finite.max()))
    return extent


def as_ranges(extent: Extent) -> list[Range]:
    """The limits that a method's declaration can state: those on a number of the panel."""
    numbers = {name: limits for name, limits in extent.items() if isinstance(limits, tuple) and name in OF_PANEL}
    return [Range(name, OF_PANEL[name], *limits) for name, limits in numbers.items()]


def other_limits(extent: Extent) -> Extent:
    return {name: limits for name, limits in extent.items() if isinstance(limits, list) or name not in OF_PANEL}


def outside_of(extent: Extent, columns: PanelColumns) -> list[Remark]:
    """The flags of panels that are unlike the data."""
    remarks = []
    for name, limits in extent.items():
        values = columns[name]
        if isinstance(limits, tuple):
            text = f"outside {limits[0]:g} ≤ {name} ≤ {limits[1]:g}"
            remarks.append(Remark((values < limits[0]) | (values > limits[1]), text))
        else:
            others = ~np.isin(values, limits) & _applies(name, columns)
            remarks.append(Remark(others, f"fitted only to {name}: {', '.join(limits)}"))
    return remarks


def _applies(name: str, columns: PanelColumns) -> np.ndarray:
    """The ends are those of a stiffener."""
    return (columns.p.stiffener != "none") | (name != "ends")


def _rounded_up(value: float) -> float:
    """A value that is round already stays as it is."""
    if float(f"{value:.{DIGITS}g}") == value:
        return float(value)
    unit = 10.0 ** (np.floor(np.log10(abs(value))) + 1 - DIGITS)
    return float(f"{(np.floor(value / unit) + 1) * unit:.{DIGITS}g}")
