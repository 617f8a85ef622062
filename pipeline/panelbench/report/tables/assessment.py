"""The results of `assess` as a terminal shows them: tables of panels by methods, with notes under them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from panelbench.fields.design import AXIAL_DESIGN_LOADS
from panelbench.fields.predictions import COMPUTED
from panelbench.files.many import listed
from panelbench.report.tables.model import Table, display

MOST_NOTES, MOST_NAMED, LONGEST_NAME = 30, 2, 50
# Each column that gets a table of its own, with its title and decimals.
OF_PREDICTIONS = {"P_pred_kN": ("Predicted axial load in kN", 0), "ratio": ("Test / predicted", 3)}
OF_DESIGN = {
    "utilisation": ("Utilisation, where above 1 is overloaded and marked with !", 3),
    "P_Rd_kN": ("Design resistance P_Rd in kN, beside the other loads", 0),
    "sigma_Rd_MPa": ("The same as a mean stress, sigma_Rd in MPa", 1),
}


def panels_by_methods(results: pd.DataFrame, table: pd.DataFrame) -> Iterator[Table | str]:
    """`results` holds every row of `table` for one method after another."""
    loaded = table.reindex(columns=AXIAL_DESIGN_LOADS).notna().any(axis=1).to_numpy()
    rows = results.assign(place=results.groupby("method").cumcount().to_numpy())
    panels = _panel_names(rows[rows["method"] == rows["method"].iloc[0]])
    applies = rows["status"].ne("not_applicable").groupby(rows["method"]).transform("any")
    idle = (
        rows.loc[~applies, "method"].unique().tolist()
        if applies.any() and (~applies).sum() > MOST_NAMED * len(panels)
        else []
    )
    rows = rows[~rows["method"].isin(idle)]
    design, has_load = "utilisation" in rows, loaded[rows["place"]]
    if design:
        wanted = {"utilisation": has_load, "P_Rd_kN": ~has_load, "sigma_Rd_MPa": ~has_load}
        lacking = rows["utilisation"].isna().where(has_load, ~(rows["P_Rd_kN"] > 0))
    else:
        tested = rows["ratio"].notna().groupby(rows["place"]).transform("any").to_numpy()
        wanted, lacking = {"P_pred_kN": np.ones(len(rows), dtype=bool), "ratio": tested}, rows["status"] != COMPUTED[0]
    marks, notes = _notes(rows["reason"].where(lacking.astype(bool)))
    for name, chosen in wanted.items():
        if chosen.any():
            title, digits = (OF_PREDICTIONS | OF_DESIGN)[name]
            cells = [display(value, digits) or "-" for value in rows[name]] + marks
            cells = cells.mask(rows[name] > 1, cells + " !") if name == "utilisation" else cells
            yield Table(name, title, _grid(rows.assign(cell=cells)[chosen], panels))
    if design:
        yield _factors(rows)
    if not design and (rows["status"] == COMPUTED[1]).any():
        notes.insert(0, "A value with a note is flagged: the panel is outside the method's validity.")
    yield "\n".join(notes)
    if idle:
        yield f"Not for any of these panels: {listed(idle, MOST_NAMED)}."


def _panel_names(rows: pd.DataFrame) -> pd.Series:
    names = rows["specimen"]
    if rows["campaign"].nunique() > 1:
        names = rows["campaign"] + "/" + names
    if "load_case" in rows:
        names = (names + " [" + rows["load_case"] + "]").fillna(names)
    return names.map(lambda name: " ".join(name.split())).set_axis(rows["place"])


def _notes(reasons: pd.Series) -> tuple[pd.Series, list[str]]:
    """Each row's mark, and the notes. A note is the first remark of a reason, which is the one that set the status."""
    codes, texts = pd.factorize(reasons.str.replace("(?s); .*", "", regex=True))
    notes = [f"({number}) {text[:1].upper()}{text[1:]}." for number, text in enumerate(texts[:MOST_NOTES], start=1)]
    marks = ["", *(f" ({number})" for number in range(1, len(notes) + 1)), " (…)"]
    if len(texts) > MOST_NOTES:
        notes.append(f"(…) {len(texts) - MOST_NOTES} more reasons.")
    return pd.Series(np.take(marks, np.minimum(codes, MOST_NOTES) + 1), index=reasons.index), notes


def _grid(rows: pd.DataFrame, panels: pd.Series) -> pd.DataFrame:
    """Panels down the side, unless many methods and few panels fit better the other way round."""
    methods = rows["method"].unique()
    cells = rows.pivot(index="place", columns="method", values="cell")[methods].apply(_aligned)
    names = panels[cells.index]
    if len(methods) > max(len(names), 6) and names.str.len().max() <= LONGEST_NAME and names.is_unique:
        turned = cells.T.set_axis(names, axis=1).apply(lambda column: _aligned(column.str.strip()))
        return turned.reset_index(names="method", allow_duplicates=True)
    return cells.set_axis(names).reset_index(names="panel", allow_duplicates=True)


def _aligned(cells: pd.Series) -> pd.Series:
    """The numbers end under each other, and their marks follow."""
    parts = cells.str.partition(" ")
    return parts[0].str.rjust(parts[0].str.len().max()) + parts[1] + parts[2]


def _factors(rows: pd.DataFrame) -> Table | str:
    if "league" not in rows:
        return f"The factor on all loads is {rows['factor'].iloc[0]:g}."
    own = rows.drop_duplicates(["method", "league", "factor"]).dropna(subset="factor")
    title = "The recommended factors on all loads, which take the yield stresses as the specified minimum"
    frame = own[["method", "league", "factor"]]
    return Table("factors", title, frame, digits={"factor": 3}) if len(own) else ""
