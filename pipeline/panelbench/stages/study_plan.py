"""The cases of a numerical study before they are analysed, from a file of ranges or a table of panels."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.campaigns.specimens import read_specimens
from panelbench.conversion import collapse_stress, to_panels
from panelbench.fields.model import PLACE
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import Finding, log, settle
from panelbench.method_runs.design.file import read_study
from panelbench.method_runs.design.loading import AXIAL, average_imperfections
from panelbench.method_runs.design.sampling import sample


@dataclass(frozen=True, eq=False)
class Plan:
    """The cases of a study before they are analysed. `columns` are those to write, and `text` is its file of ranges."""

    cases: pd.DataFrame
    columns: list[str]
    title: str = ""
    licence: str = ""
    text: bytes | None = None


def plan_of_ranges(file: Path) -> Plan:
    study = read_study(file)
    drawn = sample(study.groups, study.seed, study.prefix)
    cases, findings = read_specimens(drawn.drop(columns=AXIAL, errors="ignore"))
    settle(_in_study(finding, file) for finding in findings if finding.severity == "error")
    shorthands = drawn[[name for name in drawn if name not in cases]]
    columns = ["specimen", *(name for name in SPECIMENS.names[1:] if name in drawn or name in ("E", "nu", "ends"))]
    return _with_imperfections(Plan(cases.assign(**shorthands), columns, study.title, study.licence, file.read_bytes()))


def _in_study(finding: Finding, file: Path) -> Finding:
    remedy = "Narrow the ranges that give this column."
    return replace(
        finding, file=str(file), row=None, message=f"A case drawn from it is refused: {finding.message}", remedy=remedy
    )


def plan_of_table(panels: pd.DataFrame) -> Plan:
    """A row with a result is loaded along the line through it. The result itself is not taken over."""
    axial = collapse_stress(panels, to_panels(panels))
    if np.isfinite(axial).any():
        log.warning("warning: the table's results only set the proportions of the loads, and are not copied.")
    left_out = (*PLACE, "campaign", "laboratory", "assumed")
    return _with_imperfections(Plan(panels.assign(**{AXIAL: axial}), [name for name in panels if name not in left_out]))


def _with_imperfections(plan: Plan) -> Plan:
    average = average_imperfections(plan.cases)
    filled = {name: plan.cases[name].fillna(average[name]) if name in plan.cases else average[name] for name in average}
    return replace(plan, cases=plan.cases.assign(**filled), columns=list(dict.fromkeys([*plan.columns, *filled])))
