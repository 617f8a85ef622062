"""The four load factors of each plate, why one is flagged or missing, and the thicknesses that follow."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.buckling.exact import TOLERANCE, Exact, exact_buckling
from panelbench.mechanics.buckling.formulas import FORMULAS, formula_buckling
from panelbench.mechanics.buckling.loading import Cases, can_buckle

METHODS = ("exact", *FORMULAS)


@dataclass(frozen=True)
class Outcome:
    """One method's answer for each plate. The load factor is NaN unless the status is `ok` or `outside_validity`."""

    load_factor: Array
    status: list[str]
    reason: list[str]

    @classmethod
    def of(cls, cases: Cases, factor: Array) -> "Outcome":
        """The outcome with the load factors withdrawn that every method lacks for the same reason."""
        outcome = cls(factor.copy(), ["ok"] * len(cases), [""] * len(cases))
        outcome.withdraw(~np.isfinite(factor), "not_converged", "No load factor was found.")
        tension = "No buckling is possible: the growing stresses compress the plate nowhere, in any direction."
        outcome.withdraw(~can_buckle(cases.growing), "no_buckling", tension)
        outcome.withdraw(
            np.count_nonzero(cases.growing, axis=0) == 0, "no_buckling", "No buckling is possible: no stress grows."
        )
        outcome.withdraw(factor == 0, "already_buckled", "The held stresses alone buckle the plate.")
        return outcome

    def withdraw(self, rows: Mask, status: str, reason: str) -> None:
        self.load_factor[rows] = np.nan
        for row in np.flatnonzero(rows):
            self.status[row], self.reason[row] = status, reason

    def flag(self, rows: Mask, reason: str) -> None:
        for row in np.flatnonzero(rows & ~np.isnan(self.load_factor)):
            self.flag_row(row, reason)

    def flag_row(self, row: int | np.integer, reason: str) -> None:
        self.status[row], self.reason[row] = "outside_validity", f"{self.reason[row]} {reason}".strip()


def load_factors(cases: Cases) -> tuple[dict[str, Outcome], list[Array | None]]:
    """The outcome of each of `METHODS`, and the amplitudes of each exact mode that was found."""
    exact = exact_buckling(cases)
    outcomes = {"exact": _exact_outcome(cases, exact)}
    for formula in FORMULAS:
        estimate = formula_buckling(formula, cases)
        outcomes[formula] = outcome = Outcome.of(cases, estimate.load_factor)
        for reason, rows in estimate.flags.items():
            outcome.flag(rows, reason)
        outcome.flag(exact.load_factor == 0, "By the exact solution, the held stresses alone buckle the plate.")
        outcome.withdraw(~cases.simply_supported, "not_applicable", "It is for four simply supported edges.")
    statuses = outcomes["exact"].status
    return outcomes, [mode if status == "ok" else None for mode, status in zip(exact.modes, statuses, strict=True)]


def flag_yield(outcomes: Mapping[str, Outcome], yield_factor: Array) -> None:
    """Flag each load factor that the plate cannot reach while it is elastic."""
    for outcome in outcomes.values():
        for row in np.flatnonzero(outcome.load_factor > yield_factor):
            outcome.flag_row(row, f"The plate yields first, at a load factor of {yield_factor[row]:.4g}.")


def thickness_ratios(cases: Cases, outcomes: Mapping[str, Outcome]) -> dict[str, Array]:
    """By each method, the critical thickness under the stresses as given over the plate's own (Ueda et al. 3.3).

    Every buckling stress goes with t². The plate must carry the held stresses both alone and with the others, and
    then carries all between. The ratio is NaN where no thickness buckles, or a load factor was not found.
    """
    states = [outcomes]
    if cases.held.any():
        states = [load_factors(cases.under(stresses))[0] for stresses in (cases.held, cases.held + cases.growing)]
    ratios = {}
    for name in METHODS:
        each = [np.where(np.array(s[name].status) == "no_buckling", 0.0, s[name].load_factor ** -0.5) for s in states]
        largest = np.max(each, axis=0)
        ratios[name] = np.where(largest > 0, largest, np.nan)
    return ratios


def _exact_outcome(cases: Cases, exact: Exact) -> Outcome:
    outcome = Outcome.of(cases, exact.load_factor)
    reason = f"The series has not converged to {100 * TOLERANCE:g} %: the buckles are too small for this plate."
    outcome.withdraw(~exact.converged, "not_converged", reason)
    for row in np.flatnonzero(~exact.converged & np.isfinite(exact.load_factor)):
        outcome.reason[row] += f" The load factor is at most about {exact.load_factor[row]:.5g}."
    return outcome
