"""Whether new results fall inside the range that the earlier evidence predicted for them."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import special

from panelbench.fields.keys import NAMES
from panelbench.stats.calibration.annex_d import Procedure
from panelbench.stats.calibration.recommended import Ratios, posterior_of
from panelbench.stats.leagues import ENTRANT
from panelbench.stats.mixture import Mixture

EXPECTED = ["expected_low", "expected_high"]


def against_earlier(
    new: pd.DataFrame,
    earlier: pd.DataFrame,
    procedure: Procedure,
    confidence: float,
    from_cases: Callable[[str, str], Mixture | None],
) -> pd.DataFrame:
    """Each `new` ratio with the range that should hold it with this `confidence`, and whether it is a `surprise`.

    Both frames are as `Population.counted` gives them. The range is that of a new design in a new laboratory. Where a
    method has too few earlier ratios in a league, `from_cases` may give the distribution of ln(test / predicted). A
    specimen that did not collapse can only surprise by its strength.
    """
    places, u, ranges = earlier.groupby(ENTRANT).indices, special.ndtri((1 + confidence) / 2), []
    for method, league in new[ENTRANT].drop_duplicates().itertuples(index=False):
        ratios = Ratios.of(earlier.iloc[places.get((method, league), [])])
        model = from_cases(method, league) if ratios.shortage() else posterior_of(ratios, procedure).predictive
        ranges.append((method, league, *(np.exp(model.at([-u, u])) if model else (np.nan, np.nan))))
    expected = pd.DataFrame(ranges, columns=[*ENTRANT, *EXPECTED]).astype(dict.fromkeys(EXPECTED, float))
    rows = new[[*ENTRANT, *NAMES, "ratio", "lower_bound"]].merge(expected.astype(dict.fromkeys(ENTRANT, "str")))
    below = (rows["ratio"] < rows["expected_low"]) & ~rows["lower_bound"]
    return rows.assign(surprise=below | (rows["ratio"] > rows["expected_high"]))


def surprises_by_method(rows: pd.DataFrame) -> pd.DataFrame:
    """The new tests and the surprises among them, for each method and league, from what `against_earlier` gave."""
    named = rows.assign(name=rows["specimen"].where(rows["surprise"]))
    return named.groupby(ENTRANT, as_index=False).agg(
        n_new=("ratio", "size"),
        **{name: (name, "first") for name in EXPECTED},
        n_surprises=("surprise", "sum"),
        surprises=("name", lambda names: ", ".join(names.dropna())),
    )
