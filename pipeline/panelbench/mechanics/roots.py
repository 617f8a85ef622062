"""Many scalar searches at once, for roots and for peaks. No search's answer depends on the others."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Index

B = TypeVar("B", bound=Batch)
# The function's values at `x`, for the searches numbered `rows`: those that are not yet finished.
Probe = Callable[[Array, Index], Array]

MOST_STEPS = 200
GOLDEN = (3 - 5**0.5) / 2


class Bracket(NamedTuple):
    """Two points in either order, and the function's values there."""

    a: Array
    b: Array
    fa: Array
    fb: Array

    @property
    def best(self) -> Array:
        """The end at which the function is nearer to zero."""
        return np.where(np.abs(self.fa) < np.abs(self.fb), self.a, self.b)


def find_root(
    function: Callable[[Array], Array],
    low: Array,
    high: Array,
    values: tuple[Array, Array] | None = None,
    rtol: float = 1e-10,
) -> Array:
    """Where `function` changes sign between `low` and `high`, by Chandrupatla's method.

    The function always gets the whole batch, so it can close over arrays and reuse what it has cached; SciPy's
    element-wise solver compresses the batch at each step. `values` are the function's values at both ends, if known,
    and may be infinite. NaN comes back where the ends do not bracket a root or the function gives NaN.
    """
    low, high = (np.array(end, dtype=float) for end in np.broadcast_arrays(low, high))
    ends = np.broadcast_arrays(low, high, *(values if values is not None else (function(low), function(high))))
    shape, latest = ends[0].shape, ends[0].flatten()

    def probe(x: Array, rows: Index) -> Array:
        latest[rows] = x
        return np.ravel(function(latest.reshape(shape).copy()))[rows]

    start = Bracket(*(end.ravel() for end in ends))
    return narrow(probe, start, rtol=rtol, atol=1e-30).best.reshape(shape)


def find_root_in(
    function: Callable[[B, Array], Array], batch: B, low: Array, high: Array, values: tuple[Array, Array] | None = None
) -> Array:
    """`find_root` for a costly function of a light batch, which is cut down to the searches that are still going.

    The function must be scaled to a slope of about 1 over the bracket.
    """

    kept, part, latest = np.arange(len(low)), batch, low.astype(float)

    def probe(x: Array, rows: Index) -> Array:
        nonlocal kept, part
        # Cutting down costs about as much as a third of a call.
        if 3 * len(rows) < 2 * len(kept):
            kept, part = rows, batch.take(rows)
        if len(rows) == len(kept):
            return function(part, x)
        latest[rows] = x
        found = np.empty(len(low))
        found[kept] = function(part, latest[kept])
        return found[rows]

    start = Bracket(low, high, *(values or (function(batch, low), function(batch, high))))
    return narrow(probe, start, rtol=1e-10, atol=1e-30, ftol=1e-12).best


def narrow(probe: Probe, start: Bracket, *, rtol: float, atol: float, ftol: float = 0.0) -> Bracket:
    """Close in on a change of sign, until the ends meet within the tolerances or one has |f| ≤ `ftol`.

    The bracket comes back as NaN where there is no change of sign, or where the function gives NaN.
    """
    found = np.full((4, len(start.a)), np.nan)
    with np.errstate(all="ignore"):
        rows = np.flatnonzero(np.sign(start.fa) * np.sign(start.fb) <= 0)
        a, b, fa, fb = (value[rows].astype(float) for value in start)
        c, fc = np.full((2, len(rows)), np.nan)
        for count in range(MOST_STEPS):
            least = (rtol * np.abs(a) + atol) / np.abs(b - a)
            done = (least > 0.5) | (np.minimum(np.abs(fa), np.abs(fb)) <= ftol)
            going = ~(done | np.isnan(fa))
            if not going.all():
                ended, kept = np.flatnonzero(done & ~np.isnan(fa)), np.flatnonzero(going)
                found[:, rows[ended]] = a[ended], b[ended], fa[ended], fb[ended]
                rows = rows[kept]
                a, b, c, fa, fb, fc, least = (value[kept] for value in (a, b, c, fa, fb, fc, least))
            if not len(rows):
                break
            share = _interpolate(a, b, c, fa, fb, fc) if count else _first_share(fa, fb)
            x = a + np.clip(share, least, 1 - least) * (b - a)
            fx = probe(x, rows)
            same = (fx < 0) == (fa < 0)
            c, fc = np.where(same, a, b), np.where(same, fa, fb)
            b, fb = np.where(same, b, a), np.where(same, fb, fa)
            a, fa = x, fx
    return Bracket(*found)


def _first_share(fa: Array, fb: Array) -> Array:
    return np.where(np.isinf(fa - fb), 0.5, np.clip(fa / (fa - fb), 0.01, 0.99))


def _interpolate(a: Array, b: Array, c: Array, fa: Array, fb: Array, fc: Array) -> Array:
    """The share of the way from a to b: by inverse quadratic interpolation where that is safe, else one half."""
    xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
    quadratic = fa / (fc - fb) * (fc / (fa - fb) + (c - a) / (b - a) * fb / (fc - fa))
    return np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), quadratic, 0.5)


def climb(
    function: Callable[[Array], Array], low: Array, top: Array, high: Array, f_top: Array, steps: int
) -> tuple[Array, Array]:
    """A peak between `low` and `high`, and its height, by golden sections from the highest known point `top`.

    Each step leaves 62 % of the interval. A peak may be a corner, or lie at either end.
    """
    for _ in range(steps):
        rightwards = high - top > top - low
        x = top + GOLDEN * (np.where(rightwards, high, low) - top)
        fx = function(x)
        higher = fx > f_top
        lesser = np.where(higher, top, x)
        low, high = np.where(higher == rightwards, lesser, low), np.where(higher == rightwards, high, lesser)
        top, f_top = np.where(higher, x, top), np.where(higher, fx, f_top)
    return top, f_top
