"""The figure of `fit --plot`: the ratios before, as fitted, and held out."""

import pandas as pd
from matplotlib.figure import Figure

from panelbench.api.selection_plot import trends_of
from panelbench.expressions.parser import words_in
from panelbench.report.figures.selection import against_one
from panelbench.report.tables.fit import STAGES
from panelbench.stats.where import quantity


def first_column(times: str, coefficients: set[str], ratios: pd.DataFrame) -> str:
    """The first column of numbers that the formula names and every specimen has, or else β."""
    columns = words_in(times) & set(ratios.select_dtypes("float").dropna(axis="columns")) - coefficients
    return min(columns, key=lambda name: (times.find(name), -len(name)), default="beta")


def fit_figure(ratios: pd.DataFrame, x: str, confidence: float, numerical: bool) -> Figure:
    leagues = ratios["structure"] + "s, " + ratios["load_class"]
    marked = ratios.assign(x=quantity(x, ratios), marker=leagues if leagues.nunique() > 1 else ratios["campaign"])
    label = " (SYNTHETIC)" if ratios["synthetic"].any() else ""
    titles = {stage: words.capitalize() + label for stage, words in STAGES.items()}
    stages = (marked.assign(method=title, ratio=ratios[f"ratio_{stage}"]) for stage, title in titles.items())
    rows = pd.concat(stages).dropna(subset="ratio").assign(own_rule="")
    return against_one(rows, trends_of(rows, ["x"], confidence), x, numerical, one_scale=True)
