"""One method's calculation for one specimen, value by value."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelbench.fields.keys import names_of
from panelbench.fields.predictions import COMPUTED
from panelbench.fields.specimens import SPECIMENS
from panelbench.mechanics.panel import SIDE_LOADS, Loads
from panelbench.methods.engine.declaration import Method, Options, Step
from panelbench.methods.engine.prediction import Cases, cases_of, fill_in, named, tabulate
from panelbench.methods.engine.screening import SECTION_INPUTS


@dataclass(frozen=True, eq=False)
class Explanation:
    """The specimen's row of the prediction table, and the steps that lead to it.

    `steps` has the columns part, symbol, value, unit, equation and meaning. The calculation is shown at the predicted
    failure load; where there is no prediction, only the inputs are.
    """

    title: str
    reference: str
    prediction: dict[str, object]
    steps: pd.DataFrame


def explain_specimen(specimen: pd.DataFrame, method: Method, options: Options) -> Explanation:
    """The calculation for a table of one specimen."""
    cases = cases_of(specimen, method.quantity)
    sheet = fill_in(method, cases, options)
    prediction = named(names_of(specimen), method, tabulate(sheet, cases)).iloc[0].to_dict()
    parts = {"input": _inputs(cases, method)}
    if cases.tested[0]:
        parts["test loads"] = _loads(cases.path.at(1.0))
    if prediction["status"] in COMPUTED and sheet.result is not None:
        parts["failure loads"] = _loads(cases.path.at(sheet.factor))
        parts["calculation"] = list(sheet.result.steps)
    rows = [
        (part, step.symbol, float(np.ravel(step.value)[0]), step.unit, step.equation, step.meaning)
        for part, steps in parts.items()
        for step in steps
    ]
    steps = pd.DataFrame(rows, columns=["part", "symbol", "value", "unit", "equation", "meaning"])
    settings = ", ".join(f"{name} = {value}" for name, value in options.items())
    return Explanation(method.title + (f" ({settings})" if settings else ""), method.reference, prediction, steps)


def _inputs(cases: Cases, method: Method) -> list[Step]:
    p = cases.panels
    names = dict.fromkeys((*SECTION_INPUTS, "E", "nu", *method.needs, "e", "n_stiffeners", "B"))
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
