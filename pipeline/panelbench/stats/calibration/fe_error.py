"""Test / FE: the error of the finite element model, which ties numerical cases to real panels."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, Procedure
from panelbench.stats.calibration.recommended import Ratios, main_league, posterior_of
from panelbench.stats.mixture import Mixture
from panelbench.stats.settings import CalibrationSettings


@dataclass(frozen=True, eq=False)
class FeError:
    """The predictive distribution of ln(test / FE) for the cases of one league.

    `tests` are the rows of the FE model's predictions that it rests on. `withheld` is the part of the logarithm of a
    favourable bias that is not credited, because the tests are of another kind of structure.
    """

    model: Mixture
    tests: pd.DataFrame
    withheld: float = 0.0

    @classmethod
    def fit(cls, tests: pd.DataFrame, structure: str, settings: CalibrationSettings) -> "FeError":
        """For cases of this `structure`, from tests of one league; or NoFactor if they are too few."""
        model = posterior_of(Ratios.of(tests), Procedure(NO_SENSITIVITIES, settings)).predictive.condensed()
        # A favourable bias may come from a stiffener's bow, so tests of panels earn plates none, nor the reverse.
        withheld = 0.0 if tests["structure"].iloc[0] == structure else max(float(model.at([0.0])[0]), 0.0)
        return cls(replace(model, means=model.means - withheld), tests, withheld)


@dataclass(frozen=True, eq=False)
class FeTests:
    """The FE model's predictions of the as-built tests, as `Population.counted` gives them. There may be none."""

    rows: pd.DataFrame
    settings: CalibrationSettings

    def of_league(self, league: str) -> pd.DataFrame:
        """The tests of this league if they are enough, and otherwise those of the main one."""
        collapsed = self.rows[~self.rows["lower_bound"]]
        return self.rows[self.rows["league"] == main_league(collapsed, league)] if len(collapsed) else collapsed

    def error(self, league: str) -> FeError | None:
        """None where the tests are too few, or of another quantity than the league's."""
        if league not in self._fitted:
            tests, structure = self.of_league(league), "plate" if "of plates" in league else "panel"
            same_quantity = len(tests) and tests["league"].iloc[0].split()[0] == league.split()[0]
            usable = same_quantity and Ratios.of(tests).shortage() is None
            self._fitted[league] = FeError.fit(tests, structure, self.settings) if usable else None
        return self._fitted[league]

    @cached_property
    def _fitted(self) -> dict[str, FeError | None]:
        return {}


def assumed_error(settings: CalibrationSettings) -> Mixture:
    """Where no tests check the FE model: no bias, and only the scatter that is assumed between laboratories."""
    return Mixture.normal(0.0, float(np.log1p(settings.laboratories.cov**2)))
