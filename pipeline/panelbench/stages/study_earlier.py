"""What `study` has written into a campaign's folder before, and which of it still holds."""

import io
import re
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from panelbench.campaigns.config import read_config
from panelbench.conversion import numbers
from panelbench.fields.measurements import CURVES
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.fields.specimens import SPECIMENS
from panelbench.files.many import listed
from panelbench.files.text import read_text
from panelbench.findings import log, refuse
from panelbench.measurements.records.typed_curves import without_elastic_slope
from panelbench.method_runs.numerical import FINAL, RESULT, RESULTS
from panelbench.report.writers.csv_text import FORMULA
from panelbench.stages.ingest import label

SPECIMENS_FILE, CURVES_FILE = "specimens.csv", "curves.csv"
CURVE_COLUMNS = ["specimen", "load", "shortening", "deflection"]
# The columns that `study` writes under a header with a unit, by that header.
COLUMNS = {column.header: column.name for column in (*SPECIMENS, *CURVES)} | {f"{RESULT} [MPa]": RESULT}
NUMBERS = {column.name for column in (*SPECIMENS, *CURVES) if column.kind in ("number", "integer")} | {
    RESULT,
    "half_waves",
}
RESTORE = "Restore the file as `study` wrote it, or make the campaign under another name."


@dataclass(frozen=True, eq=False)
class Earlier:
    """The campaign's cases, its curves and the text of its campaign.toml. A new campaign has none."""

    cases: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=["specimen", *RESULTS]))
    curves: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=CURVE_COLUMNS))
    settings: str = ""

    @property
    def solvers(self) -> list[str]:
        return re.findall(r"CalculiX \w+(?:\.\w+)*", self.settings)

    @property
    def added_columns(self) -> list[str]:
        """Those that are neither inputs nor results, such as a user's remarks."""
        return [column for column in self.cases if column not in SPECIMENS and column not in RESULTS]

    def results_of(self, planned: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The results and the curves of the planned cases that need not be solved again, under their planned names."""
        cases, said = self.cases, self.cases["analysis"].fillna("")
        sound_curves = set(self.curves["specimen"]) - set(without_elastic_slope(self.curves))
        whole = cases["specimen"].isin(sound_curves).where(cases[RESULT].notna(), said != "")
        valid = cases.assign(model=_models(cases))[said.isin(FINAL) & whole]
        valid = valid.dropna(subset="model").drop_duplicates("model").set_index("model")
        kept = _models(planned)[_models(planned).isin(valid.index)]
        results = valid.loc[kept].set_axis(kept.index)
        curves = results[["specimen"]].assign(name=planned["specimen"][kept.index]).merge(self.curves, on="specimen")
        return results[list(RESULTS)], curves.assign(specimen=curves["name"])[CURVE_COLUMNS]

    def joined_with(self, table: pd.DataFrame, curves: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The study's table and curves, with the earlier cases and columns that it does not have."""
        cases = self.cases
        named, modelled = cases["specimen"].isin(table["specimen"]), _models(cases).isin(_models(table).dropna())
        if changed := cases["specimen"][named & ~modelled & cases["model_hash"].notna()].tolist():
            message = "warning: the inputs or the model of %s have changed, so new results replace the earlier ones."
            log.warning(message, listed(changed, 8))
        others = cases[~named & ~modelled]
        if len(others):
            message = "warning: the campaign's %s are not in this study. They stay as they are, unchecked."
            log.warning(message, listed(others["specimen"].tolist(), 8))
        added = [column for column in self.added_columns if column not in table]
        table = table.merge(cases[["specimen", *added]].drop_duplicates("specimen"), on="specimen", how="left")
        if len(others):
            table = pd.concat([others.dropna(axis="columns", how="all"), table], ignore_index=True)
        curves = pd.concat([self.curves[self.curves["specimen"].isin(others["specimen"])], curves])
        in_order = table[["specimen"]].merge(curves, on="specimen")
        return table, in_order.astype(dict.fromkeys(CURVE_COLUMNS[1:], float))


def _models(cases: pd.DataFrame) -> pd.Series:
    """What two cases with the same results have in common. A plate has the same hash when it is turned by 90°."""
    turned = pd.Series(numbers(cases, "b") > numbers(cases, "L"), cases.index)
    return cases["model_hash"].astype("str") + turned.astype("str")


def read_earlier(folder: Path) -> Earlier | None:
    """None if the folder is no campaign that `study` made."""
    if not (folder / SPECIMENS_FILE).is_file() or not (config := read_config(folder)[0]).numerical:
        return None
    if "model_hash" not in config.columns and "analysis" not in config.columns:
        return None
    cases = _read(folder, SPECIMENS_FILE, ["specimen"])
    cases = cases.reindex(columns=list(dict.fromkeys([*cases, *RESULTS])))
    cases = cases.astype(dict.fromkeys(("analysis", "model_hash"), "str"))
    curves = _read(folder, CURVES_FILE, CURVE_COLUMNS) if (folder / CURVES_FILE).is_file() else Earlier().curves
    return Earlier(cases, curves, read_text(folder / CAMPAIGN_TOML, CAMPAIGN_TOML)[0])


def _read(folder: Path, name: str, needed: list[str]) -> pd.DataFrame:
    """A file as `study` wrote it. One that has been saved in another form is refused, and not guessed at."""
    file = f"{label(folder)}/{name}"
    try:
        text = pd.read_csv(io.StringIO(read_text(folder / name, file)[0]), dtype="str", keep_default_na=False)
    except ValueError as error:
        raise refuse(f"This is no table: {str(error).strip()}.", RESTORE, file=file) from None
    for header in text:
        if header not in COLUMNS and header.partition(" [")[0] in NUMBERS - {"half_waves"}:
            raise refuse("`study` does not write this header.", RESTORE, file=file, row=1, column=header)
    table = text.mask(text == "").rename(columns=COLUMNS)
    if lacking := [column for column in needed if column not in table]:
        raise refuse("The comma-separated table lacks this column.", RESTORE, file=file, row=1, column=lacking[0])
    for column in table:
        cells = table[column]
        if column not in NUMBERS:  # Text that a spreadsheet would run was written with an apostrophe before it.
            table[column] = cells.mask(cells.str.match(f"'{FORMULA[1:]}", na=False), cells.str[1:])
        elif (wrong := cells.notna() & pd.to_numeric(cells, errors="coerce").isna()).any():
            place = {"row": int(wrong.argmax()) + 2, "column": column, "value": cells[wrong].iloc[0]}
            raise refuse("This is not a number.", RESTORE, file=file, **place)
        else:
            table[column] = cells.astype(float)
    return table
