"""Elastic buckling load factors of rectangular plates: the exact one, and those of three formulas."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from panelbench.api.reading import Reading, reads_a_table
from panelbench.fields.plates import EDGE, EDGES, HELD, SUPPORTS
from panelbench.findings import UsageError, log
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.loading import COMPONENTS, Cases, Plate, Stresses, yield_factor
from panelbench.mechanics.buckling.outcomes import METHODS, flag_yield, load_factors, thickness_ratios
from panelbench.mechanics.buckling.polynomials import polynomials
from panelbench.mechanics.buckling.series import counted_half_waves, half_waves, sampled_mode
from panelbench.notebook import Plotted
from panelbench.progress import progress_bar
from panelbench.typed_columns.plates import one_plate, read_plates
from panelbench.typed_columns.reader import TableOptions

BATCH = 2000
NOTES, YIELD = "notes", "yield_factor"
THICKNESSES = {name: f"t_{name} [mm]" for name in METHODS}


@dataclass(frozen=True, eq=False, repr=False)
class Buckling(Plotted):
    """The elastic buckling of one plate. `plot()` draws its mode.

    Attributes
    ----------
    load_factor : dict of str to float or None
        Under ``"exact"``, and under the formulas ``"ueda"``, ``"lloyds"`` and ``"dnv-1984"``. It is None unless the
        status is ``"ok"`` or ``"outside_validity"``.
    status, reason : dict of str to str
        Under the same keys.
    inputs : dict of str to float
        The values that were used, in mm and MPa.
    sigma_E_MPa : float
        The reference stress of the shorter side.
    terms, half_waves : tuple of int or None
        The size of the exact series along x and y, and the half-waves of its largest term.
    mode : pandas.DataFrame or None
        The deflection, at most 1, with x in mm as the index and y as the columns.
    edges : dict of str to str
        How each edge is supported.
    critical_thickness_mm : dict of str to float or None
        The thickness at which the stresses as given just buckle the plate, by each method.
    yield_factor : float or None
        The load factor at first yield of the flat plate, if `fy` was given.

    Examples
    --------
    >>> import panelbench
    >>> panelbench.buckle(a=2400, b=800, t=12, E=206_000, sx=100).half_waves
    (3, 1)
    """

    load_factor: dict[str, float | None]
    status: dict[str, str]
    reason: dict[str, str]
    inputs: dict[str, float]
    sigma_E_MPa: float
    terms: tuple[int, int] | None = None
    half_waves: tuple[int, int] | None = None
    mode: pd.DataFrame | None = None
    edges: dict[str, str] = field(default_factory=dict)
    critical_thickness_mm: dict[str, float | None] = field(default_factory=dict)
    yield_factor: float | None = None

    def __repr__(self) -> str:
        factor, status = self.load_factor["exact"], self.status["exact"]
        answer = "no exact load factor" if factor is None else f"exact load factor {factor:.4g}"
        return f"<Buckling: {answer}, {status}>"


def buckle(
    *,
    a: float,
    b: float,
    t: float,
    E: float,
    nu: float = 0.3,
    sx: float = 0.0,
    sy: float = 0.0,
    sbx: float = 0.0,
    sby: float = 0.0,
    tau: float = 0.0,
    held: Mapping[str, float | str] | None = None,
    edges: Mapping[str, str] | None = None,
    fy: float | None = None,
) -> Buckling:
    """Find the factor on five stresses at which one plate buckles elastically: exactly, and by three formulas.

    Parameters
    ----------
    a, b, t : float
        The sides along x and y, and the thickness, in mm.
    E : float
        Young's modulus in MPa.
    nu : float, default 0.3
        Poisson's ratio.
    sx, sy : float, default 0
        The mean stresses along x and y in MPa. Compression is positive.
    sbx, sby : float, default 0
        In-plane bending in MPa: σx = sx + sbx (1 − 2y/b), and σy = sy + sby (1 − 2x/a).
    tau : float, default 0
        Shear in MPa. A positive one shortens the diagonal from (0, 0) to (a, b).
    held : mapping of str to float, optional
        Initial stresses in MPa that do not grow, such as ``{"sy": 20}``.
    edges : mapping of str to str, optional
        Makes some of ``"x0"``, ``"xa"``, ``"y0"`` and ``"yb"`` ``"clamped"`` or ``"free"``. The others are simply
        supported.
    fy : float, optional
        The yield stress in MPa. With it, a load factor beyond first yield is flagged.

    Returns
    -------
    Buckling
        The four load factors, and the exact mode.

    Examples
    --------
    A long, simply supported plate in compression has the buckling coefficient 4.

    >>> import panelbench
    >>> found = panelbench.buckle(a=2400, b=800, t=12, E=206_000, sx=100)
    >>> found
    <Buckling: exact load factor 1.676, ok>
    >>> round(100 * found.load_factor["exact"] / found.sigma_E_MPa, 3)
    4.0
    """
    if unknown := [name for name in held or () if name not in COMPONENTS]:
        raise UsageError(f"{unknown[0]!r} is not a stress that can be held. Use {', '.join(COMPONENTS)}.")
    given = {"a": a, "b": b, "t": t, "E": E, "nu": nu, "sx": sx, "sy": sy, "sbx": sbx, "sby": sby, "tau": tau}
    further = {f"{HELD}{name}": value for name, value in (held or {}).items()} | ({} if fy is None else {"fy": fy})
    plates = one_plate(given | further, edges)
    inputs = {name: float(plates[name].iloc[0]) for name in given | further}
    plate, (cases, yields) = Plate(*(inputs[name] for name in Plate._fields)), _cases(plates)
    outcomes, (amplitudes,) = load_factors(cases)
    ratios = thickness_ratios(cases, outcomes)
    flag_yield(outcomes, yields)
    if outcomes["exact"].load_factor[0] > yields[0]:
        log.warning("warning: the plate yields at a load factor of %.4g, before it buckles elastically.", yields[0])
    terms = waves = mode = None
    if amplitudes is not None:
        amplitudes, sines = amplitudes.T if plate.a < plate.b else amplitudes, cases.simply_supported[0]
        x, y, w = sampled_mode(amplitudes) if sines else sampled_mode(amplitudes, polynomials)
        terms = (amplitudes.shape[0], amplitudes.shape[1])
        waves = half_waves(amplitudes) if sines else counted_half_waves(w)
        mode = pd.DataFrame(w, pd.Index(x * plate.a, name="x_mm"), pd.Index(y * plate.b, name="y_mm"))
    return Buckling(
        {name: _finite(outcome.load_factor) for name, outcome in outcomes.items()},
        {name: outcome.status[0] for name, outcome in outcomes.items()},
        {name: outcome.reason[0] for name, outcome in outcomes.items()},
        inputs,
        float(plate.reference_stress(min(plate.a, plate.b))),
        terms,
        waves,
        mode,
        {name: plates[EDGE + name].iloc[0] for name in EDGES},
        {name: _finite(plate.t * ratio) for name, ratio in ratios.items()},
        _finite(yields),
    )


def _finite(one: Array) -> float | None:
    return float(one[0]) if math.isfinite(one[0]) else None


@reads_a_table
def buckle_table(
    plates: str | Path | pd.DataFrame,
    *,
    thickness: bool = False,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Find the four load factors of `buckle` for each row of a table.

    Parameters
    ----------
    plates : path or pandas.DataFrame
        A CSV or XLSX file, or a DataFrame, with `buckle`'s names as columns. A DataFrame's bare names are in mm and
        MPa.
    thickness : bool, default False
        Add each method's critical thickness in mm.
    **reading

    Returns
    -------
    pandas.DataFrame
        The table with the columns `exact`, `ueda`, `lloyds` and `dnv-1984`. `notes` says why a factor is empty or
        flagged. A column `fy` adds `yield_factor`.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> plates = pd.DataFrame({"a": 2400, "b": 800, "t": [12, 24], "E": 206_000, "sx": 100})
    >>> panelbench.buckle_table(plates)["exact"].round(2).tolist()
    [1.68, 6.7]
    """
    options = TableOptions.of(**reading)
    reserved = (*METHODS, NOTES, YIELD, *(THICKNESSES.values() if thickness else ()))
    table, copied = read_plates(Path(plates) if isinstance(plates, str) else plates, options, reserved)
    cases, yields = _cases(table)
    factors, ratios = np.empty((2, len(METHODS), len(cases)))
    notes: list[str] = []
    with progress_bar("Buckling", len(cases)) as advance:
        for start in range(0, len(cases), BATCH):
            rows = slice(start, start + BATCH)
            outcomes, modes = load_factors(cases[rows])
            factors[:, rows] = [outcomes[name].load_factor for name in METHODS]
            if thickness:
                ratios[:, rows] = list(thickness_ratios(cases[rows], outcomes).values())
            flag_yield(outcomes, yields[rows])
            notes += map(_note, zip(*(outcomes[name].reason for name in METHODS), strict=True))
            advance(len(modes))
    if noted := sum(map(bool, notes)):
        log.warning(
            "warning: %d of %d plates have a load factor that is flagged or empty. See notes.", noted, len(notes)
        )
    result = copied.assign(**dict(zip(METHODS, factors, strict=True)), **{NOTES: notes})
    if table["fy"].notna().any():
        result[YIELD] = np.where(np.isinf(yields), np.nan, yields)
    if thickness:
        result[list(THICKNESSES.values())] = (ratios * table["t"].to_numpy()).T
    return result


def _cases(plates: pd.DataFrame) -> tuple[Cases, Array]:
    """The plates as the solvers take them, and their load factors at first yield."""
    growing, held = (Stresses(*(plates[prefix + name].to_numpy() for name in COMPONENTS)) for prefix in ("", HELD))
    plate = Plate(*(plates[name].to_numpy() for name in Plate._fields))
    edges = np.array([pd.Index(list(SUPPORTS)).get_indexer(pd.Index(plates[EDGE + name])) for name in EDGES])
    cases = Cases.of(plate, growing, held, edges)
    return cases, yield_factor(cases, plates["fy"].to_numpy() / plate.reference_stress(np.minimum(plate.a, plate.b)))


def _note(reasons: tuple[str, ...]) -> str:
    """Each reason once, after the methods that share it."""
    shared: dict[str, list[str]] = {}
    for method, reason in zip(METHODS, reasons, strict=True):
        if reason:
            shared.setdefault(reason, []).append(method)
    return " ".join(f"{', '.join(methods)}: {reason}" for reason, methods in shared.items())
