"""Methods against the tests of a workspace, or against its numerical cases."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.api.evidence import Evidence, log_exclusions, opened
from panelbench.fields.keys import NAMES
from panelbench.findings import UsageError, log, refuse
from panelbench.stages.basis import read_settings
from panelbench.stages.factors import read_factor_evidence
from panelbench.stages.rule_basis import rule_basis_of
from panelbench.stages.workspace import Workspace
from panelbench.stats import modes
from panelbench.stats.calibration.comparison_row import UNSAFE_REGION
from panelbench.stats.comparison import BESIDE, compare_methods
from panelbench.stats.leagues import ENTRANT
from panelbench.stats.population import Condition, Population, count_synthetic, select_population
from panelbench.stats.ranking import compare_pairs
from panelbench.stats.regions import find_regions, regions_table
from panelbench.stats.where import evaluate, groups_of, with_plain_bins, words_in
from panelbench.stats.wording import worded

TABLES = ("methods", "pairs", "modes", "regions", "exclusions")
ABOUT_DAMAGE = {"damaged", "damage"}


class Comparison(NamedTuple):
    """A table of `compare`, with the predictions that it was made from and their columns that group it."""

    frame: pd.DataFrame
    population: Population
    confidence: float
    by: Sequence[str] = ()


def compare(
    methods: Sequence[str] | None = None,
    *,
    where: str | None = None,
    by: str | Sequence[str] | None = None,
    table: str = "methods",
    damaged: bool = False,
    within_validity: bool = False,
    synthetic: bool = False,
    numerical: bool = False,
    options: Mapping[str, object] | None = None,
    without: str | None = None,
    workspace: str | Path = ".",
) -> pd.DataFrame:
    """Test / prediction for each method and league, or for each in each group of `by`, best first.

    A league is a kind of structure under a class of load.

    Parameters
    ----------
    methods : list of str, optional
        Ids of the methods. By default all, but on numerical cases only those that are meant for design.
    where : str, optional
        A filter, such as ``"stiffener == tee and hw / tw > 30"``. Numbers are in mm, MPa and kN.
    by : str or list of str, optional
        Columns to group on, or bins such as ``"beta:1.4,2.6"``.
    table : {"methods", "pairs", "modes", "regions", "exclusions"}
        What to return. ``"regions"`` lists where each method's ratios are lower than chance would make them.
    damaged : bool
        Use the damaged specimens in place of the as-built ones. Where `where` or `by` names `damage` or `damaged`,
        both count, in separate rows.
    within_validity : bool
        Leave out the predictions that are flagged.
    synthetic : bool
        Count the campaigns that are marked synthetic too.
    numerical : bool
        Use the numerical cases in place of the tests.
    options : dict, optional
        Options of the methods, such as ``{"gamma_m": 1.15}``. Methods that they change are run again, and nothing
        is stored.
    without : str, optional
        A campaign. Adds each method's figures without it, in columns that end in ``_without``, and the `surprises`:
        its specimens outside the range from `expected_low` to `expected_high`, which the other evidence predicts.
    workspace : str or Path
        A workspace that has been run.

    Returns
    -------
    pandas.DataFrame
        The table. docs/reference/statistics.md describes its columns.

    Examples
    --------
    >>> import panelbench
    >>> panelbench.compare(["csa-s16"], by="beta:2.5")["beta"].tolist()
    ['beta < 2.5', 'beta >= 2.5']
    """
    switches = {"damaged": damaged, "within_validity": within_validity, "synthetic": synthetic, "numerical": numerical}
    with opened(workspace) as place:
        if without is not None:
            from panelbench.api.campaign_effect import campaign_effect, check_without

            check_without(by, table)
            return campaign_effect(place, without, _as_list(methods), where, options, **switches).frame
        return comparison(place, _as_list(methods), where, _as_list(by), table, options, **switches).frame


def comparison(
    place: Workspace,
    ids: list[str],
    where: str | None,
    groups: list[str],
    table: str,
    options: Mapping[str, object] | None = None,
    *,
    damaged: bool,
    numerical: bool,
    **switches: bool,
) -> Comparison:
    if table not in TABLES:
        raise UsageError(f"There is no table {table!r}. The tables are {', '.join(TABLES)}.")
    if groups and table != "methods":
        raise UsageError(f"--by does not go with the table of {table}. Use --where.")
    if options:
        from panelbench.stages.trial import with_options

        place = with_options(place, ids, options)
    evidence = Evidence.read(place, ids, read_settings(place, **switches), numerical)
    results, confidence = evidence.results, evidence.settings.confidence
    if numerical and not ids and "method" not in words_in(where or ""):
        results = _meant_for_design(results)
    grouping = {str(column.name): column for column in (groups_of(by, results) for by in groups)}
    results, groups = results.assign(**grouping), list(grouping)
    chosen, named = evaluate(where, results) if where else (None, set())
    condition: Condition = "damaged" if damaged else "both" if ABOUT_DAMAGE & {*named, *groups} else "as-built"
    population = select_population(results, evidence.settings, condition=condition, chosen=chosen, numerical=numerical)
    if table == "exclusions":
        return Comparison(population.exclusions, population, confidence)
    log_exclusions(population, "predictions", "--table exclusions")
    included = population.included
    if included.empty:
        raise refuse(worded("No test is left to compare with.", numerical), population.remedy)
    mixed = included["damaged"].nunique() > 1
    if mixed and table in ("pairs", "regions"):
        raise UsageError(
            "The filter keeps both damaged and as-built specimens. Add `and damaged`, or `and not damaged`."
        )
    if table == "modes":
        found = _modes(included)
    elif table == "pairs":
        found = compare_pairs(included, confidence)
    elif table == "regions":
        found = _regions(place, included, evidence, where)
    else:
        keys = list(dict.fromkeys([*groups, *(["damaged"] if mixed else [])]))
        if numerical:
            found = compare_methods(population, evidence.basis(included[:0]), keys, keep_all=bool(ids))
            found = found if keys or damaged else _with_league_factors(found, place, switches)
        else:
            both = evidence.with_cases(ids, where, groups, condition)
            found = compare_methods(population, both.on_tests, keys, keep_all=bool(ids), evidence=both)
        found = found if ids and not keys else found[found["n"] > 0].reset_index(drop=True)
    if table != "methods" and (made_up := count_synthetic(included)):
        found = found.assign(n_synthetic=made_up)
    return Comparison(with_plain_bins(found), population, confidence, groups)


def _with_league_factors(table: pd.DataFrame, place: Workspace, switches: Mapping[str, bool]) -> pd.DataFrame:
    """A comparison on the cases with the factor of each row's whole league, which rests on its tests too."""
    evidence = read_factor_evidence(place, sorted(set(table["method"])), **switches)
    factors = table[ENTRANT].merge(evidence.table(table[ENTRANT].itertuples(index=False, name=None)), how="left")
    none = np.where(factors["unsupported"] != "", "no factor is recommended, and `calibrate` says why", "")
    notes = zip(table["note"], none, np.where(factors["unsafe_cases"] > 0, UNSAFE_REGION, ""), strict=True)
    columns = {name: factors[name].array for name in ["gamma_M_star_recommended", *BESIDE]}
    return table.assign(**columns, note=["; ".join(filter(None, parts)) for parts in notes])


def _meant_for_design(results: pd.DataFrame) -> pd.DataFrame:
    if others := sorted(results.loc[~results["for_design"], "method"].unique()):
        log.info("Not meant for design, and left out unless named: %s.", ", ".join(others))
    return results[results["for_design"]] if results["for_design"].any() else results


def _regions(place: Workspace, included: pd.DataFrame, evidence: Evidence, where: str | None) -> pd.DataFrame:
    """Each region's filter includes the user's own, so that it selects the same rows when it stands alone."""
    regions = find_regions(included, evidence.settings.seed, numerical=evidence.numerical)
    scaled = bool(regions) and evidence.numerical
    table = regions_table(regions, rule_basis_of(place, pd.concat([r.rows for r in regions])) if scaled else None)
    return table.assign(region=f"({where}) and " + table["region"]) if where else table


def _as_list(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())


def _modes(included: pd.DataFrame) -> pd.DataFrame:
    texts = modes.observed_modes(included.drop_duplicates(NAMES))
    for text, _, n in texts[texts["read_as"] == "unclassified"].itertuples(index=False):
        log.warning("warning: the failure mode %r of %d specimen(s) cannot be classified, and is not scored.", text, n)
    return modes.score_modes(included)
