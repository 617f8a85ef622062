"""Elastic buckling load factors of simply supported plates: the exact one, and those of three formulas."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd

from panelbench.fields.plates import HELD
from panelbench.files.numbers import Mark
from panelbench.findings import UsageError, log
from panelbench.mechanics.buckling.loading import COMPONENTS, Cases, Plate, Stresses
from panelbench.mechanics.buckling.outcomes import METHODS, load_factors
from panelbench.mechanics.buckling.series import half_waves, sampled_mode
from panelbench.progress import progress_bar
from panelbench.tables.plates import one_plate, read_plates
from panelbench.tables.reader import TableOptions

BATCH = 2000
NOTES = "notes"


@dataclass(frozen=True, eq=False)
class Buckling:
    """The four load factors of one plate, each with its status and reason, under `exact`, `ueda`, `lloyds`, `dnv-1984`.

    A load factor is None unless its status is `ok` or `outside_validity`. `sigma_E_MPa` is the reference stress of the
    shorter side. `terms` is the size of the exact series along x and y, and `half_waves` its largest term. `mode` is
    the deflection, at most 1, with x in mm as the index and y as the columns.
    """

    load_factor: dict[str, float | None]
    status: dict[str, str]
    reason: dict[str, str]
    inputs: dict[str, float]
    sigma_E_MPa: float
    terms: tuple[int, int] | None = None
    half_waves: tuple[int, int] | None = None
    mode: pd.DataFrame | None = field(default=None, repr=False)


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
) -> Buckling:
    """The factor on the five stresses at which one plate buckles. Units are mm and MPa; compression is positive.

    x runs along `a`. `held` gives initial stresses that do not grow, such as `{"sy": 20}`.
    """
    if unknown := [name for name in held or () if name not in COMPONENTS]:
        raise UsageError(f"{unknown[0]!r} is not a stress that can be held. Use {', '.join(COMPONENTS)}.")
    given = {"a": a, "b": b, "t": t, "E": E, "nu": nu, "sx": sx, "sy": sy, "sbx": sbx, "sby": sby, "tau": tau}
    plates = one_plate({**given, **{f"{HELD}{name}": value for name, value in (held or {}).items()}})
    inputs = {name: float(plates[name].iloc[0]) for name in [*given, *(f"{HELD}{name}" for name in held or ())]}
    plate = Plate(*(inputs[name] for name in Plate._fields))
    outcomes, (amplitudes,) = load_factors(_cases(plates))
    factors = {name: float(outcome.load_factor[0]) for name, outcome in outcomes.items()}
    terms = waves = mode = None
    if amplitudes is not None:
        amplitudes = amplitudes.T if plate.a < plate.b else amplitudes
        terms, waves = (amplitudes.shape[0], amplitudes.shape[1]), half_waves(amplitudes)
        x, y, w = sampled_mode(amplitudes)
        mode = pd.DataFrame(w, pd.Index(x * plate.a, name="x_mm"), pd.Index(y * plate.b, name="y_mm"))
    return Buckling(
        {name: None if math.isnan(factor) else factor for name, factor in factors.items()},
        {name: outcome.status[0] for name, outcome in outcomes.items()},
        {name: outcome.reason[0] for name, outcome in outcomes.items()},
        inputs,
        float(plate.reference_stress(min(plate.a, plate.b))),
        terms,
        waves,
        mode,
    )


def buckle_table(
    plates: str | Path | pd.DataFrame,
    *,
    mapping: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> pd.DataFrame:
    """The four load factors for each row of a CSV or XLSX file, or of a DataFrame, with `buckle`'s names.

    `notes` says why a factor is empty or flagged. `mapping` takes a header to its column, and `units` a column to the
    unit that its header lacks. A DataFrame's bare names are in mm and MPa.
    """
    options = TableOptions(sheet, encoding, cast("Mark | None", decimal), mapping or {}, units or {})
    table = read_plates(Path(plates) if isinstance(plates, str) else plates, options, (*METHODS, NOTES))
    cases = _cases(table)
    factors = np.empty((len(METHODS), len(cases)))
    notes: list[str] = []
    with progress_bar("Buckling", len(cases)) as advance:
        for start in range(0, len(cases), BATCH):
            rows = slice(start, start + BATCH)
            outcomes, modes = load_factors(cases[rows])
            factors[:, rows] = [outcomes[name].load_factor for name in METHODS]
            notes += map(_note, zip(*(outcomes[name].reason for name in METHODS), strict=True))
            advance(len(modes))
    if noted := sum(map(bool, notes)):
        log.warning(
            "warning: %d of %d plates have a load factor that is flagged or empty. See notes.", noted, len(notes)
        )
    own = table.drop(columns=[*Plate._fields, *COMPONENTS, *(HELD + name for name in COMPONENTS)])
    return own.assign(**dict(zip(METHODS, factors, strict=True)), **{NOTES: notes})


def _cases(plates: pd.DataFrame) -> Cases:
    growing, held = (Stresses(*(plates[prefix + name].to_numpy() for name in COMPONENTS)) for prefix in ("", HELD))
    return Cases.of(Plate(*(plates[name].to_numpy() for name in Plate._fields)), growing, held)


def _note(reasons: tuple[str, ...]) -> str:
    """Each reason once, after the methods that share it."""
    shared: dict[str, list[str]] = {}
    for method, reason in zip(METHODS, reasons, strict=True):
        if reason:
            shared.setdefault(reason, []).append(method)
    return " ".join(f"{', '.join(methods)}: {reason}" for reason, methods in shared.items())
