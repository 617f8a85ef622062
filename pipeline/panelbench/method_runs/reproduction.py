"""Published comparison tables beside their recomputed values, with the cause of each real difference."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from panelbench.conversion import collapse_stress, to_panels
from panelbench.fields.keys import NAMES
from panelbench.method_runs.reproduction_notes import Notes, explain
from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.options import resolve_options
from panelbench.methods.engine.prediction import cases_of, predict
from panelbench.methods.engine.registry import built_in

COLUMNS = ["source", "method", *NAMES, "quantity", "unit", "published", "recomputed", "difference_percent", "cause"]
NO_NOTES: Mapping[str, Notes] = {}


def reproduce(specimens: pd.DataFrame, published: pd.DataFrame, notes: Mapping[str, Notes] = NO_NOTES) -> pd.DataFrame:
    """One row for each printed value, recomputed or not, and for each table's mean and COV. `notes` go by campaign.

    A table is recomputed from the loads that it prints itself. Those loads have rows too, beside the stored ones.
    """
    methods = {method.id: method for method in built_in()}
    published = published.fillna({"method": "", "unit": "", "source": ""}).rename(columns={"value": "published"})
    blocks = []
    for (source, method), printed in published.groupby(["source", "method"], sort=True):
        table = printed.pivot_table(index=NAMES, columns="quantity", values="published", sort=False).reset_index()
        chosen = table[NAMES].merge(specimens, on=NAMES)
        runs = method in methods and not methods[method].on_request
        values = _recompute(methods[method], chosen, table) if runs else _reductions(chosen, specimens)
        long = table[NAMES].assign(**values).melt(NAMES, var_name="quantity", value_name="recomputed")
        block = printed.merge(long, on=[*NAMES, "quantity"], how="left")
        own = {name: notes[name] for name in printed["campaign"].unique() if name in notes}
        blocks.append(_explained(pd.concat([block, *_summary(str(source), str(method), block, own)]), own))
    return pd.concat(blocks, ignore_index=True)[COLUMNS] if blocks else pd.DataFrame(columns=COLUMNS)


def _explained(rows: pd.DataFrame, notes: Mapping[str, Notes]) -> pd.DataFrame:
    """A specimen's row is explained by its own campaign, and a mean or COV by any of the table's."""
    change = rows["recomputed"] - rows["published"]
    relative = 100 * change / rows["published"].where(rows["published"] != 0)
    rows = rows.assign(difference_percent=np.where((rows["unit"] == "%") | (change == 0), change, relative))
    causes = [
        explain(row, [own for name, own in notes.items() if row["campaign"] in (name, "")])
        for row in rows.to_dict("records")
    ]
    return rows.assign(cause=causes)


def _recompute(method: Method, chosen: pd.DataFrame, printed: pd.DataFrame) -> dict[str, object]:
    p = to_panels(chosen)
    P = collapse_stress(chosen, p) * p.total_area / 1e3
    M = chosen["M"].fillna(0.0).to_numpy() + P * p.e / 1e3
    values: dict[str, object] = {"P": P, "M": M, "e": M / P * 1e3}
    if "P" in printed and ("M" in printed or "e" in printed):
        moment = printed["M"] if "M" in printed else printed["P"] * printed["e"] / 1e3
        chosen = chosen.assign(P_test=printed["P"], M=moment, e=0.0)
    found = predict(chosen, [method])
    values |= {"P_pred": found["P_pred_kN"], "strength_ratio": found["P_pred_kN"] * 1e3 / p.squash_load}
    values |= {name: found[name] for name in ("ratio", "interaction_value")}
    if method.calculate is not None and "Pu" in printed:
        cases = cases_of(chosen)
        result = method.calculate(cases.panels, cases.path.at(1.0), resolve_options([method], {})[method.id])
        values |= {step.symbol: step.value for step in result.steps if step.symbol in ("Pu", "Mu", "U1")}
    return values


def _reductions(chosen: pd.DataFrame, specimens: pd.DataFrame) -> dict[str, object]:
    """The loss of capacity of damaged specimens against their as-built twins, in per cent."""
    loads = specimens.set_index(NAMES)["P_test"]
    by_name = specimens.drop_duplicates("specimen", keep=False).set_index("specimen")["P_test"]
    twins = zip(chosen["campaign"], chosen["as_built_twin"], strict=True)
    intact = np.array([loads.get((campaign, twin), by_name.get(twin, np.nan)) for campaign, twin in twins], dtype=float)
    return {"capacity_reduction": 100 * (1 - chosen["P_test"] / intact)}


def _summary(source: str, method: str, block: pd.DataFrame, notes: Mapping[str, Notes]) -> Iterator[pd.DataFrame]:
    """Mean and COV of the table's last column: as printed under it, or else of the printed values."""
    scores = block[block["quantity"].isin(["interaction_value", "ratio"])][["published", "recomputed"]]
    if len(scores) > 1:
        rows = pd.DataFrame({"mean": scores.mean(), "COV": scores.std() / scores.mean()}).T
        for printed in (summary for own in notes.values() for summary in own.summary):
            if (printed.source, printed.method, printed.rows) == (source, method, len(scores)):
                rows["published"] = printed.mean, printed.cov
        yield rows.reset_index(names="quantity").assign(source=source, method=method, campaign="", specimen="", unit="")
