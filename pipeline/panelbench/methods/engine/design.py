"""The design check, with a factor that acts on all loads.

A factor is calibrated on ratios for which all the loads of a test grow together. So a panel passes when it carries the
factor times every design load. To divide the axial strength alone would leave far less margin beside shear or pressure.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from panelbench.conversion import design_stress, numbers, to_loads, to_panels
from panelbench.fields.predictions import COMPUTED
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import SIDE_LOADS, LoadPath, Loads, Panels
from panelbench.mechanics.section import plastic_moment
from panelbench.methods.engine.declaration import Method, Options
from panelbench.methods.engine.prediction import NO_STRENGTH, Cases, fill_in, tabulate
from panelbench.methods.engine.sharing import Outcomes, share

OK, FLAGGED = COMPUTED
# A column that is attached to the specimens in memory.
FACTOR = "_factor"
NOT_COVERED = "no design value, since a factor covers unflagged panels only"
OVERLOADED = "seems overloaded, but has " + NOT_COVERED
IN_TENSION = "no utilisation, since the axial design load is tension and the methods are for compression"
EXHAUSTED = "the other loads times the factor leave no axial resistance"


def scaled(loads: Loads, factor: Array | float) -> Loads:
    """Every load times the factor."""
    return Loads(*(getattr(loads, name) * factor for name in ("sigma", *SIDE_LOADS)))


def design_loads(specimens: pd.DataFrame, p: Panels) -> Loads:
    """`sigma` is NaN where the table gives no axial design load."""
    return to_loads(specimens, p, design_stress(specimens, p))


def has_side_loads(loads: Loads) -> Mask:
    return np.asarray(np.any([getattr(loads, name) for name in SIDE_LOADS], axis=0))


def size_of(p: Panels, loads: Loads) -> Array:
    """The largest of the loads, each over that which would yield the panel by itself."""
    stress = np.abs([loads.sigma, loads.sigma_y, np.sqrt(3) * loads.tau, loads.sigma_b]).max(axis=0)
    pressure = np.abs(loads.pressure) / (4 * p.fy_plate * (p.t / p.b) ** 2)
    return np.asarray(np.fmax.reduce([stress / p.fy_mean, pressure, np.abs(loads.M) / plastic_moment(p, p.b)]))


def growing_together(specimens: pd.DataFrame) -> Cases:
    """All the design loads grow from zero. They are scaled to a size of 1, which the search's steps are made for."""
    p = to_panels(specimens)
    loads = design_loads(specimens, p)
    size = size_of(p, loads)
    growing = scaled(loads, 1 / np.where(size > 0, size, 1.0))
    return Cases(p, LoadPath(scaled(loads, 0.0), growing), np.zeros(len(p), dtype=bool))


def beside_factored_loads(specimens: pd.DataFrame) -> Cases:
    """The axial load grows, while the other loads are held at `FACTOR` times their design values."""
    p = to_panels(specimens)
    held = scaled(to_loads(specimens, p, np.zeros(len(p))), numbers(specimens, FACTOR))
    return Cases(p, LoadPath(held, replace(scaled(held, 0.0), sigma=p.fy_mean)), np.zeros(len(p), dtype=bool))


def check_design(
    specimens: pd.DataFrame, predicted: pd.DataFrame, method: Method, options: Options, factors: pd.DataFrame
) -> pd.DataFrame:
    """One method's rows of the prediction table, with the columns of the design check.

    `factors` has each row's `factor`, or else a `note` on why there is none. The status, reason and mode become those
    at the design point: where the design loads grow together, or with no axial one, beside the factored other loads.
    """
    p, predicted = to_panels(specimens), predicted.reset_index(drop=True)
    loads, factor = design_loads(specimens, p), factors["factor"].to_numpy(dtype=float)
    combined, loaded = has_side_loads(loads) & ~np.isnan(factor), loads.sigma >= 0

    # Under axial load alone there is one load path, and the prediction has followed it.
    solve = partial(_solve, specimens.assign(**{FACTOR: factor}), predicted, method, options)
    beside, together = solve(beside_factored_loads, combined), solve(growing_together, combined & loaded)
    exhausted = combined & (beside["reason"] == NO_STRENGTH).to_numpy()
    governing = together.mask(pd.Series(~loaded & ~exhausted), beside, axis=0)
    with np.errstate(all="ignore"):
        on_path = size_of(p, loads) / together["load_factor"].to_numpy(dtype=float)
        axial = loads.sigma / predicted["sigma_pred_MPa"].to_numpy(dtype=float)
    utilisation = np.where(loaded, factor * np.where(combined, on_path, axial), np.nan)

    # An overloaded panel is reported as such, although its prediction holds other loads that it would never reach.
    flagged = (governing["status"] == FLAGGED) | ((predicted["status"] == FLAGGED) & ~(utilisation > 1))
    status = governing["status"].mask(flagged, FLAGGED)
    valid = (status == OK).to_numpy()
    resistance = np.where(valid & (beside["status"] == OK), beside["sigma_pred_MPa"] / factor, np.nan)
    resistance[exhausted & ~flagged] = 0.0

    unfactored = np.isnan(factor) & (status.isin(COMPUTED) | (predicted["reason"] == NO_STRENGTH))
    causes = [
        (flagged & (utilisation > 1), OVERLOADED),
        (flagged, NOT_COVERED),
        (unfactored, "no design value, since " + factors["note"].to_numpy(dtype=object)),
        (valid & (loads.sigma < 0), IN_TENSION),
        (exhausted & ~loaded, EXHAUSTED),
    ]
    why = np.select([rows for rows, _ in causes], [text for _, text in causes], "")
    doubts = [rows["reason"].where(rows["status"] != OK, "") for rows in (predicted, beside)]
    texts = zip(why.tolist(), governing["reason"].tolist(), *(each.tolist() for each in doubts), strict=True)
    reason = cache(_reason)
    return predicted.assign(
        status=status,
        reason=pd.array([reason(*own) for own in texts], dtype="str"),
        mode=governing["mode"],
        factor=factor,
        sigma_Rd_MPa=resistance,
        P_Rd_kN=resistance * p.total_area / 1e3,
        utilisation=np.where(valid, utilisation, np.nan),
    ).join(factors.filter(["league"]))


def tally_design(checked: pd.DataFrame) -> str:
    """What `prediction.tally` does not say of a design check."""
    counts = {
        "overloaded": ((checked["utilisation"] > 1) | (checked["utilisation"].isna() & checked["P_Rd_kN"].eq(0))).sum(),
        "without a design value": checked[["utilisation", "P_Rd_kN"]].isna().all(axis=1).sum(),
    }
    return "".join(f"; {count} {what}" for what, count in counts.items() if count)


def _reason(why: str, at_design_point: str, of_prediction: str, of_resistance: str) -> str:
    """`why` a design value is missing, the remarks at the design point, and what the other two load paths add."""
    remarks = dict.fromkeys(filter(None, at_design_point.split("; ")))
    known, added = set(remarks), []
    for label, text in (("in the prediction", of_prediction), ("in the design resistance", of_resistance)):
        added += [f"{label}, {remark}" for remark in text.split("; ") if remark and remark not in known]
        known.update(text.split("; "))
    rest = "; ".join([*remarks, *added])
    return (": " if why in (NOT_COVERED, OVERLOADED) else "; ").join(filter(None, (why, rest)))


def _solve(
    specimens: pd.DataFrame,
    predicted: pd.DataFrame,
    method: Method,
    options: Options,
    cases_of: Callable[[pd.DataFrame], Cases],
    rows: Mask,
) -> pd.DataFrame:
    """The outcome of `rows` along another load path, and the prediction for the rest."""
    kept = predicted.loc[~rows, ["status", "reason", "mode", "sigma_pred_MPa"]].assign(load_factor=np.nan)
    if not rows.any():
        return kept
    batches = share(partial(_outcomes, cases_of, options), [method], specimens[rows], None)
    solved = pd.concat([outcomes[method.id][kept.columns] for outcomes in batches]).set_axis(np.flatnonzero(rows))
    return pd.concat([kept, solved]).sort_index()


def _outcomes(
    cases_of: Callable[[pd.DataFrame], Cases], options: Options, methods: Sequence[Method], batch: pd.DataFrame
) -> Outcomes:
    (method,), cases = methods, cases_of(batch)
    sheet = fill_in(method, cases, options)
    return {method.id: tabulate(sheet, cases).assign(load_factor=sheet.factor)}
