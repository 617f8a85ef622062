"""The elastic load-deflection path of an imperfect, simply supported plate."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral

import numpy as np
import pandas as pd

from panelbench.findings import UsageError, log
from panelbench.mechanics.buckling.galerkin import Pressure, Response
from panelbench.mechanics.buckling.loading import COMPONENTS, Plate, Stresses
from panelbench.mechanics.buckling.path import enough_terms, load_path
from panelbench.notebook import Plotted
from panelbench.typed_columns.plates import number, one_plate

MOST_TERMS = 600
LENGTHS = ("deflection", "shortening_x", "shortening_y")


@dataclass(frozen=True, eq=False, repr=False)
class LargeDeflection(Plotted):
    """The elastic path of an imperfect plate. `plot()` draws the load factor against the deflection.

    Attributes
    ----------
    curve : pandas.DataFrame
        A row for each `load_factor` from 0 to 1, with the deflection and the shortenings in mm, and the stresses in
        MPa.
    amplitudes : numpy.ndarray
        ``amplitudes[row, m - 1, n - 1]`` are the terms of the total deflection in mm.
    complete : bool
        False if equilibrium was lost. The curve then ends early.
    membrane_yield, surface_yield : float or None
        The load factors at first yield in the middle plane and on a face. None where it is not reached, or no `fy` was
        given.

    Examples
    --------
    >>> import panelbench
    >>> path = panelbench.large_deflection(a=800, b=800, t=8, E=206_000, sx=100, w0={(1, 1): 1.0}, steps=4)
    >>> path.curve["load_factor"].tolist()
    [0.0, 0.25, 0.5, 0.75, 1.0]
    """

    curve: pd.DataFrame
    amplitudes: np.ndarray
    complete: bool
    membrane_yield: float | None
    surface_yield: float | None

    def __repr__(self) -> str:
        last, lost = self.curve.iloc[-1], ", beyond which equilibrium was lost" * (not self.complete)
        return f"<LargeDeflection: {last['deflection_mm']:.3g} mm at a load factor of {last['load_factor']:g}{lost}>"


def large_deflection(
    *,
    a: float,
    b: float,
    t: float,
    E: float,
    w0: Mapping[tuple[int, int], float],
    nu: float = 0.3,
    sx: float = 0.0,
    sy: float = 0.0,
    sbx: float = 0.0,
    sby: float = 0.0,
    tau: float = 0.0,
    pressure: float = 0.0,
    held_pressure: float = 0.0,
    fy: float | None = None,
    steps: int = 50,
    terms: tuple[int, int] | None = None,
) -> LargeDeflection:
    """Load an imperfect, simply supported, elastic plate to the given stresses, in equal steps.

    This is the incremental Galerkin solution of Marguerre's equations.

    Parameters
    ----------
    a, b, t : float
        The sides along x and y, and the thickness, in mm.
    E : float
        Young's modulus in MPa.
    w0 : mapping of (int, int) to float
        ``w0[m, n]`` is the amplitude in mm of sin(mπx/a) sin(nπy/b) in the initial deflection.
    nu : float, default 0.3
        Poisson's ratio.
    sx, sy, sbx, sby, tau : float, default 0
        The stresses at the last step in MPa, with the signs of `buckle`.
    pressure, held_pressure : float, default 0
        Uniform pressures in MPa. The first grows with the stresses, and the second is applied before them. A positive
        one pushes the way that a positive ``w0[1, 1]`` points.
    fy : float, optional
        The yield stress in MPa, for the load factors at first yield.
    steps : int, default 50
        The number of load steps.
    terms : (int, int), optional
        The size of the series along x and y. Raise it to see whether a result has settled.

    Returns
    -------
    LargeDeflection
        The deflection, shortening and stresses at each step.

    Examples
    --------
    At half its buckling stress, a plate has about twice its small initial deflection.

    >>> import panelbench
    >>> panelbench.large_deflection(a=800, b=800, t=8, E=206_000, sx=74.47 / 2, w0={(1, 1): 0.1}, steps=4)
    <LargeDeflection: 0.2 mm at a load factor of 1>
    """
    given = {"a": a, "b": b, "t": t, "E": E, "nu": nu, "sx": sx, "sy": sy, "sbx": sbx, "sby": sby, "tau": tau}
    row = one_plate(given).iloc[0]
    plate, stresses = Plate(*row[list(Plate._fields)]), Stresses(*row[list(COMPONENTS)])
    if not isinstance(w0, Mapping):
        raise UsageError(f"w0 must give an amplitude for each term, such as {{(1, 1): 2.0}}, and {w0!r} does not.")
    initial = {_counts("A key of w0", key): number(f"w0[{key}]", value) for key, value in w0.items()}
    if any(abs(amplitude) > min(plate.a, plate.b) / 10 for amplitude in initial.values()):
        raise UsageError("Marguerre's equations are for shallow shapes. Keep w0 below a tenth of the shorter side.")
    terms = enough_terms(plate, stresses, initial) if terms is None else _counts("terms", terms)
    if any(m > terms[0] or n > terms[1] for m, n in initial):
        raise UsageError(f"w0 has a term beyond terms = {terms}. Raise terms.")
    if terms[0] * terms[1] > MOST_TERMS:
        raise UsageError(f"{terms[0]} × {terms[1]} terms are more than {MOST_TERMS}. Give fewer, or a shorter plate.")
    if not isinstance(steps, Integral) or steps < 1:
        raise UsageError(f"steps must be a whole number from 1 upwards, and {steps!r} is not.")
    strength = math.inf if fy is None else number("fy", fy)
    if strength <= 0:
        raise UsageError(f"fy must be above zero, and {fy!r} is not.")
    lateral = Pressure(number("pressure", pressure), number("held_pressure", held_pressure))

    factors = np.linspace(0, 1, steps + 1)
    path = load_path(plate, stresses, initial, factors, terms=terms, fy=strength, pressure=lateral)
    if not path.responses:
        raise UsageError("No equilibrium was found under held_pressure. Check that it is in MPa, or use more steps.")
    if not path.complete:
        log.warning(
            "warning: no equilibrium was found beyond a load factor of %g. Use more steps.", path.load_factor[-1]
        )
    curve = pd.DataFrame(
        path.responses, columns=[f"{name}_{'mm' if name in LENGTHS else 'MPa'}" for name in Response._fields]
    )
    curve.insert(0, "load_factor", path.load_factor)
    membrane, surface = (None if math.isnan(at) else at for at in (path.membrane_yield, path.surface_yield))
    return LargeDeflection(curve, path.amplitudes, path.complete, membrane, surface)


def _counts(name: str, pair: object) -> tuple[int, int]:
    if isinstance(pair, tuple | list) and len(pair) == 2 and all(isinstance(i, Integral) and int(i) > 0 for i in pair):
        return int(pair[0]), int(pair[1])
    raise UsageError(f"{name} must be two whole numbers from 1 upwards, such as (3, 1), and {pair!r} is not.")
