"""Which specimens to test next, and what to expect of them."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from panelbench.api.evidence import opened
from panelbench.campaigns.defaults import quantity
from panelbench.campaigns.specimens import read_specimens
from panelbench.conversion import numbers
from panelbench.fields.keys import NAMES
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import DataError, UsageError
from panelbench.method_runs.design.file import read_study
from panelbench.method_runs.planning import choice
from panelbench.method_runs.planning.candidates import candidates
from panelbench.method_runs.planning.coverage import coverage, features
from panelbench.method_runs.planning.table import specimen_table
from panelbench.methods.catalogue.collapse import COLLAPSE
from panelbench.methods.engine.registry import built_in
from panelbench.notebook import Shown
from panelbench.progress import progress_bar
from panelbench.report.writers.csv_text import for_excel, to_csv
from panelbench.stages.basis import of_kind
from panelbench.stages.destinations import check_destinations, write_file
from panelbench.stages.factors import read_factor_evidence
from panelbench.stages.workspace import Workspace
from panelbench.stats.calibration.annex_d import NoFactor
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.calibration.league_factor import TESTS
from panelbench.stats.calibration.outlook import Forecast
from panelbench.stats.calibration.recommended import with_basic_variables
from panelbench.stats.leagues import classify

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_SPECIMENS = 100
# The upper load is the 95 % fractile. Where no tests give the model's error, this margin stands for it.
UPPER_FRACTILE, ASSUMED_MARGIN = 1.645, 1.4
AXIAL_LEAGUE = "collapse"


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Shown):
    """Specimens to test, best first, and what they would add to the evidence.

    Attributes
    ----------
    specimens : pandas.DataFrame
        The specimen table in mm, MPa and kN, with empty columns for the measurements, and the expected loads.
    coverage : pandas.DataFrame
        For each `kind` of panel, the number of `tests` so far and of `planned` specimens.
    outlook : dict
        The recommended factor of `method` in `league`: `factor_now`; after these tests its simulated `factor_mean`,
        and `factor_low` to `factor_high` (10 to 90 %); and the shares of outcomes in which it is higher, or there is
        none. Where nothing can be simulated, `note` says why. `n_synthetic` counts any made-up evidence.
    overstrength, margin : float
        The upper load is `margin` times `collapse`'s with `overstrength` times the yield stress.
    mean_ratios_by_bow : tuple of float
        `collapse`'s mean test / predicted so far, with each bow of unknown direction taken the stronger and the weaker
        way; NaN with no tests.
    places : pandas.DataFrame
        β, λ, profile and ends of each test, numerical case and planned specimen, which the column `kind` tells apart.

    Examples
    --------
    >>> import panelbench
    >>> len(panelbench.plan(1, max_load="5 MN", max_length="3 m").specimens)
    1
    """

    specimens: pd.DataFrame
    coverage: pd.DataFrame
    outlook: dict[str, float | str]
    overstrength: float
    margin: float
    mean_ratios_by_bow: tuple[float, float]
    places: pd.DataFrame

    def __repr__(self) -> str:
        new = (self.coverage["tests"].eq(0) & self.coverage["planned"].gt(0)).sum()
        load = self.specimens["upper_load_kN"].max()
        return f"<Plan of {len(self.specimens)} specimens up to {load:,.0f} kN, which cover {new} untested kinds>"

    def plot(self) -> "Figure":
        """The planned specimens among the tests and the numerical cases."""
        from panelbench.report.figures.plan import plan_figure

        return plan_figure(self.places)


def plan(
    specimens: int = 8,
    *,
    max_load: float | str,
    max_length: float | str,
    study: str | Path | None = None,
    method: str = COLLAPSE.id,
    output: str | Path | None = None,
    workspace: str | Path = ".",
) -> Plan:
    """Propose the buildable specimens that lie farthest from all tests so far, and that fit a rig.

    Parameters
    ----------
    specimens : int
        How many.
    max_load : float or str
        The rig's capacity: a number in kN, or a text such as "5 MN".
    max_length : float or str
        The longest specimen: a number in mm, or a text such as "3 m".
    study : path, optional
        A study file, whose ranges replace the usual ones of the same name.
    method : str
        The method whose recommended factor is simulated.
    output : path, optional
        A .csv or .xlsx file to write the specimen table to. One that holds test results is never overwritten.
    workspace : path
        A workspace that has been run.

    Returns
    -------
    Plan

    Examples
    --------
    >>> import panelbench
    >>> proposed = panelbench.plan(2, max_load="5 MN", max_length="3 m")
    >>> bool(proposed.specimens["upper_load_kN"].max() <= 5000)
    True
    """
    if not 1 <= specimens <= MOST_SPECIMENS:
        raise UsageError(f"--specimens is from 1 to {MOST_SPECIMENS}, and not {specimens}.")
    load, length = _limit(max_load, "--max-load", "P_test", "5 MN"), _limit(max_length, "--max-length", "L", "3 m")
    if output is not None:
        _check_output(Path(output))
    groups = [ranges for _, ranges in read_study(Path(study), partial=True).groups] if study else [{}]
    pool = candidates(groups, length)
    with opened(workspace) as place:
        tests, cases = (_places(place, numerical) for numerical in (False, True))
        stored = set(place.read("methods")["method"])
        named = [name for name in dict.fromkeys((method, COLLAPSE.id)) if name in stored or name != COLLAPSE.id]
        evidence = read_factor_evidence(place, named)
    rig = choice.Rig(load, evidence.on_tests.calibration.fy_mean_over_nominal, _margin(evidence))
    pool, known = choice.within_reach(pool, specimens, rig), tests.dropna(subset="column_slenderness")
    with progress_bar("Choosing", specimens) as advance:
        chosen = choice.choose(pool, known, specimens, rig, advance)
    table = specimen_table(chosen, [own for own in built_in() if own.design_rule])
    planned = features(chosen).assign(specimen=table["specimen"])
    found = Plan(
        specimens=table,
        coverage=coverage(known, planned, features(pool)),
        outlook=_outlook(evidence, method, chosen),
        overstrength=rig.overstrength,
        margin=rig.margin,
        mean_ratios_by_bow=_mean_ratios_by_bow(evidence),
        places=pd.concat([tests.assign(kind="test"), cases.assign(kind="case"), planned.assign(kind="planned")]),
    )
    if output is not None:
        _write(table, Path(output))
    return found


def _limit(given: float | str, flag: str, like: str, example: str) -> float:
    column = SPECIMENS[like]
    try:
        value = quantity(given, "" if isinstance(given, str) else column.unit, column)
    except ValueError as error:
        raise UsageError(f'{flag} is {given!r}. {error} Write it like "{example}".') from None
    if value <= 0:
        raise UsageError(f"{flag} must be above zero, and is {given!r}.")
    return value


def _places(place: Workspace, numerical: bool) -> pd.DataFrame:
    """The features of the undamaged specimens that have a result, but for synthetic ones."""
    rows = of_kind(place, place.read("specimens"), numerical=numerical)
    rows = rows[rows["P_test"].notna() & ~rows["damaged"] & ~rows["synthetic"]]
    return features(rows).join(rows[NAMES])


def _margin(evidence: FactorEvidence) -> float:
    """The upper fractile of test / `collapse` in a new laboratory, with the scatter of steel and dimensions."""
    tests, cases = evidence.rows(COLLAPSE.id, AXIAL_LEAGUE)
    found = evidence.factor_on(tests, cases).candidates.get(TESTS)
    if found is None or found.model is None or (procedure := evidence.basis(tests, cases).on_tests) is None:
        return ASSUMED_MARGIN
    return max(float(np.exp(with_basic_variables(found.model, procedure).at([UPPER_FRACTILE])[0])), 1.0)


def _outlook(evidence: FactorEvidence, method: str, chosen: pd.DataFrame) -> dict[str, float | str]:
    """For the league that most of the specimens are in."""
    leagues = classify(chosen.assign(quantity="collapse"))["league"].value_counts()
    league = str(leagues.index[0])
    made_up = sum(int(rows["synthetic"].sum()) for rows in evidence.rows(method, league))
    about: dict[str, float | str] = {"method": method, "league": league, "n_synthetic": made_up}
    try:
        now = evidence.factor(method, league).factor or np.nan
        return {**about, "factor_now": now, **Forecast.of(evidence, method, league).outlook(int(leagues.iloc[0]))}
    except NoFactor as refusal:
        return {**about, "note": refusal.reason}


def _mean_ratios_by_bow(evidence: FactorEvidence) -> tuple[float, float]:
    tests = evidence.rows(COLLAPSE.id, AXIAL_LEAGUE)[0].query("not lower_bound")
    return float(tests["ratio_stronger_bow"].fillna(tests["ratio"]).mean()), float(tests["ratio"].mean())


def _check_output(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise UsageError(f"The plan is a specimen table, so its name must end in .csv or .xlsx, unlike {path.name!r}.")
    check_destinations([path], [])
    with suppress(DataError):  # What is no table holds no results.
        if path.is_file() and not np.isnan(numbers(read_specimens(path)[0], "P_test")).all():
            raise UsageError(f"{path} holds test results, and is not overwritten. Choose another name.")


def _write(table: pd.DataFrame, path: Path) -> None:
    from panelbench.report.tables.model import Table
    from panelbench.report.writers.xlsx import to_xlsx

    table = table.rename(columns={column.name: column.header for column in SPECIMENS})
    as_workbook = path.suffix.lower() == ".xlsx"
    write_file(
        path, to_xlsx([Table(SPECIMENS.name, "Planned specimens", table)]) if as_workbook else for_excel(to_csv(table))
    )
