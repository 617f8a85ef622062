"""Assumptions that a method's figures do not show: nominal steel, rules of ours, unknown bows."""

from collections.abc import Sequence

import pandas as pd

from panelbench.stats.population import listing
from panelbench.stats.summary import summarise
from panelbench.stats.wording import worded

BOW = ["mean_stronger_bow", "cov_stronger_bow"]
CAVEATS = ["laboratories", "nominal_steel", "own_rule", *BOW]
# The columns of the predictions that they come from.
SOURCES = ["laboratory", "nominal_steel", "own_rule", "ratio_stronger_bow"]
# One laboratory of several dominates with more than this share of the tests.
DOMINANT = 0.75
# Specified minimum yield stresses of structural and hull steels, in MPa.
GRADES = (235, 275, 315, 345, 350, 355, 390, 420, 460, 690)


def caveats(included: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """`CAVEATS` for each group, and in `dominant` the number of tests of a dominant laboratory, or 0.

    `own_rule` names the rules that are not the source's, with the number of predictions that rest on any.
    """
    keys = list(by)
    sizes = included.groupby([*keys, "laboratory"]).size().groupby(keys).agg(["size", "max", "sum"])
    table = pd.DataFrame(
        {
            "laboratories": sizes["size"],
            "dominant": sizes["max"].where((sizes["size"] > 1) & (sizes["max"] > DOMINANT * sizes["sum"]), 0),
            "nominal_steel": included.groupby(keys)["nominal_steel"].sum(),
        }
    )
    ours = included[included["own_rule"] != ""].groupby(keys)["own_rule"]
    table["own_rule"] = ours.agg(_rules).astype("str") + " (" + ours.size().astype("str")
    table["own_rule"] = (table["own_rule"].astype("str") + " of " + sizes["sum"].astype("str") + ")").fillna("")
    unknown = included[included.groupby(keys)["ratio_stronger_bow"].transform("count") > 0]
    stronger = summarise(unknown.assign(ratio=unknown["ratio_stronger_bow"].fillna(unknown["ratio"])), keys)
    stronger = stronger[[*keys, "mean", "cov"]].set_axis([*keys, *BOW], axis=1)
    return table.reset_index().merge(stronger, on=keys, how="left")


def _rules(texts: pd.Series) -> str:
    return ", ".join(sorted({rule for text in texts.unique() for rule in text.split("; ")}))


def doubts(rows: pd.DataFrame, numerical: bool) -> list[str]:
    """What must be known before a factor from these predictions of one method is used."""
    n, found = len(rows), []

    def add(applies: object, text: str, names: str = "") -> None:
        if applies:
            found.append(worded(text, numerical) + names)

    flagged, unknown_bow = rows["status"].ne("ok").sum(), rows["ratio_stronger_bow"].count()
    add(
        flagged,
        f"{flagged} test(s) are outside the method's validity, and count. --within-validity leaves them out."
        if numerical
        else f"{flagged} test(s) are outside the method's validity. They can raise the factor, and never lower it.",
    )
    add(
        unknown_bow,
        f"The bow's direction is unknown in {unknown_bow} test(s), and the weaker was taken. The stronger gives a mean "
        f"of {rows['ratio_stronger_bow'].fillna(rows['ratio']).mean():.3f}, not {rows['ratio'].mean():.3f}. A bias "
        "from this does not carry over to a panel whose bow is known: leave the direction out of your prediction.",
    )
    ours = rows["own_rule"][rows["own_rule"] != ""]
    add(len(ours), f"{len(ours)} of {n} predictions rest on a rule of ours, not the source's: ", f"{_rules(ours)}.")
    add(
        nominal := rows["nominal_steel"].sum(),
        f"{nominal} test(s) have nominal yield stresses. Their predictions are raised to the assumed mean, so that the "
        "steel's overstrength counts once.",
    )
    graded = (rows["fy_plate"].isin(GRADES) & ~rows["nominal_steel"]).groupby(rows["campaign"]).all()
    add(
        graded.any() and not numerical,
        "If yield stresses are nominal, declare them under [nominal], or the factor is too low. All are those of a "
        "steel grade in: ",
        f"{listing(graded.index[graded])}.",
    )
    return found
