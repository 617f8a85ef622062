"""The result of `fit` for a terminal."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from panelbench.report.tables.model import Table, display
from panelbench.stats.leagues import in_words

STAGES = {"before": "before", "fitted": "as fitted", "held_out": "held out"}
FIGURES = {"n": "n", "mean": "mean", "cov": "COV", "min": "least"}
FACTORS = {"gamma_M_star_recommended": "factor", "usable_strength": "usable strength"}
HOW_JUDGED = (
    "Judge the fit by the held-out figures: each prediction there is by a fit without its specimen. The factor rests "
    "on the tests and the numerical cases together, and at every stage covers only the range of the fitted data."
)


def brief_fit(fit: Mapping[str, Any]) -> list[Table | str]:
    """From `Fit.to_dict`."""
    ratio, other = ("FE / predicted", "tests") if fit["numerical"] else ("Test / predicted", "numerical cases")
    what = f"{fit['subject']} times {fit['times']}" if fit["times"] else fit["subject"]
    several = fit["leagues"]["league"].nunique() > 1
    of_factor = f"The factor and usable strength are for {in_words(fit['league'])}." * several
    elsewhere = _by_league(fit["other_evidence"], FIGURES, f"On the {other}, which the fit has not seen")
    return [
        Table("coefficients", f"{what}, fitted to {fit['fitted_to']}", _coefficients(fit)),
        Table("stages", "", _stages(fit, ratio), " ".join(filter(None, [of_factor, *_refusals(fit)]))),
        Table("ways", "", fit["ways"].rename(columns={"without": "held out without", **FIGURES})),
        *[_by_league(fit["leagues"], {"n": "n", **FACTORS}, "Each league: before, as fitted, held out", 2)] * several,
        elsewhere if len(elsewhere.frame) else f"There are no {other} of these leagues to judge the fit on.",
        "\n- ".join(["Take care", *fit["warnings"]]) * bool(fit["warnings"]),
        f"Held out is the worst of the ways of leaving data out. {HOW_JUDGED}",
    ]


def _coefficients(fit: Mapping[str, Any]) -> pd.DataFrame:
    rows = fit["intervals"]
    ends = [f"{low:.4g} to {high:.4g}" for low, high in zip(rows["low"], rows["high"], strict=True)]
    shown = {"value": rows["value"].map("{:.4g}".format), f"{100 * fit['confidence']:g} % interval": ends}
    return rows[["coefficient"]].assign(**shown)


def _stages(fit: Mapping[str, Any], ratio: str) -> pd.DataFrame:
    names = FIGURES | FACTORS
    cells = {
        words: [_cell(fit[stage][name], name).rjust(len(words)) for name in names] for stage, words in STAGES.items()
    }
    return pd.DataFrame({ratio: names.values(), **cells})


def _refusals(fit: Mapping[str, Any]) -> list[str]:
    rows = fit["leagues"][(fit["leagues"]["league"] == fit["league"]) & (fit["leagues"]["unsupported"] != "")]
    stages = rows["stage"].map(STAGES).groupby(rows["unsupported"], sort=False).agg(", ".join)
    return [f"No factor ({words}): {reason}." for reason, words in stages.items()]


def _by_league(figures: pd.DataFrame, names: Mapping[str, str], title: str, digits: int = 3) -> Table:
    """A line for each league, with the stages of each figure side by side."""
    lines = [
        {
            "league": league,
            **{words: " → ".join(_cell(value, name, digits) for value in rows[name]) for name, words in names.items()},
            "n": rows["n"].iloc[0],
        }
        for league, rows in figures.groupby("league", sort=False)
    ]
    return Table("leagues", title, pd.DataFrame(lines))


def _cell(value: float, name: str, digits: int = 3) -> str:
    return display(value, 0 if name == "n" else 2 if name in FACTORS else digits) or "none"
