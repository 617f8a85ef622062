"""Whether a panel has collapsed before its flat plate would buckle, as a stocky one has."""

from dataclasses import replace

import numpy as np

from panelbench.mechanics.arrays import Mask
from panelbench.mechanics.panel import Loads, Panels
from panelbench.methods.catalogue import c201, faulkner
from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.search import usage_of

# A panel with no span is taken as a short column, and a plate with no length as a long one.
SHORT, LONG = 1e-3, 1e3


def has_collapsed(p: Panels, loads: Loads) -> Mask:
    """By either of two methods. RP-C201 sees tripping and every load, and Faulkner's sees residual stress.

    The force is taken at the neutral axis of a continuous stiffener, whose best z* is the rule's least safe part.
    """
    if np.isnan(p.L).any():
        span = np.where(np.isnan(p.L), SHORT * p.b, p.L)
        plating = np.where(np.isnan(p.L_plate), LONG * p.b, p.L_plate)
        p = replace(p, L=span, L_plate=plating, L_tripping=np.fmin(p.L_tripping, span))
    failed = _fails(c201.METHODS[0], p, loads, z_star="zero")
    rest = np.flatnonzero(~failed)
    failed[rest] = _fails(faulkner.METHODS[0], _as_struts(p.take(rest)), loads.take(rest))
    return failed


def _fails(method: Method, p: Panels, loads: Loads, **options: object) -> Mask:
    assert method.calculate is not None
    result = method.calculate(p, loads, {option.name: option.default for option in method.options} | options)
    return usage_of(result, loads) > 1 + 1e-6


def _as_struts(p: Panels) -> Panels:
    """A bare plate has supported edges, and so is no column."""
    return replace(p, L=np.where(p.stiffener_area > 0, p.L, SHORT * p.t))
