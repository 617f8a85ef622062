"""A plan of tests in tables and words, and what more tests may do to a factor."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from panelbench.report.tables.model import Table
from panelbench.stats.leagues import in_words
from panelbench.stats.wording import synthetic_label

SIZES = {"b": "b", "t": "t", "L": "L", "overall_length_mm": "length", "n_stiffeners": "stiffeners"}
LOADS = {"expected_load_kN": "expected", "expected_mode": "mode", "rules": "design rules", "upper_load_kN": "upper"}
SIDE_LOADS = ("pressure", "sigma_y", "tau", "M", "e")


def panels_table(specimens: pd.DataFrame, places: pd.DataFrame) -> Table:
    own = places[places["kind"] == "planned"].reset_index(drop=True)
    given = specimens.reindex(columns=["profile_name", "grade"]).astype("str")
    frame = specimens[["specimen"]].assign(
        profile=given["profile_name"].fillna("none"),
        ends=specimens["ends"],
        steel=given["grade"].fillna(specimens["fy_nominal"].map("{:.0f} MPa".format)),
        **specimens.filter(SIZES).rename(columns=SIZES),
        β=own["beta"],
        λ=own["column_slenderness"].where(own["stiffener"] != "none"),
    )
    note = "A continuous span has half a span beyond each of its frames." * (frame["ends"] == "continuous").any().item()
    digits = {"b": 0, "L": 0, "length": 0, "β": 2, "λ": 2, "t": int((frame["t"] % 1 != 0).any())}
    return Table("plan", "The specimens, best first, in mm", frame, note, digits)


def loads_table(specimens: pd.DataFrame, overstrength: float, margin: float) -> Table:
    ends = zip(specimens["rules_lowest_kN"], specimens["rules_highest_kN"], strict=True)
    spread = ["all flagged" if pd.isna(low) else f"{low:.0f} to {high:.0f}" for low, high in ends]
    frame = specimens.assign(rules=spread).filter(["specimen", *SIDE_LOADS, *LOADS]).rename(columns=LOADS)
    note = (
        "The expected load and mode are by `collapse`, with the grade's yield stress. The rig must reach the upper "
        f"load: that with {overstrength:g} times the yield stress and the stronger bow, times {margin:.2f} for the "
        "model's error and the scatter. One test in twenty may still need more."
    )
    held = ", beside other loads in MPa, kN·m and mm" * any(name in frame for name in SIDE_LOADS)
    return Table("loads", f"Their axial loads in kN{held}", frame, note, {"expected": 0, "upper": 0})


def what_to_expect(coverage: pd.DataFrame, outlook: Mapping[str, Any], places: pd.DataFrame) -> str:
    untested = coverage[coverage["tests"] == 0]
    first, left = (", ".join(untested["kind"][(untested["planned"] > 0) == planned]) for planned in (True, False))
    without_span = places.loc[places["kind"] == "test", "column_slenderness"].isna().sum()
    lines = [
        f"The first tests of: {first}." if first else "No new kind of panel: the plan fills gaps between the tests.",
        f"Still without a test, within these ranges and this rig: {left}." * bool(left),
        f"{without_span} test(s) have no span, so few methods can use them. They do not count here."
        * bool(without_span),
        _factor_in_words(outlook),
    ]
    lines.append(synthetic_label(outlook["n_synthetic"]) if outlook["n_synthetic"] else "")
    return "\n- ".join(["What to expect", *filter(None, lines)])


def _factor_in_words(outlook: Mapping[str, Any]) -> str:
    subject = f"The recommended factor of {outlook['method']}, for {in_words(outlook['league'])},"
    if "note" in outlook:
        return f"{subject} cannot be simulated: {outlook['note']}."
    now = f"is {outlook['factor_now']:.2f}" if outlook["factor_now"] > 0 else "does not exist yet"
    return (
        f"{subject} {now}. After {_programme(outlook)} expect {_outcome(outlook)}. The simulation ignores geometry: "
        "count on the wider coverage, and not on a lower factor."
    )


def lowering_in_words(outlooks: pd.DataFrame, factor: float, share: float) -> str:
    """The answer of `--lower-by`, from the rows of `programmes_to_lower`."""
    last: dict[Any, Any] = outlooks.to_dict("records")[-1]
    goal = f"To lower the recommended factor of {factor:.2f} by {100 * share:g} % on average"
    if last["factor_mean"] <= factor * (1 - share):
        return f"{goal} takes {_programme(last)}. By simulation, expect {_outcome(last)}."
    return f"{goal} takes more than {_programme(last)}, after which a simulation expects {_outcome(last)}."


def _programme(outlook: Mapping[str, Any]) -> str:
    where = "one new laboratory" if outlook["laboratories"] == 1 else f"{outlook['laboratories']} new laboratories"
    return f"{outlook['more_tests']} more test(s) in {where}"


def _outcome(outlook: Mapping[str, Any]) -> str:
    chances = {"a higher factor": outlook["share_higher"], "none": outlook["share_none"]}
    risks = " and ".join(f"{what} in {100 * share:.0f} %" for what, share in chances.items() if share >= 0.005)
    spread = f"{outlook['factor_low']:.2f} to {outlook['factor_high']:.2f} in eight outcomes of ten"
    return f"{outlook['factor_mean']:.2f} ({spread}{f'; {risks}' if risks else ''})"


def what_to_measure(stronger: float, weaker: float) -> str:
    effect = (
        f" In the tests so far, the unknown direction alone moves collapse's mean test / predicted between "
        f"{stronger:.2f} and {weaker:.2f}."
    )
    lines = [
        "The bow of the stiffeners, with its direction (w0_stiffener)." + effect * (weaker - stronger >= 0.005),
        "The yield stress of plate, web and flange from coupons, and the real thicknesses.",
        "The plate's out-of-flatness (w0_plate), the stiffener's sweep (v0_stiffener) and residual stress (sigma_r).",
        "The load past its peak, and the failure mode. A test that stops earlier gets collapsed = no.",
    ]
    return "\n- ".join(["What to measure", *lines])
