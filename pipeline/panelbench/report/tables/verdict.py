"""The answer on the first screen: which method can be trusted, with what factor, on which panels."""

from collections.abc import Mapping

import pandas as pd

from panelbench.stats.leagues import ENTRANT


def verdict(frames: Mapping[str, pd.DataFrame]) -> list[str]:
    """A few sentences, as plain text, from the ranking and the summary."""
    ranking = frames["ranking"][frames["ranking"]["league"].astype("str").str.startswith("collapse")]
    if ranking.empty:
        return ["There are too few tests that the methods share to rank them. The tables give what each one covers."]
    ranking = ranking[ranking["league"] == ranking["league"].iloc[0]]
    best, rivals = ranking.iloc[0], int(ranking["could_be_best"].sum()) - 1
    own = frames["summary"].set_index(ENTRANT).loc[best["method"], best["league"]]
    factor, loads = own["gamma_M_star_recommended"], best["load_class"]
    use = (
        f"Divide its prediction with the nominal yield stress by γM* = {factor:.2f}."
        if pd.notna(factor)
        else "These tests support no factor for it."
    )
    tested = f" The tests are of {own['rests_on']}, under {loads} load." if own["rests_on"] else ""
    doubts = {
        f"{rivals} of the other {len(ranking) - 1} ranked methods could be the best.": rivals,
        "It overrates strength, so never use it without a factor.": best["mean_high"] < 1,
        f"{best['flagged']} of the tests lie outside its validity.": best["flagged"],
        f"It rests on a rule of ours: {own['own_rule']}.": own["own_rule"],
    }
    return [
        f"“{best['method']}” scatters least. {use}{tested}",
        f"On {best['n']} tests of {best['designs']} designs, test / predicted has a mean of {best['mean']:.2f} and a "
        f"COV of {best['cov']:.3f}. {' '.join(text for text, applies in doubts.items() if applies)}".strip(),
    ]
