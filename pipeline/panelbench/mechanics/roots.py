"""Many scalar root searches at once."""

from collections.abc import Callable

import numpy as np

from panelbench.mechanics.arrays import Array

MOST_STEPS = 100


def find_root(
    function: Callable[[Array], Array],
    low: Array,
    high: Array,
    values: tuple[Array, Array] | None = None,
    rtol: float = 1e-10,
) -> Array:
    """Where `function` changes sign between `low` and `high`, by Chandrupatla's method.

    The function always gets the whole batch, so it can close over arrays and reuse what it has cached; SciPy's
    element-wise solver compresses the batch at each step. `values` are the function's values at both ends, if known.
    NaN comes back where the ends do not bracket a root or the function gives NaN.
    """
    a, b = low.astype(float), high.astype(float)
    fa, fb = values if values is not None else (function(a), function(b))
    valid = np.sign(fa) * np.sign(fb) <= 0
    best = np.where(np.abs(fa) < np.abs(fb), a, b)
    done = ~valid | (fa == 0) | (fb == 0)
    with np.errstate(all="ignore"):
        step = np.clip(np.nan_to_num(fa / (fa - fb), nan=0.5), 0.05, 0.95)
        for _ in range(MOST_STEPS):
            if done.all():
                break
            x = np.where(done, best, a + step * (b - a))
            fx = function(x)
            valid &= done | ~np.isnan(fx)
            same = np.sign(fx) == np.sign(fa)
            c, fc = np.where(same, a, b), np.where(same, fa, fb)
            b, fb = np.where(same, b, a), np.where(same, fb, fa)
            a, fa = x, fx
            best = np.where(done, best, np.where(np.abs(fa) < np.abs(fb), a, b))
            least = (rtol * np.abs(best) + 1e-300) / np.abs(b - a)
            done |= ~valid | (least > 0.5) | (fx == 0)
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            step = np.clip(np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), quadratic, 0.5), least, 1 - least)
    return np.where(valid & done, best, np.nan)
