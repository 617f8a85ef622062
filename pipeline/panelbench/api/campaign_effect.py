"""What one campaign changes: each method with and without it, and whether its results were foreseen."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

import pandas as pd

from panelbench.api.compare import Comparison, comparison
from panelbench.findings import DataError, UsageError, log
from panelbench.stages.basis import read_settings
from panelbench.stages.factors import read_factor_evidence
from panelbench.stages.trial import with_options
from panelbench.stages.without import Without
from panelbench.stages.workspace import Workspace
from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, Procedure
from panelbench.stats.calibration.league_factor import CASES
from panelbench.stats.leagues import ENTRANT
from panelbench.stats.mixture import Mixture
from panelbench.stats.surprises import against_earlier, surprises_by_method

COMPARED = ["n", "mean", "cov", "rank", "gamma_M_star_recommended"]


class CampaignEffect(NamedTuple):
    """`frame` is the table of `compare` with its columns for the campaign. `ratios` are the campaign's own."""

    campaign: str
    frame: pd.DataFrame
    ratios: pd.DataFrame
    confidence: float


def check_without(by: object, table: str) -> None:
    if by or table != "methods":
        raise UsageError("--without goes with neither --by, --x nor --table. --where narrows it.")


def campaign_effect(
    place: Workspace,
    campaign: str,
    ids: list[str],
    where: str | None,
    options: Mapping[str, object] | None,
    *,
    damaged: bool,
    numerical: bool,
    **switches: bool,
) -> CampaignEffect:
    """The figures without the campaign are those of a workspace that never had it, FE predictions included."""
    place = with_options(place, ids, options)
    rest = Without.of(place, campaign)

    def compare(own: Workspace) -> Comparison:
        return comparison(own, ids, where, [], "methods", None, damaged=damaged, numerical=numerical, **switches)

    whole = compare(place)
    counted = whole.population.counted
    if whole.population.included["damaged"].nunique() > 1:
        raise UsageError("--without needs either damaged or as-built specimens. Add `and not damaged` to the filter.")
    try:
        with _quietly():
            earlier = compare(rest).frame
    except DataError:  # No result is left.
        earlier = whole.frame[:0]
    evidence = cache(lambda: read_factor_evidence(rest, ids, **switches))

    def from_cases(method: str, league: str) -> Mixture | None:
        found = None if numerical or damaged else evidence().factor(method, league).candidates.get(CASES)
        return found.model if found else None

    procedure = Procedure(NO_SENSITIVITIES, read_settings(place)[1], numerical=numerical)
    new = counted["campaign"] == campaign
    ratios = against_earlier(counted[new], counted[~new], procedure, whole.confidence, from_cases)
    frame = whole.frame.join(earlier.set_index(ENTRANT)[COMPARED].add_suffix("_without"), on=ENTRANT)
    frame = frame.merge(surprises_by_method(ratios), on=ENTRANT, how="left")
    counts = dict.fromkeys(("n_without", "n_new", "n_surprises"), 0)
    frame = frame.fillna(counts | {"surprises": ""}).astype(dict.fromkeys(counts, int))
    if ratios.empty:
        _say_why_nothing_counts(place, campaign, whole, numerical)
    return CampaignEffect(campaign, frame, ratios, whole.confidence)


def _say_why_nothing_counts(place: Workspace, campaign: str, whole: Comparison, numerical: bool) -> None:
    about = place.read("campaigns").set_index("campaign").reindex(columns=["kind", "synthetic"]).loc[campaign]
    excluded = whole.population.excluded
    if (about["kind"] == "numerical") != numerical:
        why = "It holds tests, so drop --numerical" if numerical else "It is numerical, so --numerical shows its ratios"
    elif about["synthetic"]:
        why = "It is synthetic, and --synthetic counts it"
    else:
        why = "Its results are excluded: " + "; ".join(excluded["cause"][excluded["campaign"] == campaign].unique())
    log.warning("warning: no ratio of %s counts here. %s.", campaign, why)


@contextmanager
def _quietly() -> Iterator[None]:
    """The second comparison would only repeat the remarks of the first."""

    def is_an_error(record: logging.LogRecord) -> bool:
        return record.levelno >= logging.ERROR

    log.addFilter(is_an_error)
    try:
        yield
    finally:
        log.removeFilter(is_an_error)
