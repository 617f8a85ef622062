"""Methods against the tests of a workspace."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.findings import UsageError, log, refuse
from panelbench.stages.basis import basis_of, read_settings, results_of, stored_sensitivities
from panelbench.stages.workspace import Workspace
from panelbench.stats import modes
from panelbench.stats.comparison import compare_methods
from panelbench.stats.population import Condition, Population, describe_exclusions, select_population
from panelbench.stats.ranking import compare_pairs
from panelbench.stats.where import check_column, evaluate

TABLES = ("methods", "pairs", "modes", "exclusions")
ABOUT_DAMAGE = {"damaged", "damage"}


def compare(
    methods: Sequence[str] | None = None,
    *,
    where: str | None = None,
    by: str | Sequence[str] | None = None,
    table: str = "methods",
    damaged: bool = False,
    within_validity: bool = False,
    synthetic: bool = False,
    workspace: str | Path = ".",
) -> pd.DataFrame:
    """Test / prediction for each method, or for each method in each group of `by`, best first.

    As-built specimens count, or with `damaged` the damaged ones. Where `where` or `by` names `damage` or `damaged`,
    both count, in separate rows. `table` may also be `pairs`, `modes` or `exclusions`.
    """
    ids, groups = _as_list(methods), _as_list(by)
    if table not in TABLES:
        raise UsageError(f"There is no table {table!r}. The tables are {', '.join(TABLES)}.")
    if groups and table != "methods":
        raise UsageError(f"--by does not go with the table of {table}. Use --where.")
    place = Workspace.at(workspace)
    settings = read_settings(place, within_validity=within_validity, synthetic=synthetic)
    results = results_of(place, ids)
    place.warn_if_stale()
    for name in groups:
        check_column(name, results.columns, "--by")
    chosen, named = evaluate(where, results) if where else (None, set())
    condition: Condition = "damaged" if damaged else "both" if ABOUT_DAMAGE & {*named, *groups} else "as-built"
    population = select_population(results, settings[0], condition=condition, chosen=chosen)
    if table == "exclusions":
        return population.exclusions
    _report(population, results["method"].nunique())
    mixed = population.included["damaged"].nunique() > 1
    if table == "modes":
        return _modes(population.included)
    if table == "pairs":
        if mixed:
            raise UsageError(
                "The filter keeps both damaged and as-built specimens. Add `and damaged`, or `and not damaged`."
            )
        return compare_pairs(population.included, settings[0].confidence)

    sensitivities = stored_sensitivities(place, settings[1])
    if sensitivities is None:
        log.warning("warning: the factors are left empty until `panelbench stats` has been run.")
    groups = list(dict.fromkeys([*groups, *(["damaged"] if mixed else [])]))
    found = compare_methods(population, basis_of(place, settings, sensitivities), groups, keep_all=bool(ids))
    return found if ids and not groups else found[found["n"] > 0].reset_index(drop=True)


def _as_list(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())


def _report(population: Population, methods: int) -> None:
    """Log the exclusions, or refuse if they leave nothing."""
    for reason, ids, n, specimens in describe_exclusions(population.exclusions, methods).itertuples(index=False):
        log.info("%d excluded (%s) from %s: %s", n, reason, ids, specimens)
    if population.included.empty:
        raise refuse("No test is left to compare with.", population.remedy)


def _modes(included: pd.DataFrame) -> pd.DataFrame:
    texts = modes.observed_modes(included.drop_duplicates(NAMES))
    for text, _, n in texts[texts["read_as"] == "unclassified"].itertuples(index=False):
        log.warning("warning: the failure mode %r of %d specimen(s) cannot be classified, and is not scored.", text, n)
    return modes.score_modes(included)
