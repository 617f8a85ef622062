"""The comparison table: for each method, how far it can be trusted, on how many tests, and with what factor."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.mechanics.arrays import Mask
from panelbench.stats import scope
from panelbench.stats.basis import Basis as Basis
from panelbench.stats.calibration.comparison_row import annex_d_row, factor_notes
from panelbench.stats.calibration.evidence import OF_CASES, FactorEvidence
from panelbench.stats.caveats import CAVEATS, SOURCES, caveats
from panelbench.stats.dependence import FEWEST_DESIGNS, design_codes
from panelbench.stats.distributions import outliers
from panelbench.stats.frames import stack
from panelbench.stats.intervals import INTERVALS, intervals
from panelbench.stats.laboratories import Sample, fit_laboratories
from panelbench.stats.leagues import CLASSES, ENTRANT, place_in_order
from panelbench.stats.population import FAILURES, LOWER_BOUND, Population
from panelbench.stats.ranking import rank_methods
from panelbench.stats.selection import in_group
from panelbench.stats.settings import LaboratorySettings, StatsSettings
from panelbench.stats.summary import summarise
from panelbench.stats.wording import worded

FACTORS = ["gamma_M_star_recommended", "gamma_M", "gamma_M_star", "gamma_M_star_correlated"]
# What the numerical cases add to a row of tests.
BESIDE = {"gamma_M_star_tests": float, "governed_by": "str", "usable_strength": float, **OF_CASES, "unsafe_cases": int}
OF_METHOD = {"for_design": True, "design_rule": False}
COLUMNS = [
    "n", "designs", "mean", "mean_low", "mean_high", "cov", "cov_low", "cov_high", "min", "max", "share_unsafe",
    "share_unsafe_low", "share_unsafe_high", "rank", "tied_with", "could_be_best", "n_shared", "mean_shared",
    "cov_shared", *FACTORS, "n_effective", "flagged", "outliers", "excluded", "failed", "quantity", "league", "note",
    "structure", "load_class", "lower_bounds", *CAVEATS, "rests_on", *BESIDE, "n_synthetic",
    *OF_METHOD,
]  # fmt: skip
SAMPLE_COUNTS = ["designs", "flagged", "outliers"]
COUNTS = ["n", *SAMPLE_COUNTS, "excluded", "failed", "lower_bounds", "laboratories", "dominant", "nominal_steel"]
COUNTS += ["n_synthetic", "n_cases", "flagged_cases", "unsafe_cases"]
PLACES = {
    "league": "str", "rank": "Int64", "tied_with": "str", "could_be_best": "boolean", "rank_note": "str",
    "n_shared": "Int64", "mean_shared": "float", "cov_shared": "float",
}  # fmt: skip
ROW = ["group", *ENTRANT]
ABOUT_ROW = ["method", "quantity", *CLASSES]
TOO_FEW_DESIGNS = f"intervals and ranks need {FEWEST_DESIGNS} designs"
USED = [
    *ABOUT_ROW, *NAMES, "design", "ranked", "status", "ratio", "P_pred_kN", "interaction_index", "synthetic",
    *SOURCES, *scope.SCOPE,
]  # fmt: skip


def describe(
    included: pd.DataFrame, settings: StatsSettings, prior: LaboratorySettings | None, by: Sequence[str] = ENTRANT
) -> pd.DataFrame:
    """The summary of each group with its intervals, and its counts of designs, flagged predictions and outliers.

    With no `prior`, the intervals are for these laboratories alone.
    """
    table = summarise(included, by)
    groups = included.groupby(list(by), dropna=False, observed=True).ngroup().to_numpy()
    order = np.argsort(groups, kind="stable")
    ratios, flagged = included["ratio"].to_numpy(dtype=float), (included["status"] == "outside_validity").to_numpy()
    codes, labs, rows = design_codes(included["design"]), design_codes(included["laboratory"]), []
    for own, unsafe in zip(np.split(order, np.cumsum(table["n"]))[:-1], table["share_unsafe"], strict=True):
        designs = design_codes(codes[own])
        counts = (designs.max() + 1, flagged[own].sum(), outliers(ratios[own], labs[own], settings.confidence).sum())
        rows.append(dict(zip(SAMPLE_COUNTS, counts, strict=True)))
        if counts[0] >= FEWEST_DESIGNS:
            model = fit_laboratories(Sample(np.log(ratios[own]), designs, labs[own]), prior) if prior else None
            rows[-1] |= intervals(ratios[own], designs, unsafe, settings, model)
    return table.join(pd.DataFrame(rows, columns=[*SAMPLE_COUNTS, *INTERVALS]).astype(dict.fromkeys(INTERVALS, float)))


def compare_methods(
    population: Population,
    basis: Basis,
    by: Sequence[str] = (),
    *,
    keep_all: bool = False,
    evidence: FactorEvidence | None = None,
) -> pd.DataFrame:
    """One row for each method and league in each group of `by`, best first, with `n` = 0 where nothing of it counts.

    Methods are ranked within each group. A column of `by` whose name the table uses itself gets the ending `_group`.
    `evidence` brings the numerical cases to the factors of the tests. Numerical cases get no factors here.
    """
    keys = {name: f"{name}_group" if name in COLUMNS and name not in CLASSES else name for name in by}
    keys.pop("method", None)
    count = len(population.included)
    labels = pd.concat([part[list(keys)] for part in (population.included, population.excluded)], ignore_index=True)
    groups = labels.groupby(list(keys), dropna=False).ngroup().to_numpy() if keys else np.zeros(len(labels), dtype=int)
    included = population.included[USED].assign(group=groups[:count], design=lambda rows: design_codes(rows["design"]))
    excluded = population.excluded[[*ABOUT_ROW, "cause"]].assign(group=groups[count:])
    bounds = population.bounds[USED].assign(group=excluded["group"][excluded["cause"] == LOWER_BOUND].to_numpy())

    first = np.unique(groups, return_index=True)[1]
    tests = pd.concat([included.assign(lower_bound=False), bounds.assign(lower_bound=True, design=-1)])
    evidence = evidence or FactorEvidence.of_tests(population.counted, basis)
    among = [in_group(evidence.cases, group) for group in labels.iloc[first].to_dict("records")] if keys else []

    one_laboratory = basis.numerical or {"campaign", "laboratory"} & set(by)
    parts = (
        describe(included, basis.stats, None if one_laboratory else basis.calibration.laboratories, ROW),
        caveats(included, ROW),
        _factors(tests[:0] if basis.numerical else tests, basis, evidence, among),
        _places(included, basis.stats, keep_all),
    )
    table = _counts(included, excluded)
    for part in parts:
        table = table.merge(part.astype({"group": int, "method": "str", "league": "str"}), on=ROW, how="left")
    if basis.numerical:
        table["n_synthetic"] = table[ROW].join(included.groupby(ROW)["synthetic"].sum(), on=ROW)["synthetic"]
    texts = dict.fromkeys(("tied_with", "own_rule", "rests_on", "governed_by"), "")
    table = (
        table.astype(dict.fromkeys(texts, "str"))
        .fillna(dict.fromkeys(COUNTS, 0) | texts)
        .astype(dict.fromkeys(COUNTS, int))
    )
    table = table.assign(**_declared(population.included, table["method"]))
    table = table.assign(note=_notes(table, basis.numerical), empty=table["n"] == 0)
    table = table.sort_values(["group", "empty", "league", "rank", "method"], key=place_in_order, ignore_index=True)
    names = labels.iloc[first[table["group"]]].rename(columns=keys).reset_index(drop=True)
    return pd.concat([table["method"], names, table[[name for name in COLUMNS if name not in names]]], axis=1)


def _declared(included: pd.DataFrame, methods: pd.Series) -> dict[str, pd.Series]:
    """The columns `OF_METHOD`, which have their defaults for a method of which nothing counts."""
    known = included.reindex(columns=["method", *OF_METHOD]).drop_duplicates("method").set_index("method")
    return {
        name: methods.map(known[name]).astype("boolean").fillna(default).astype(bool)
        for name, default in OF_METHOD.items()
    }


def _counts(included: pd.DataFrame, excluded: pd.DataFrame) -> pd.DataFrame:
    """Every row of the table, with how many predictions are left out of it, and the commonest cause.

    What is left out of a league in which the method has no row is counted in its first.
    """
    lost = excluded.groupby(["group", *ABOUT_ROW, "cause"]).size().reset_index(name="excluded")
    counted, others = (
        part[["group", *ABOUT_ROW]].drop_duplicates().sort_values("league", key=place_in_order, kind="stable")
        for part in (included, lost)
    )
    first = pd.concat([counted, others]).drop_duplicates(["group", "method"])
    rows = pd.concat([counted, first]).drop_duplicates(ROW)
    at_home = pd.MultiIndex.from_frame(lost[ROW]).isin(pd.MultiIndex.from_frame(rows[ROW]))
    lost["league"] = lost["league"].where(at_home, lost[["group", "method"]].merge(first, how="left")["league"])
    causes = lost.groupby([*ROW, "cause"], as_index=False)["excluded"].sum()
    causes = causes.sort_values("excluded", ascending=False, kind="stable").assign(
        failed=causes["excluded"] * causes["cause"].isin(FAILURES),
        lower_bounds=causes["excluded"] * (causes["cause"] == LOWER_BOUND),
    )
    sums = dict.fromkeys(("excluded", "failed", "lower_bounds"), "sum")
    return rows.merge(causes.groupby(ROW, as_index=False).agg(sums | {"cause": "first"}), on=ROW, how="left")


def _factors(tests: pd.DataFrame, basis: Basis, evidence: FactorEvidence, among: list[Mask]) -> pd.DataFrame:
    """`among` marks the cases of each group, if there are groups."""
    rows = []
    for (group, method, league), places in tests.groupby(ROW).indices.items():
        own = tests.iloc[places]
        if (collapsed := own[~own["lower_bound"]]).empty:
            continue
        found = evidence.row(method, league, own, among[group]) if among else evidence.row(method, league)
        row, notes = annex_d_row(collapsed, basis)
        lost = evidence.sizes(method, league)[1] and not found["n_cases"]
        rows.append({"group": group, **found, **row, "factor_note": "; ".join(factor_notes(found, notes, bool(lost)))})
    table = pd.DataFrame(rows, columns=[*ROW, *FACTORS, "rests_on", "factor_note", *BESIDE, "n_synthetic"])
    return table.astype(dict.fromkeys(FACTORS, float) | BESIDE)


def _places(included: pd.DataFrame, settings: StatsSettings, keep_all: bool) -> pd.DataFrame:
    """The ranks, with the summary of the shared specimens that they rest on."""
    parts = []
    enough = included.groupby("group")["design"].transform("nunique") >= FEWEST_DESIGNS
    for group, rows in included[enough].groupby("group"):
        ranking = rank_methods(rows, settings.confidence, keep_all=keep_all)
        shared = summarise(ranking.shared, ENTRANT).set_index(ENTRANT).add_suffix("_shared")
        parts.append(({"group": group}, ranking.ranks.join(shared, on=ENTRANT)))
    return stack(parts, ["group", "method", *PLACES]).astype(PLACES)


def _notes(table: pd.DataFrame, numerical: bool) -> pd.Series:
    """Why a row lacks a value, and what may mislead in those that it has."""
    counted = {
        "n_synthetic": "SYNTHETIC: {} made-up specimen(s) are counted",
        "failed": "{} prediction(s) failed",
        "lower_bounds": "{} test(s) did not collapse, and are lower bounds outside n",
        "nominal_steel": "{} test(s) of nominal steel are predicted with the assumed mean yield stress",
        **({} if numerical else {"dominant": "one laboratory has {} of the tests, and sets the mean, COV and rank"}),
    }
    notes = [
        ("no test counts, mostly: " + table["cause"].astype("str")).where(table["n"] == 0),
        table["rank_note"].mask(table["designs"].between(1, FEWEST_DESIGNS - 1), TOO_FEW_DESIGNS),
        table["factor_note"],
        *(table[name].map(text.format).where(table[name] > 0) for name, text in counted.items()),
    ]
    parts = zip(*(note.astype("str").fillna("") for note in notes), strict=True)
    return pd.Series([worded("; ".join(filter(None, row)), numerical) for row in parts], index=table.index, dtype="str")
