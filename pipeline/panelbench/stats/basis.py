"""The settings and the sensitivities that a factor is calculated with."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelbench.stats.calibration.annex_d import FEWEST_TESTS, NoFactor, Procedure, basic_variables
from panelbench.stats.settings import CalibrationSettings, StatsSettings


@dataclass(frozen=True, eq=False)
class Basis:
    """The settings, and the sensitivities by method and league. Without an entry there is no factor.

    An entry whose rows name another method holds sensitivities that are borrowed from that one.
    """

    stats: StatsSettings
    calibration: CalibrationSettings
    sensitivities: Mapping[tuple[str, str], pd.DataFrame]
    numerical: bool = False

    def procedure(self, rows: pd.DataFrame, V_known: float | None = None) -> Procedure:
        """D.8 with the sensitivities of these predictions, or with all of their league's if few of these have any."""
        method = rows["method"].iloc[0]
        found = self.sensitivities.get((method, rows["league"].iloc[0]))
        if found is None:
            raise NoFactor("the sensitivities are missing or out of date", "Run `panelbench run`.")
        near = rows[rows["specimen"].isin(found["specimen"].unique())] if len(rows) > len(found) else rows
        names = set(_names(near))
        own = np.array([name in names for name in _names(found)], dtype=bool)
        enough = len(names.intersection(_names(found))) >= FEWEST_TESTS
        basic = basic_variables(found[own] if enough and not own.all() else found, self.calibration)
        if len(found) and "method" in found and (lender := found["method"].iloc[0]) != method:
            basic = replace(basic, basis=basic.basis.replace("the method's", f"{lender}'s"), borrowed_from=lender)
        return Procedure(basic, self.calibration, V_known, self.numerical)


def _names(rows: pd.DataFrame) -> Iterator[tuple[str, str]]:
    return zip(rows["campaign"].tolist(), rows["specimen"].tolist(), strict=True)
