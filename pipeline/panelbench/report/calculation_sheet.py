"""A calculation from `explain`, laid out for a terminal, or as one page that can be printed and filed."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from panelbench.methods.engine.explanation import Explanation
from panelbench.report.tables.model import Table, display
from panelbench.version import __version__

PANEL = {"stiffener": "Profile", "ends": "Ends", "long_edges": "Long edges", "damage": "Damage", "assumed": "Assumed"}
FURTHER = {
    "interaction_value": "Check at the test loads",
    "P_stronger_bow_kN": "Prediction with the stronger bow, in kN",
    "ratio_stronger_bow": "Test / that prediction",
}
LIMIT = "panelbench is a research tool, and no substitute for the rules."


def heading(found: Explanation) -> str:
    row = found.prediction
    case = f", load case {row['load_case']}," if isinstance(row.get("load_case"), str) else ""
    return f"{row['specimen']}{case} by {row['method']}"


def verdict(row: Mapping[str, Any]) -> str:
    """The answer in one sentence."""
    if (utilisation := row.get("utilisation", math.nan)) >= 0:
        outcome = "is overloaded" if utilisation > 1 else "passes"
        return f"The panel {outcome}: its utilisation is {utilisation:.3f}, with {_factor(row)}."
    if row.get("P_Rd_kN", math.nan) >= 0:
        resistance = f"{row['P_Rd_kN']:,.0f} kN, or {row['sigma_Rd_MPa']:.1f} MPa"
        return f"The design resistance beside the other loads is {resistance}, with {_factor(row)}."
    if "factor" in row:
        return "There is no design value. The remarks say why."
    if math.isnan(row["P_pred_kN"]):
        return "There is no prediction. The remarks say why."
    ratio = f" Test / predicted is {row['ratio']:.3f}." if row["ratio"] > 0 else ""
    flagged = " It is flagged as outside the method's validity." if row["status"] != "ok" else ""
    return f"The predicted load is {row['P_pred_kN']:,.0f} kN, or {row['sigma_pred_MPa']:.1f} MPa.{ratio}{flagged}"


def _factor(row: Mapping[str, Any]) -> str:
    if "league" in row:
        return f"the factor of {row['factor']:.3f} on all loads that is recommended for the league '{row['league']}'"
    return f"a factor of {row['factor']:g} on all loads"


def facts(found: Explanation, source: str) -> dict[str, str]:
    """What a reader needs beside the numbers, to repeat the calculation or to judge it."""
    row = found.prediction
    values = {
        "Method": found.title,
        "Reference": found.reference,
        "Input": source,
        **{label: found.panel.get(name, "") for name, label in PANEL.items()},
        "Status": row["status"],
        "Failure mode": row["mode"],
        "Remarks": row["reason"],
        "Our own rule": row["own_rule"],
        **{label: display(row[name]) for name, label in FURTHER.items()},
        "Program": f"panelbench {__version__}",
    }
    return {label: text for label, text in values.items() if text}


def step_tables(found: Explanation) -> Iterator[Table]:
    """A table for each part, without the columns that it leaves empty."""
    for part, steps in found.steps.groupby("part", sort=False):
        title, shown = str(part).capitalize(), steps.drop(columns="part")
        shown = shown.assign(**{name: shown[name].map(_number) for name in ("value", "at_design") if name in shown})
        if "at_design" in steps and steps["at_design"].notna().any():
            shown = shown.rename(columns={"value": "at failure", "at_design": "at γ × design"})
            title = "Loads" if part == "failure loads" else title
        else:
            shown = shown.drop(columns="at_design", errors="ignore")
        yield Table(str(part).replace(" ", "_"), title, shown.loc[:, (shown != "").any()])


def _number(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.5g}" if abs(value) < 1e4 else f"{value:,.0f}"


def summary_table(found: Explanation, source: str) -> Table:
    rows = {"Result": verdict(found.prediction), **facts(found, source)}
    return Table("summary", heading(found), pd.DataFrame({"item": list(rows), "value": list(rows.values())}), LIMIT)


def to_html(found: Explanation, source: str) -> str:
    """A page that needs no other file, with lines to sign. Every value is escaped."""
    from panelbench.report.site.rendering import render_alone

    return render_alone(
        "calculation_sheet",
        title=heading(found),
        verdict=verdict(found.prediction),
        facts=facts(found, source),
        tables=list(step_tables(found)),
        limit=LIMIT,
    )
