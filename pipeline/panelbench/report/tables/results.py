"""Specimens, predictions and regenerated published tables, as tables for people."""

import re
from collections.abc import Mapping

import pandas as pd

from panelbench.fields.curves import DEFLECTIONS
from panelbench.fields.keys import NAMES
from panelbench.fields.labels import unit_text
from panelbench.fields.model import TableSpec
from panelbench.fields.parameters import PARAMETERS
from panelbench.fields.predictions import COMPUTED
from panelbench.fields.specimens import SPECIMENS
from panelbench.report.tables.model import Table, display

Frames = Mapping[str, pd.DataFrame]
MOMENTS_NOTE = (
    "In kN·m, with P·δ, and positive when the plate is compressed. Each is taken at its own peak load: the measured "
    "one at the test's, the predicted one at the analysis's."
)
PUBLISHED_NOTE = (
    "Each cell is published / recomputed / difference in %; a capacity reduction differs in percentage points. "
    "Where only the rows are printed, the published mean and COV are those of the printed values."
)


def with_units(frame: pd.DataFrame, spec: TableSpec) -> pd.DataFrame:
    """A table of the dictionary with units in its headers."""
    units = {column.name: f"{column.name} [{unit_text(column.unit)}]" for column in spec if column.unit}
    return frame.rename(columns=units)


def ratio_matrix(frames: Frames, quantity: str, order: list[str], about: list[str]) -> pd.DataFrame:
    """A row for each specimen with its columns `about`, and a column of ratios for each method that predicts any."""
    predictions = frames["predictions"]
    used = set(predictions.loc[predictions["status"].isin(COMPUTED) & (predictions["quantity"] == quantity), "method"])
    wide = predictions.pivot(index=NAMES, columns="method", values="ratio")[[name for name in order if name in used]]
    names = frames["specimens"].drop(columns="synthetic", errors="ignore")
    names = names.merge(frames["campaigns"][["campaign", "synthetic"]])[[*NAMES, *about]]
    return names.merge(wide, how="left", on=NAMES, suffixes=("", " (method)"))


def _ratio_table(frames: Frames, quantity: str, order: list[str]) -> Table:
    title = "Test / predicted collapse load" if quantity == "collapse" else "Test / predicted onset of plate buckling"
    note = "The table of predictions has the reason for each empty cell."
    about = ["damaged", "synthetic"]
    if quantity == "collapse" and frames["specimens"]["collapsed"].eq("no").any():
        about, note = [*about, "collapsed"], f"{note} Where a specimen did not collapse, its ratios are lower bounds."
    return Table(f"ratios_{quantity}", title, ratio_matrix(frames, quantity, order, about), note)


def published_tables(reproduction: pd.DataFrame) -> list[Table]:
    """One table for each published table and method, laid out as it is printed."""
    tables = []
    groups = reproduction.groupby(["source", "method"])
    for (source, method), rows in sorted(groups, key=lambda group: not group[0][0].startswith("SSC-433")):
        done = rows["recomputed"].notna().any()
        title = f"{source}, regenerated" + (f" by {method}" if method else "") if done else f"{source}, not recomputed"
        name = re.sub(r"[^a-z0-9]+", "_", f"{source} {str(method).removeprefix('ssc433')}".lower()).strip("_")[:60]
        frame, note = (_as_printed(rows), PUBLISHED_NOTE) if done else _printed_only(rows)
        tables.append(Table(f"published_{name}".replace("_table", ""), title, frame, note))
    return tables


def _header(quantity: str, unit: str) -> str:
    return quantity.replace("_", " ") + (f" [{unit_text(unit)}]" if unit else "")


def _printed_only(rows: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """The printed values, and as the note why there are no others."""
    headers = list(map(_header, rows["quantity"], rows["unit"]))
    wide = rows.assign(header=headers).pivot_table(index=NAMES, columns="header", values="published", sort=False)
    return wide.reset_index().rename_axis(columns=None).drop(columns="campaign"), " ".join(rows["cause"].unique())


def _as_printed(rows: pd.DataFrame) -> pd.DataFrame:
    score = next((q for q in ("interaction_value", "ratio") if q in set(rows["quantity"])), "")
    lines: dict[tuple[str, str], dict[str, str]] = {}
    for row in rows.to_dict("records"):
        of_all = row["specimen"] == ""
        quantity, label = (score, row["quantity"]) if of_all else (row["quantity"], row["specimen"])
        line = lines.setdefault((row["campaign"], label), {"specimen": label, "cause": ""})
        difference = f"{row['difference_percent']:+z.1f}" if pd.notna(row["difference_percent"]) else ""
        line[_header(quantity, row["unit"])] = f"{row['published']:.4g} / {display(row['recomputed'])} / {difference}"
        if row["cause"] not in line["cause"]:
            line["cause"] = f"{line['cause']} {row['cause']}".strip()
    frame = pd.DataFrame(lines.values()).fillna("")
    return frame[[*frame.columns.drop("cause"), *(["cause"] if frame["cause"].any() else [])]]


def result_tables(frames: Frames, order: list[str]) -> list[Table]:
    """Every table of the tests that is not statistics. `order` is that of the methods."""
    specimens, deflections = frames["specimens"], frames["collapse_deflections"]
    parameters = specimens[[*NAMES, "interaction_index_published"]].merge(frames["parameters"], on=NAMES)
    meanings = "; ".join(f"{column.name}: {column.meaning}" for column in PARAMETERS if column.name not in NAMES)
    moments = frames["collapse_moments"]
    return [
        _ratio_table(frames, "collapse", order),
        _ratio_table(frames, "onset", order),
        Table("predictions", "Every method on every specimen", frames["predictions"]),
        Table("specimens", "Specimens", with_units(specimens.dropna(axis="columns", how="all"), SPECIMENS)),
        Table("parameters", "Slenderness and interaction index", parameters, f"{meanings}."),
        Table("checks", "Checks of each specimen", frames["checks"]),
        Table("campaigns", "Campaigns", frames["campaigns"]),
        Table("methods", "Methods", frames["methods"]),
        Table("findings", "Findings in the data", frames["findings"]),
        Table("errata", "Errata of the sources", frames["errata"].rename(columns={"read_as": "read as"})),
        Table("collapse_curves", "The curves of the collapse analysis, in brief", frames["collapse_summary"]),
        Table("collapse_deflections", "Mid-span deflection at the peak load [mm]", deflections, DEFLECTIONS.meaning),
        Table("collapse_moments", "Mid-span moments, measured and by the collapse analysis", moments, MOMENTS_NOTE),
        Table("reproduction", "Published and recomputed values, one to a row", frames["reproduction"]),
        *published_tables(frames["reproduction"]),
    ]
