"""Design loads and load cases, in a table of panels that are to be checked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from panelbench.campaigns.completion import Draft
from panelbench.campaigns.gross import in_batches
from panelbench.campaigns.validation.sense import CHECK_BOTH, Specimens
from panelbench.conversion import numbers
from panelbench.fields.design import AXIAL_DESIGN_LOADS, LOAD_CASES
from panelbench.typed_columns.rules import Rule, between, dictionary_rules, keys

# A design load above this multiple of the squash load is more likely a slip of the unit than an overload.
MOST_OVERLOAD = 3.0
# Wide enough for values that were rounded to three digits.
SAME_LOAD = 0.015


def number_load_cases(draft: Draft) -> None:
    """Where rows with no test result share a name, those that name no load case are numbered from 1."""
    names = keys(draft.frame, ["specimen"])
    if (names.duplicated(keep=False) & draft.without_result()).any():
        counted = (names.groupby(names, dropna=False).cumcount() + 1).astype("str")
        draft.frame["load_case"] = draft.frame.get("load_case", counted).fillna(counted)


def with_load_cases(rules: Sequence[Rule], draft: Draft) -> Iterator[Rule]:
    """The rules of a specimen table, in which only two tests may not share a name, and those of the design loads."""
    frame = draft.frame
    for rule in rules:
        yield replace(rule, subject=rule.subject.mask(draft.without_result())) if rule.test == "unique" else rule
    yield from dictionary_rules(frame, LOAD_CASES)
    if "load_case" in frame:
        message, remedy = "Another row has the same panel and load case.", "Give each load case its own name."
        yield Rule("error", "load_case", message, remedy, keys(frame, ["load_case", "specimen"]), "unique")
    if any(name in frame for name in AXIAL_DESIGN_LOADS):
        with np.errstate(all="ignore"):
            rules = list(_axial_load_rules(frame))
        yield from rules


def _axial_load_rules(frame: pd.DataFrame) -> Iterator[Rule]:
    area, squash = in_batches(Specimens.of(frame).sound, lambda p, _: (p.total_area, p.squash_load))
    of_stress, of_load = numbers(frame, "sigma_design") * area / squash, numbers(frame, "P_design") * 1e3 / squash
    for name, share in zip(AXIAL_DESIGN_LOADS, (of_stress, of_load), strict=True):
        message = "The design load is {} times the squash load."
        yield between("warning", name, np.abs(share), (0, MOST_OVERLOAD), message, "Check the value and its unit.")
    apart = np.abs(of_stress - of_load) / np.maximum(np.abs(of_stress), np.abs(of_load))
    message = "The relative difference between P_design and sigma_design on the gross area is {}."
    yield between("error", "P_design", apart, (0, SAME_LOAD), message, f"{CHECK_BOTH} One of the two is enough.")
