"""Elastic buckling load factors, and the accuracy of the formulas, as tables and as a sentence."""

from collections.abc import Mapping

import pandas as pd

from panelbench.report.tables.model import Table

LABELS = {"exact": "Exact", "ueda": "Ueda eq. 35", "lloyds": "Lloyd's eq. 37", "dnv-1984": "DnV eq. 38-40"}
IDEAL = "The plate is flat and elastic, and simply supported unless its edges are given. Yield is checked only with fy."
COMPUTED = "Computed data, not tests: eigenvalues of ideal, simply supported plates with a/b from 1 to 5."
# The shortfall of eq. 35 that the study sets out to confirm, and how near to it counts as the same figure.
SUSPECTED_SHORTFALL, SAME_WITHIN = 0.16, 0.02


def plate_table(
    load_factor: Mapping[str, float | None],
    status: Mapping[str, str],
    reason: Mapping[str, str],
    thickness: Mapping[str, float | None] | None = None,
) -> Table:
    """The load factors of one plate, a method to a row."""
    frame = pd.DataFrame({"load_factor": pd.Series(load_factor, dtype=float), "status": status, "reason": reason})
    if thickness is not None:
        frame.insert(1, "critical thickness [mm]", pd.Series(thickness, dtype=float))
    return plates_table(frame.reset_index(names="method"))


def plates_table(frame: pd.DataFrame) -> Table:
    return Table("buckling", "Elastic buckling load factors", frame, IDEAL)


def buckling_tables(summary: pd.DataFrame) -> dict[str, Table]:
    """The tables of `processed/buckling_summary.parquet`, by name."""
    return {table.name: table for table in (_accuracy(summary), _error_sources(summary))}


def _accuracy(summary: pd.DataFrame) -> Table:
    rows = _select(summary, "ratio", "in range")
    frame = _labelled(rows).assign(
        n=rows["n"], mean=rows["mean"], COV=rows["cov"], worst=rows["min"], largest=rows["max"]
    )
    frame["unsafe [%]"] = 100 * rows["share_unsafe"]
    note = (
        f"{COMPUTED} A ratio below 1 is unsafe. Each formula is judged inside its range, which for Lloyd's ends at "
        "a/b = 3.5. Every five-component case is counted with both signs of shear, which no formula tells apart."
    )
    title = "Elastic buckling: exact / formula (computed data)"
    return Table("buckling_accuracy", title, frame, note, {"unsafe [%]": 0})


def _error_sources(summary: pd.DataFrame) -> Table:
    keys = ["formula", "components"]
    rows = _select(summary, "ratio_interaction", "in range")
    frame = _labelled(rows)
    for quantity, part in (
        ("ratio", "whole"),
        ("ratio_interaction", "equation"),
        ("ratio_coefficients", "coefficients"),
    ):
        found = rows[keys].merge(_select(summary, quantity, "in range"), on=keys)
        frame[f"{part}: mean"], frame[f"{part}: worst"] = found["mean"], found["min"]
    note = (
        f"{COMPUTED} In each case exact / formula is the product of two parts. The equation's is what remains when "
        "it is given the exact single-load strengths; the rest comes from the approximate coefficients."
    )
    return Table("buckling_error_sources", "Elastic buckling: where the error comes from (computed data)", frame, note)


def buckling_verdict(summary: pd.DataFrame) -> str:
    """Whether eq. 35 is on the safe side under five components, as its authors conclude, or up to 16 % unsafe."""
    whole, equation = (
        _select(summary, quantity, "all").set_index(["formula", "components"]).loc["ueda", "five"]
        for quantity in ("ratio", "ratio_interaction")
    )
    shortfall = 1 - whole["min"]
    sample = f"Over {whole['n']:,} computed cases with five load components"
    if shortfall <= 0:
        return f"{sample}, Ueda's eq. 35 is always on the safe side, which refutes that it can be 16 % unsafe."
    if abs(shortfall - SUSPECTED_SHORTFALL) <= SAME_WITHIN:
        verdict = "confirms that it can be about 16 % unsafe"
    elif shortfall > SUSPECTED_SHORTFALL:
        verdict = "confirms that it can be 16 % unsafe, and shows that it can be worse"
    else:
        verdict = "does not confirm that it can be as much as 16 % unsafe"
    return (
        f"{sample}, Ueda's eq. 35 overestimates the buckling load in {100 * whole['share_unsafe']:.0f} % of them, and "
        f"the exact load is up to {100 * shortfall:.1f} % below it (mean exact / formula {whole['mean']:.3f}). This "
        f"{verdict}; the paper concludes that the equation is on the safe side. With exact single-load "
        f"coefficients the least ratio is {equation['min']:.3f}, against {whole['min']:.3f}."
    )


def _select(summary: pd.DataFrame, quantity: str, cases: str) -> pd.DataFrame:
    return summary[(summary["quantity"] == quantity) & (summary["cases"] == cases)].reset_index(drop=True)


def _labelled(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({"formula": rows["formula"].map(LABELS), "load components": rows["components"]})
