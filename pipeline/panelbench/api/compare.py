"""Methods against the tests of a workspace, or against its numerical cases."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from panelbench.api.evidence import Evidence, log_exclusions, opened
from panelbench.fields.keys import NAMES
from panelbench.findings import UsageError, log, refuse
from panelbench.stages.basis import read_settings
from panelbench.stages.workspace import Workspace
from panelbench.stats import modes
from panelbench.stats.comparison import compare_methods
from panelbench.stats.population import Condition, Population, select_population
from panelbench.stats.ranking import compare_pairs
from panelbench.stats.where import check_column, evaluate
from panelbench.stats.wording import worded

TABLES = ("methods", "pairs", "modes", "exclusions")
ABOUT_DAMAGE = {"damaged", "damage"}


class Comparison(NamedTuple):
    """A table of `compare`, with the predictions that it was made from."""

    frame: pd.DataFrame
    population: Population
    confidence: float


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
    workspace: str | Path = ".",
) -> pd.DataFrame:
    """Test / prediction for each method and league, or for each in each group of `by`, best first.

    A league is a kind of structure under a class of load. As-built specimens count, or with `damaged` the damaged
    ones. Where `where` or `by` names `damage` or `damaged`, both count, in separate rows. With `numerical`, the
    numerical cases take the place of the tests. `table` may also be `pairs`, `modes` or `exclusions`.
    """
    switches = {"damaged": damaged, "within_validity": within_validity, "synthetic": synthetic, "numerical": numerical}
    with opened(workspace) as place:
        return comparison(place, _as_list(methods), where, _as_list(by), table, **switches).frame


def comparison(
    place: Workspace,
    ids: list[str],
    where: str | None,
    groups: list[str],
    table: str,
    *,
    damaged: bool,
    numerical: bool,
    **switches: bool,
) -> Comparison:
    if table not in TABLES:
        raise UsageError(f"There is no table {table!r}. The tables are {', '.join(TABLES)}.")
    if groups and table != "methods":
        raise UsageError(f"--by does not go with the table of {table}. Use --where.")
    evidence = Evidence.read(place, ids, read_settings(place, **switches), numerical)
    results, confidence = evidence.results, evidence.settings.confidence
    for name in groups:
        check_column(name, results.columns, "--by")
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
    if table == "modes":
        found = _modes(included)
    elif table == "pairs":
        if mixed:
            raise UsageError(
                "The filter keeps both damaged and as-built specimens. Add `and damaged`, or `and not damaged`."
            )
        found = compare_pairs(included, confidence)
    else:
        groups = list(dict.fromkeys([*groups, *(["damaged"] if mixed else [])]))
        basis = evidence.basis(included[:0] if numerical else included)
        found = compare_methods(population, basis, groups, keep_all=bool(ids))
        found = found if ids and not groups else found[found["n"] > 0].reset_index(drop=True)
    return Comparison(found, population, confidence)


def _as_list(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())


def _modes(included: pd.DataFrame) -> pd.DataFrame:
    texts = modes.observed_modes(included.drop_duplicates(NAMES))
    for text, _, n in texts[texts["read_as"] == "unclassified"].itertuples(index=False):
        log.warning("warning: the failure mode %r of %d specimen(s) cannot be classified, and is not scored.", text, n)
    return modes.score_modes(included)
