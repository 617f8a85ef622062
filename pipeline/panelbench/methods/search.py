"""The search for the load factor at which a method's check reaches 1."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import SIDE_LOADS, LoadPath, Loads, Panels
from panelbench.mechanics.roots import find_root
from panelbench.methods.declaration import Result

Calculation = Callable[[Panels, Loads], Result]

MOST_DOUBLINGS = 40
TOLERANCE = 1e-9


def usage_of(result: Result, loads: Loads) -> Array:
    """The left side of the check, whichever way the method gave its answer."""
    if result.usage is not None:
        return result.usage
    if result.strength is None:
        raise ValueError("the Result has neither `usage` nor `strength`")
    return np.where(result.strength <= 0, np.inf, loads.sigma / result.strength)


def failure_factor(calculate: Calculation, p: Panels, path: LoadPath) -> Array:
    """The load factor at failure: 0 where the held loads alone break the panel, NaN where there is no solution."""
    start = path.at(0.0)
    first = calculate(p, start)
    if first.strength is not None and not any(getattr(path.growing, name).any() for name in SIDE_LOADS):
        return np.maximum(first.strength - start.sigma, 0.0) / path.growing.sigma

    def excess(factor: Array) -> Array:
        loads = path.at(factor)
        return _bounded(usage_of(calculate(p, loads), loads))

    low, f_low = np.zeros(len(p)), _bounded(usage_of(first, start))
    broken = f_low >= 0
    high = np.ones(len(p))
    f_high = excess(high)
    for _ in range(MOST_DOUBLINGS):
        short = (f_high < 0) & ~broken
        if not short.any():
            break
        low, f_low = np.where(short, high, low), np.where(short, f_high, f_low)
        high = np.where(short, 2 * high, high)
        f_high = excess(high)
    return np.where(broken, 0.0, find_root(excess, low, high, (f_low, f_high), TOLERANCE))


def _bounded(usage: Array) -> Array:
    """(u − 1)/(u + 1): the same root as u − 1, but finite and smooth up to a pole at the Euler load."""
    return 1 - 2 / (np.maximum(usage, 0.0) + 1)


def solve(calculate: Calculation, p: Panels, path: LoadPath) -> Result:
    """The method's result at the failure load, with the load factor."""
    factor = failure_factor(calculate, p, path)
    return replace(calculate(p, path.at(np.nan_to_num(factor, posinf=0.0))), factor=factor)
