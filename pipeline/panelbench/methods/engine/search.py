"""The search for the first load factor at which a method's check reaches 1.

A check need not grow with the load: it may dip, jump, change sign at a pole, or have no value beyond some load. So
the search walks up from zero, in steps that shorten as the check nears 1, looks into every hump and tooth that it
passes, and only then narrows the last step down. A spike that shows in none of the samples can still be missed.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, Index
from panelbench.mechanics.panel import SIDE_LOADS, LoadPath, Loads, Panels
from panelbench.mechanics.roots import Bracket, climb, narrow
from panelbench.methods.engine.declaration import Result

Calculation = Callable[[Panels, Loads], Result]

# A load factor of 1 is the test load or the yield stress, so steps of a fixed size suit every panel.
SHORT_STEP, FIRST_STEP, STRIDE = 1 / 64, 1 / 8, 1 / 4
# A step aims this share of the load beyond where the check seems to reach 1.
OVERSHOOT = 0.01
LARGEST_FACTOR, SMALLEST_FACTOR = 1e12, 1e-12
MOST_STEPS = 400
# Samples taken in a hump or a tooth.
LOOKS = 16
TOLERANCE = 1e-9
# The excess, which otherwise lies between −1 and 1, of a check that has no value.
NO_VALUE = 2.0


class _Sample(NamedTuple):
    """Load factors, and the check's excess there."""

    x: Array
    f: Array


def usage_of(result: Result, loads: Loads) -> Array:
    """The left side of the check, whichever way the method gave its answer."""
    if result.usage is not None:
        return result.usage
    if result.strength is None:
        raise ValueError("the Result has neither `usage` nor `strength`")
    return np.where(result.strength <= 0, np.inf, loads.sigma / result.strength)


def solve(calculate: Calculation, p: Panels, path: LoadPath) -> Result:
    """The method's result at the failure load, with the load factor."""
    factor = failure_factor(calculate, p, path)
    return replace(calculate(p, path.at(np.nan_to_num(factor, posinf=0.0))), factor=factor)


def failure_factor(calculate: Calculation, p: Panels, path: LoadPath) -> Array:
    """The least load factor at which the check reaches 1.

    It is 0 where the held loads alone break the panel, and NaN where the check never reaches 1 or ceases to have a
    value before it does.
    """
    start = path.at(0.0)
    first = calculate(p, start)
    at_zero = _excess(first, start)
    broken = (at_zero >= 0) & (at_zero != NO_VALUE)
    factor, unknown = np.where(broken, 0.0, np.nan), ~broken
    if first.strength is not None:
        axial = ~np.any([getattr(path.growing, name) for name in SIDE_LOADS], axis=0)
        compressed = unknown & axial & (path.growing.sigma > 0)
        np.divide(first.strength - start.sigma, path.growing.sigma, out=factor, where=compressed)
        unknown &= ~axial
    if not unknown.any():
        return factor
    check = _Check(calculate, p, path)
    last_step = _walk(check, np.flatnonzero(unknown), at_zero)
    crossing = narrow(check.excess, last_step, rtol=TOLERANCE, atol=SMALLEST_FACTOR, ftol=TOLERANCE / 10)
    return np.where(unknown, _factor_in(crossing), factor)


def _excess(result: Result, loads: Loads) -> Array:
    """The usage less 1, kept between −1 and 1 so that a pole at the Euler load does not upset an interpolation.

    A usage of exactly 1 counts as a little more, so that the search finds where a plateau at 1 begins.
    """
    excess = np.clip(np.broadcast_to(usage_of(result, loads), loads.sigma.shape), 0.0, 2.0) - 1
    excess[excess == 0] = TOLERANCE / 5
    return np.fmin(excess, NO_VALUE)


class _Check:
    """A method's check along the load paths of a batch."""

    def __init__(self, calculate: Calculation, p: Panels, path: LoadPath) -> None:
        self.calculate, self.p, self.path = calculate, p, path
        self._growing = [name for name in ("sigma", *SIDE_LOADS) if getattr(path.growing, name).any()]
        # The smaller batch that was last split off, and each panel's place in it, or −1.
        self._few: _Check | None = None
        self._place = np.full(len(p), -1)

    def take(self, rows: Index) -> "_Check":
        return _Check(self.calculate, self.p.take(rows), self.path.take(rows))

    def everywhere(self, factor: Array) -> Array:
        held, growing = self.path.held, self.path.growing
        loads = replace(held, **{name: getattr(held, name) + factor * getattr(growing, name) for name in self._growing})
        return _excess(self.calculate(self.p, loads), loads)

    def excess(self, factor: Array, rows: Index) -> Array:
        """The excess of some panels. A new batch loses what the method has cached, so only a few are split off."""
        size = len(self.p)
        if len(rows) == size:
            return self.everywhere(factor)
        if 3 * len(rows) + 500 > size:
            padded = np.zeros(size)
            padded[rows] = factor
            return self.everywhere(padded)[rows]
        if self._few is None or (self._place[rows] < 0).any():
            self._few, self._place[:] = self.take(rows), -1
            self._place[rows] = np.arange(len(rows))
        return self._few.excess(factor, self._place[rows])


def _walk(check: _Check, rows: Index, at_zero: Array) -> Bracket:
    """For each of `rows`, the last load factor that is safe and the first that is not. NaN where there is none."""
    found = np.full((4, len(at_zero)), np.nan)
    # A check that divides by a stress has no value at zero load, and is safe there all the same.
    f = np.where(at_zero[rows] == NO_VALUE, -1.0, at_zero[rows])
    x = np.zeros(len(rows))
    before, ahead = _Sample(x, f), np.minimum(FIRST_STEP, _safe_step(x, f))
    for _ in range(MOST_STEPS):
        step = Bracket(x, ahead, f, check.excess(ahead, rows))
        if (step.fb < f).any():
            step = _look_into_falls(check, rows, before, step)
        going = (step.fb < 0) & (step.b < LARGEST_FACTOR)
        if not going.all():
            ended, kept = np.flatnonzero(step.fb >= 0), np.flatnonzero(going)
            found[:, rows[ended]] = [value[ended] for value in step]
            rows, step = rows[kept], Bracket(*(value[kept] for value in step))
        if not len(rows):
            break
        before, x, f, ahead = _Sample(step.a, step.fa), step.b, step.fb, step.b + _next_step(step)
    # A check that has had no value at all is not worth narrowing down.
    found[:, (at_zero == NO_VALUE) & (found[3] == NO_VALUE) & (found[0] == 0)] = np.nan
    return Bracket(*found)


def _safe_step(x: Array, f: Array) -> Array:
    """A step that is the shorter, the nearer the check already is to failing."""
    return np.maximum(-f, SHORT_STEP) * np.maximum(x, 1.0)


def _next_step(last: Bracket) -> Array:
    """To just beyond where a straight line through the last two samples fails, but no more than a stride.

    Far beyond the test load or the yield stress, a stride doubles the load.
    """
    before, x, f_before, f = last
    stride = np.minimum(np.maximum(STRIDE, x * np.minimum(x / 8, 1.0)), _safe_step(x, f))
    to_failure = f * (before - x) / np.maximum(f - f_before, 1e-200)
    return np.minimum(to_failure + OVERSHOOT * x, stride)


def _look_into_falls(check: _Check, rows: Index, before: _Sample, step: Bracket) -> Bracket:
    """The step, or the part of it that ends in a failure where a fall of the check has hidden one.

    A fall after a rise has a hump behind it. A fall that is large beside the reserve may be the back of a tooth.
    """
    a, b, fa, fb = (value.copy() for value in step)
    falls = fb < fa - TOLERANCE

    def keep(where: Index, start: _Sample, end: _Sample) -> None:
        fails = end.f >= 0
        at = where[fails]
        a[at], fa[at], b[at], fb[at] = start.x[at], start.f[at], end.x[fails], end.f[fails]

    if len(teeth := np.flatnonzero(falls & (fa - fb > -fa / 4))):
        top = _top_of_fall(check.take(rows[teeth]), Bracket(*(value[teeth] for value in step)))
        keep(teeth, _Sample(step.a, step.fa), top)
    if len(humps := np.flatnonzero(falls & (step.fa > before.f))):
        humped = check.take(rows[humps]).everywhere
        top = _Sample(*climb(humped, before.x[humps], step.a[humps], step.b[humps], step.fa[humps], LOOKS))
        keep(humps, before, top)
    return Bracket(a, b, fa, fb)


def _top_of_fall(check: _Check, fall: Bracket) -> _Sample:
    """The point just before the steepest part of a fall, or a failure that is met on the way to it."""
    a, b, fa, fb = fall
    for _ in range(LOOKS):
        x = (a + b) / 2
        f = check.everywhere(x)
        later = (fa < 0) & (f - fb > fa - f)
        a, fa = np.where(later, x, a), np.where(later, f, fa)
        b, fb = np.where(later, b, x), np.where(later, fb, f)
    return _Sample(a, fa)


def _factor_in(crossing: Bracket) -> Array:
    """The failure load. Where the check jumps past 1 it is the far side of the jump, which has the failing mode."""
    safe, failed = np.minimum(crossing.fa, crossing.fb), np.maximum(crossing.fa, crossing.fb)
    smooth = np.minimum(-safe, failed) < TOLERANCE**0.5
    beyond = np.where(failed == NO_VALUE, np.nan, np.maximum(crossing.a, crossing.b))
    factor = np.where(smooth, crossing.best, beyond)
    return np.where(factor < 4 * SMALLEST_FACTOR, 0.0, factor)
