"""The regions in which methods are low, as tables for people."""

import pandas as pd

from panelbench.report.tables.model import Table, display
from panelbench.stats.boxes import FEWEST
from panelbench.stats.leagues import in_order, in_words
from panelbench.stats.regions import LEVEL
from panelbench.stats.wording import worded

HOW_FOUND = (
    "Low is not unsafe: a region is unsafe where its mean is below 1, and partly unsafe where only some of its tests "
    f"are. The p-value allows for the search, so about {LEVEL * 100:g} % of methods and leagues show a region by "
    "chance. Flagged tests lie outside the method's validity, and count."
)
RULE_BASIS = (
    "On the rules' basis the plate's deflection is b/200 and it has no residual stress; the finite elements are "
    "scaled to that by `collapse`."
)
FURTHER = (
    "--where takes a region as it stands. A method that is low throughout a league has no region there: `compare` "
    "shows its mean."
)
NONE_FOUND = f"No region is lower than chance would make it. A search needs {2 * FEWEST} designs in one league."


def regions_for_reading(regions: pd.DataFrame, title: str, numerical: bool) -> Table:
    shown = regions.assign(mode=governing_check(regions)).drop(columns="mode_share")
    shown = shown if numerical else shown.drop(columns="mean_rule_basis")
    return Table(
        "numerical_" * numerical + "regions", f"{title}: the regions in which it is low", shown, regions_note(numerical)
    )


def regions_note(numerical: bool) -> str:
    return " ".join(filter(None, [worded(HOW_FOUND, numerical), RULE_BASIS * numerical]))


def governing_check(regions: pd.DataFrame) -> pd.Series:
    """The commonest predicted mode, with its share where others govern too."""
    shares = regions["mode_share"].map(lambda share: f" ({display(100 * share, 0)} %)" if share < 1 else "")
    return regions["mode"].astype("str") + shares.astype("str")


def brief_regions(regions: pd.DataFrame, title: str, numerical: bool) -> list[Table | str]:
    """A paragraph for each league, in which a region has a line of its own, so that it can be copied whole."""
    if regions.empty:
        return [f"{title}. {NONE_FOUND}"]
    lines = pd.Series([_in_words(line) for line in regions.assign(mode=governing_check(regions)).to_dict("records")])
    blocks = [
        "\n".join([f"{title}: low regions in {in_words(league)}", *lines[regions["league"].to_numpy() == league]])
        for league in in_order(regions["league"])
    ]
    return [*blocks, f"{regions_note(numerical)} {FURTHER}"]


def _in_words(line: dict[object, object]) -> str:
    mean, least, outside, basis = (display(line[name]) for name in ("mean", "min", "mean_outside", "mean_rule_basis"))
    without = f"; mean {unflagged} without" if (unflagged := display(line["mean_unflagged"])) else ""
    flagged = f" ({line['flagged']} flagged{without})" if line["flagged"] else ""
    means = f"mean {mean}" + f" ({basis} on the rules' basis)" * bool(basis) + f", least {least}, outside {outside}"
    governs = f"; governed by {line['mode']}" if line["mode"] else ""
    return (
        f"- {line['method']}: {line['region']}\n"
        f"  {str(line['verdict']).capitalize()}: {means}\n"
        f"  n = {line['n']}{flagged}, p = {display(line['p_value'])}{governs}"
    )
