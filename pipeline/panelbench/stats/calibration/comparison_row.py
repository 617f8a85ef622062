"""What a row of a comparison shows of a calibration: the factors of Annex D, and the notes on its factors."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd

from panelbench.stats import scope
from panelbench.stats.basis import Basis
from panelbench.stats.calibration import robustness
from panelbench.stats.calibration.annex_d import FEWEST_TESTS, NoFactor, too_few
from panelbench.stats.calibration.calibrate import as_tests
from panelbench.stats.calibration.doubts import B_ABOVE_MEAN

UNSAFE_REGION = "its validity range lets clearly unsafe numerical cases through, and its calibration says where"


class AnnexNotes(NamedTuple):
    """`refusal` says why Annex D gives no factors, and `doubts` what may mislead in those that it gives."""

    refusal: str = ""
    doubts: tuple[str, ...] = ()


def annex_d_row(rows: pd.DataFrame, basis: Basis) -> tuple[dict[str, object], AnnexNotes]:
    """From one method's predictions of the tests that collapsed, in one league."""
    try:
        if len(rows) < FEWEST_TESTS:
            raise too_few(len(rows), FEWEST_TESTS)
        procedure, tests = basis.procedure(rows), as_tests(rows)
        written = procedure.on(tests)
    except NoFactor as refusal:
        return {}, AnnexNotes(refusal.reason)
    row: dict[str, object] = {
        "gamma_M": written.gamma_M,
        "gamma_M_star": written.gamma_M_star,
        "rests_on": scope.rests_on(rows),
    }
    with suppress(NoFactor):
        correlated = robustness.with_correlation(procedure, written, robustness.dependence(tests))
        row["gamma_M_star_correlated"] = correlated.gamma_M_star
    lender, b_too_high = procedure.basic.borrowed_from, written.b > B_ABOVE_MEAN * rows["ratio"].mean()
    doubts = {
        "factors for the model's error alone": procedure.basic.table.empty,
        f"its factors borrow the sensitivities of {lender}": lender,
        "the largest specimens set b, which makes the factors of Annex D too low": b_too_high,
    }
    return row, AnnexNotes(doubts=tuple(text for text, applies in doubts.items() if applies))


def factor_notes(found: Mapping[str, Any], annex: AnnexNotes, cases_lost: bool) -> list[str]:
    """For a row of `FactorEvidence.table`. `cases_lost` says that a filter or a group has left it no case."""
    factor = found["gamma_M_star_recommended"]
    if annex.refusal and not factor:
        return [f"no factor: {annex.refusal}"]
    notes = {
        f"no factor is recommended: {found['unsupported']}": not factor,
        f"the factor comes from the numerical cases: {annex.refusal}": annex.refusal,
        "no numerical case is in this selection, so the factor rests on the tests alone": factor and cases_lost,
        "it flags most of the tests, which can only raise its factor": factor and 2 * found["flagged"] > found["n"],
        "it flags most of the numerical cases, and its factor covers unflagged panels only": (
            factor and 2 * found["flagged_cases"] > found["n_cases"]
        ),
        UNSAFE_REGION: found["unsafe_cases"],
    }
    return [*(text for text, applies in notes.items() if applies), *annex.doubts]
