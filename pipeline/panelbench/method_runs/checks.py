"""Checks of proportion and stiffness that the strength methods take for granted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.conversion import numbers, to_panels
from panelbench.fields.checks import CHECKS
from panelbench.fields.keys import names_of
from panelbench.mechanics import grillage
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.grillage import has_supported_edges, relative_stiffness
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.section import gross_section, section
from panelbench.mechanics.widths import faulkner_width
from panelbench.methods.engine.declaration import Remark
from panelbench.methods.engine.screening import SECTION_INPUTS
from panelbench.methods.formulas.amdahl import FLAT_BAR_LIMITS


class _Check(NamedTuple):
    """A value that should reach its limit, or stay under it if `tolerated` (the end of the marginal range) is given."""

    name: str
    equation: str
    unit: str
    value: Array
    limit: Array
    needs: Sequence[Remark] = ()
    refusals: Sequence[Remark] = ()
    notes: Sequence[Remark] = ()
    tolerated: Array | None = None


def specimen_checks(specimens: pd.DataFrame) -> pd.DataFrame:
    """The `checks` table of specimens in stored units, specimen by specimen."""
    p = to_panels(specimens)
    names = names_of(specimens)
    with np.errstate(all="ignore"):
        checks = [make(p) for make in (_flat_bar, _bleich, _bleich_fit, _girder, _girder_for_any_span, _grillage)]
        checks.append(_across(p, numbers(specimens, "sigma_y", 0.0)))
    table = pd.concat([pd.concat([names, _judge(check, p)], axis=1) for check in checks])
    return table.sort_index(kind="stable").reset_index(drop=True)[CHECKS.names]


def _judge(check: _Check, p: Panels) -> pd.DataFrame:
    bare = p.stiffener == "none"
    refusals = [Remark(bare, "has no stiffener"), *(Remark(rows & ~bare, text) for rows, text in check.refusals)]
    needs = [*_lacking(p, *SECTION_INPUTS), *check.needs]
    refused, missing = _any(refusals), _any(needs)
    if check.tolerated is None:
        verdict = np.where(check.value >= check.limit, "pass", "fail")
    else:
        verdict = np.select([check.value <= check.limit, check.value <= check.tolerated], ["pass", "marginal"], "fail")
    return pd.DataFrame(
        {
            "check": check.name,
            "value": np.where(refused, np.nan, check.value),
            "limit": np.where(refused, np.nan, check.limit),
            "unit": check.unit,
            "verdict": pd.array(np.select([refused, missing], ["not_applicable", "missing_input"], verdict), "str"),
            "equation": check.equation,
            "note": pd.array(np.where(refused, _text(refusals), _text([*needs, *check.notes])), "str"),
        }
    )


def _any(remarks: Sequence[Remark]) -> Mask:
    return np.any([remark.rows for remark in remarks], axis=0)


def _text(remarks: Sequence[Remark]) -> np.ndarray:
    joined = np.full(len(remarks[0].rows), "", dtype=object)
    for rows, text in remarks:
        joined[rows] = np.where(joined[rows] == "", text, joined[rows] + f"; {text}")
    return joined


def _lacking(p: Panels, *names: str) -> list[Remark]:
    return [Remark(np.isnan(getattr(p, name)), f"needs {name}") for name in names]


def _flat_bar(p: Panels) -> _Check:
    strict, lenient = (factor * np.sqrt(p.E / p.fy_web) for factor in FLAT_BAR_LIMITS)
    equation = "hw/tw ≤ C √(E/fy), with C = {:g}; marginal up to {:g} (Amdahl eq. 3.131)".format(*FLAT_BAR_LIMITS)
    refusals = [Remark(p.stiffener != "flat", "only for flat bars")]
    return _Check("flat-bar-tripping", equation, "", p.hw / p.tw, strict, refusals=refusals, tolerated=lenient)


def _rigidity(p: Panels) -> Array:
    return relative_stiffness(p, gross_section(p).inertia, p.b)


def _bleich(p: Panels) -> _Check:
    edges = has_supported_edges(p)
    bays = np.where(edges, p.n_stiffeners + 1, np.inf)
    return _Check(
        "stiffener-rigidity",
        "γ = E I/(D b) ≥ the least at which the plate buckles before the stiffeners bend (Bleich, exact)",
        "",
        _rigidity(p),
        grillage.bleich_rigidity(p.L / p.b, p.stiffener_area / (p.b * p.t), bays),
        _lacking(p, "L"),
        notes=[
            Remark(~edges, "taken as part of a wide panel"),
            Remark(bays > 2, "Bleich's solution for one stiffener is extended to equal bays"),
        ],
    )


def _bleich_fit(p: Panels) -> _Check:
    fits = has_supported_edges(p) & (p.n_stiffeners <= 2)
    return _Check(
        "stiffener-rigidity-fitted",
        "γ = E I/(D b) ≥ Bleich's fit to that least value (Hughes eq. 13.1.4)",
        "",
        _rigidity(p),
        grillage.bleich_fitted_rigidity(p.L / p.B, p.stiffener_area / (p.b * p.t), p.n_stiffeners),
        _lacking(p, "L"),
        [Remark(~fits, "only for one or two stiffeners between supported edges, with B = (n_stiffeners + 1) b")],
    )


@per_panels
def _effective_inertia(p: Panels) -> Array:
    return section(p, p.b * faulkner_width(p.beta)).inertia


def _between_girders(p: Panels, name: str, equation: str, unit: str, value: Array, limit: Array) -> _Check:
    needs = [*_lacking(p, "L", "I_girder"), Remark(np.isnan(_girder_span(p)), "needs L_girder")]
    notes = [Remark(np.isnan(p.L_girder) & has_supported_edges(p), "L_girder taken as B")]
    return _Check(name, equation, unit, value, limit, needs, [Remark(p.n_spans == 1, "one span has no girder")], notes)


def _girder_span(p: Panels) -> Array:
    return np.where(np.isnan(p.L_girder) & has_supported_edges(p), p.B, p.L_girder)


def _girder(p: Panels) -> _Check:
    needed = grillage.needed_girder_inertia(p, _effective_inertia(p), _girder_span(p))
    equation = "I_girder ≥ Ia L_girder⁴/(4 b L³), where the stiffener's Ia has Faulkner's width (Amdahl Example 3.1)"
    return _between_girders(p, "girder-stiffness", equation, "mm^4", p.I_girder, needed)


def _girder_for_any_span(p: Panels) -> _Check:
    """The same requirement in a form that has a limit where the girder is unknown."""
    needed = grillage.needed_girder_inertia(p, _effective_inertia(p), 1.0)
    equation = "I_girder/L_girder⁴ ≥ Ia/(4 b L³): the same, for girders of any span (Amdahl Example 3.1)"
    return _between_girders(p, "girder-stiffness-ratio", equation, "", p.I_girder / _girder_span(p) ** 4, needed)


def _grillage(p: Panels) -> _Check:
    span, i_a = _girder_span(p), relative_stiffness(p, _effective_inertia(p), p.b)
    overall = grillage.lowest_orthotropic_stress(p, span, p.n_spans * p.L, i_a, relative_stiffness(p, p.I_girder, p.L))
    # A span of a thousand stiffeners is as good as an infinite one, and leaves the stiffener's Euler stress.
    between = grillage.orthotropic_stress(p, np.where(np.isnan(span), 1000 * p.b, span), p.L, i_a)
    equation = "elastic buckling stress of the grillage ≥ that of the stiffeners between girders (Amdahl eq. 3.137)"
    check = _between_girders(p, "grillage-buckling", equation, "MPa", overall, between)
    long = Remark(np.isnan(p.n_spans) & ~np.isnan(overall), "with no n_spans, the grillage is taken as long")
    return check._replace(notes=[*check.notes, long])


def _across(p: Panels, sigma_y: Array) -> _Check:
    """Without a transverse compression there is no limit, but the stress that the panel could take is still given."""
    return _Check(
        "transverse-buckling",
        "elastic buckling stress of a wide panel across its stiffeners ≥ sigma_y (Amdahl eq. 3.117)",
        "MPa",
        grillage.transverse_buckling_stress(p),
        np.where(sigma_y > 0, sigma_y, np.nan),
        [*_lacking(p, "L"), Remark(sigma_y <= 0, "needs a compressive sigma_y")],
        notes=[Remark(has_supported_edges(p), "supported long edges are left out, which is on the safe side")],
    )
