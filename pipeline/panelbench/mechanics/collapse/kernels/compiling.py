"""How the inner loops are compiled, and how the machine code is kept for the next run."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numba import njit
from numba.extending import register_jitable

from panelbench.mechanics.arrays import Array

F = TypeVar("F", bound=Callable[..., Any])

# Sums may be reordered, so that they run in vector registers; NaN and infinity keep their meaning. No kernel makes an
# array, so none counts references to the rows that it looks at, which would take as long as the arithmetic.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"reassoc", "contract", "arcp", "nsz"}, "_nrt": False}


def kernel(function: F) -> F:
    """A function that is compiled into whichever `compiled` function calls it."""
    return register_jitable(**OPTIONS)(function)


@register_jitable(_nrt=True)
def inner_products(left: Array, right: Array, out: Array) -> None:
    """Those of the rows of two matrices, by BLAS."""
    np.dot(left, right.T, out)


def compiled(function: F, name: str) -> F:
    """The function as machine code, cached under `name`."""
    # Numba notices changes to the function's own file only, so the cache is also named after all that it may call.
    sources = b"".join(file.read_bytes() for file in sorted(Path(__file__).parent.glob("*.py")))
    function.__qualname__ = f"{name}_{hashlib.sha256(sources).hexdigest()[:12]}"
    cached: dict[str, Any] = {**OPTIONS, "cache": True, "no_cfunc_wrapper": True}
    try:
        return njit(**cached)(function)
    except RuntimeError:  # There is no folder that the cache could be written to.
        return njit(**OPTIONS)(function)
