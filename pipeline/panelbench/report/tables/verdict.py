"""The answer on the first screen: which method can be trusted, by how much, on how many tests, with what factor."""

from collections.abc import Mapping

import pandas as pd

from panelbench.report.tables.model import display


def verdict(frames: Mapping[str, pd.DataFrame]) -> list[str]:
    """A few sentences, as plain text, from the ranking and the summary."""
    ranking = frames["ranking"].query("league != 'onset'")
    if ranking.empty:
        return ["There are too few tests that the methods share to rank them. The tables give what each one covers."]
    ranking = ranking[ranking["league"] == ranking["league"].iloc[0]]
    best, rivals = ranking.iloc[0], int(ranking["could_be_best"].sum()) - 1
    own = frames["summary"].set_index("method").loc[best["method"]]
    sentences = [
        f"The method “{best['method']}” scatters least on the {best['n']} as-built tests of {best['designs']} designs "
        f"that the {len(ranking)} ranked methods share. "
        f"Test / predicted has a mean of {_with_interval(best, 'mean', 2)} and a "
        f"COV of {_with_interval(best, 'cov', 3)}, and {best['share_unsafe']:.0%} of its predictions are unsafe.",
    ]
    if best["mean_high"] < 1:
        sentences.append("A rank measures scatter only: it overrates strength, so never use it without a factor.")
    if best["flagged"]:
        sentences.append(f"{best['flagged']} of those tests lie outside its validity.")
    if pd.notna(own["gamma_M_star"]):
        correlated = display(own["gamma_M_star_correlated"], 2)
        sentences.append(
            f"For a design resistance by EN 1990 Annex D, divide its prediction with the nominal yield stress by "
            f"γM* = {own['gamma_M_star']:.2f}"
            + (f", or by {correlated} to allow for specimens of one design being alike" if correlated else "")
            + ". The scatter of the basic variables in that factor is assumed."
        )
    if rivals:
        sentences.append(f"These tests are too few to settle the order: {rivals} of the others could be the best.")
    return sentences


def _with_interval(row: pd.Series, name: str, digits: int) -> str:
    value, low, high = (display(row[key], digits) for key in (name, f"{name}_low", f"{name}_high"))
    return f"{value} (confidence interval {low} to {high})" if low else value
