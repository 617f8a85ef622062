"""One method's calculation for one specimen, value by value."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from panelbench.conversion import numbers
from panelbench.fields.keys import names_of
from panelbench.fields.predictions import COMPUTED
from panelbench.fields.specimens import IMPERFECTIONS, SPECIMENS
from panelbench.mechanics.panel import SIDE_LOADS, Loads
from panelbench.methods.engine import design
from panelbench.methods.engine.declaration import Method, Options, Step
from panelbench.methods.engine.prediction import Cases, cases_of, fill_in, named, tabulate
from panelbench.methods.engine.screening import SECTION_INPUTS
from panelbench.methods.engine.sheet import OUTSIDE, Sheet
from panelbench.notebook import Shown

Parts = dict[str, list[Step]]
IN_WORDS = ("stiffener", "ends", "long_edges", "damage", "assumed")
# Inputs that are listed only where the table gives them.
OPTIONAL = (
    *("L_plate", "L_tripping", "L_girder", "I_girder", "n_spans", "E_hardening", "strain_hardening", "shear_span"),
    *(column.name for column in IMPERFECTIONS if column.numeric),
)


@dataclass(frozen=True, eq=False, repr=False)
class Explanation(Shown):
    """One method's calculation for one specimen.

    Attributes
    ----------
    title, reference : str
        The method with its options, and its source.
    prediction : dict
        The specimen's row of the table that `assess` returns.
    steps : pandas.DataFrame
        The columns part, symbol, value, unit, equation and meaning. The calculation's `value` is at the failure load;
        where there is none, only the inputs are shown. With an axial design load, a method in closed form also gives
        `at_design`, the value at the design loads times the factor.
    panel : dict
        The inputs that are words, such as the profile and the ends, and what was assumed in reading the table.

    Examples
    --------
    >>> import panelbench
    >>> panelbench.explain("SP-A2", "csa-s16").prediction["specimen"]
    'SP-A2'
    """

    title: str
    reference: str
    prediction: dict[str, Any]
    steps: pd.DataFrame
    panel: dict[str, str] = field(default_factory=dict)

    def __repr__(self) -> str:
        row = self.prediction
        shown = (name for name in ("P_pred_kN", "ratio", "P_Rd_kN", "utilisation") if pd.notna(row.get(name)))
        values = "".join(f", {name} = {row[name]:.4g}" for name in shown)
        return f"<Explanation of {row['specimen']} by {row['method']}: {row['status']}{values}>"


def explain_specimen(
    specimen: pd.DataFrame, method: Method, options: Options, factors: pd.DataFrame | None = None
) -> Explanation:
    """The calculation for a table of one specimen. With `factors`, as `check_design` takes them, its design check."""
    cases = cases_of(specimen, method.quantity)
    sheet = fill_in(method, cases, options)
    row = named(names_of(specimen), method, tabulate(sheet, cases))
    inputs = {"input": _inputs(specimen, cases, method)}
    if factors is not None:
        row = design.check_design(specimen, row, method, options, factors)
        steps = _design_steps(specimen, method, options, row.iloc[0], inputs)
    else:
        tested = {"test loads": _loads(cases.path.at(1.0))} if cases.tested[0] else {}
        steps = _frame(inputs | tested | _at_failure(cases, sheet))
    if "load_case" in specimen:
        row.insert(2, "load_case", specimen["load_case"].array)
    words = specimen.iloc[0].reindex(IN_WORDS).dropna()
    settings = ", ".join(f"{name} = {value}" for name, value in options.items())
    title = method.title + (f" ({settings})" if settings else "")
    return Explanation(title, method.reference, row.iloc[0].to_dict(), steps, words[words != ""].to_dict())


def _at_failure(cases: Cases, sheet: Sheet) -> Parts:
    if sheet.status[0] > OUTSIDE or sheet.result is None:
        return {}
    return {"failure loads": _loads(cases.path.at(sheet.factor)), "calculation": list(sheet.result.steps)}


def _design_steps(
    specimen: pd.DataFrame, method: Method, options: Options, row: pd.Series, inputs: Parts
) -> pd.DataFrame:
    """Where there is no factor, the calculation is still shown, at failure under the loads as they are given."""
    factor = np.nan_to_num(row["factor"], nan=1.0)
    cases = design.beside_factored_loads(specimen.assign(**{design.FACTOR: factor}))
    loads = design.design_loads(specimen, cases.panels)
    loaded = loads.sigma[0] >= 0
    if loaded and design.size_of(cases.panels, loads)[0] > 0:
        cases = design.growing_together(specimen)
    given = [step for step in _loads(loads) if not np.isnan(step.value).all()]
    at_failure = _at_failure(cases, fill_in(method, cases, options))
    steps = _frame(inputs | {"design loads": given} | at_failure | {"design check": _check(row)})
    if not (loaded and at_failure and method.calculate and row["status"] in COMPUTED):
        return steps
    factored = design.scaled(loads, factor)
    with np.errstate(all="ignore"):
        calculation = list(method.calculate(cases.panels, factored, options).steps)
    return _beside(steps, _frame({"failure loads": _loads(factored), "calculation": calculation}))


def _check(row: pd.Series) -> list[Step]:
    factor, utilisation = row["factor"], row["utilisation"]
    multiple = factor / utilisation if utilisation > 0 else np.nan
    beside = "beside the other design loads: the axial failure load with those times γ, over γ"
    steps = [
        Step("γ", factor, "", "", "Factor on all the design loads"),
        Step("γc", multiple, "", "", "Multiple of all the design loads at which the panel fails"),
        Step("utilisation", utilisation, "", "", "γ/γc, which must not exceed 1"),
        Step("sigma_Rd", row["sigma_Rd_MPa"], "MPa", "", f"Design resistance {beside}"),
        Step("P_Rd", row["P_Rd_kN"], "kN", "", "sigma_Rd on the gross area of the whole panel"),
    ]
    return [step for step in steps if not np.isnan(step.value)]


def _frame(parts: Parts) -> pd.DataFrame:
    rows = [
        (part, step.symbol, float(np.ravel(step.value)[0]), step.unit, step.equation, step.meaning)
        for part, steps in parts.items()
        for step in steps
    ]
    return pd.DataFrame(rows, columns=["part", "symbol", "value", "unit", "equation", "meaning"])


def _beside(steps: pd.DataFrame, at_design: pd.DataFrame) -> pd.DataFrame:
    """The steps with the column `at_design`. A step that only the design loads call for follows those of its part."""
    steps, at_design = (rows.set_axis(_keys(rows)) for rows in (steps, at_design))
    joined = pd.concat([steps, at_design[~at_design.index.isin(steps.index)].assign(value=np.nan)])
    joined.insert(3, "at_design", at_design["value"])
    order = {part: place for place, part in enumerate(steps["part"].unique())}
    return joined.sort_values("part", key=lambda parts: parts.map(order), kind="stable", ignore_index=True)


def _keys(steps: pd.DataFrame) -> list[str]:
    """What tells the steps apart, where a calculation uses a symbol more than once."""
    seen: Counter[str] = Counter()
    keys = []
    for name in steps["part"] + " " + steps["symbol"] + " " + steps["equation"]:
        seen[name] += 1
        keys.append(f"{name} {seen[name]}")
    return keys


def _inputs(specimen: pd.DataFrame, cases: Cases, method: Method) -> list[Step]:
    p = cases.panels
    optional = (name for name in OPTIONAL if not np.isnan(numbers(specimen, name)[0]))
    names = dict.fromkeys((*SECTION_INPUTS, "E", "nu", *method.needs, "e", "n_stiffeners", "B", *optional))
    given = [Step(n, getattr(p, n), SPECIMENS[n].unit, "", SPECIMENS[n].meaning.split(";")[0]) for n in names]
    return [
        *given,
        Step("A", p.area, "mm²", "", "Gross area of one stiffener and its plating"),
        Step("A_total", p.total_area, "mm²", "", "Gross area of the whole specimen"),
    ]


def _loads(loads: Loads) -> list[Step]:
    steps = [Step("sigma", loads.sigma, "MPa", "", "Mean axial stress on the gross section")]
    if loads.M.any():
        steps.append(Step("M", loads.M / 1e6, "kN·m", "", "Moment from lateral load, for one stiffener"))
    others = (name for name in SIDE_LOADS if name != "M" and getattr(loads, name).any())
    return steps + [Step(name, getattr(loads, name), "MPa", "", SPECIMENS[name].meaning) for name in others]
