"""What a reader must know of a sample before using its factors, the weightiest first."""

import numpy as np
import pandas as pd

from panelbench.stats.calibration.annex_d import Factors, Procedure, cov_of
from panelbench.stats.caveats import DOMINANT
from panelbench.stats.population import listing
from panelbench.stats.wording import worded

# Differences that earn a warning: of b above the mean ratio, of the sampled β below that of FORM, and of the
# recommended factor below that of the standard.
B_ABOVE_MEAN = 1.02
BETA_SHORT = 0.1
LOWER_THAN_ANNEX_D = 0.98


def doubts_of(
    tests: pd.DataFrame,
    bounds: pd.DataFrame,
    written: Factors,
    recommended: float | None,
    beta_sampled: float,
    procedure: Procedure,
) -> list[str]:
    n, designs, ratios, numerical = len(tests), tests["design"].nunique(), tests["ratio"], procedure.numerical
    sample_V, sizes = cov_of(np.log(ratios).std()), tests["laboratory"].value_counts()
    # Whether it applies, the text, and the names that follow it.
    doubts: list[tuple[object, str, list[str]]] = [
        (
            not 0.25 < ratios.mean() < 4,
            f"The mean ratio is {ratios.mean():.3g}. Are test and prediction in one unit?",
            [],
        ),
        (numerical, "These factors take the FE results as the truth. --two-step adds the FE model's own error.", []),
        (
            sample_V > written.V_delta * 1.001,
            f"The tests scatter more (V = {sample_V:.3f}) than the V that was given as known.",
            [],
        ),
        (
            len(sizes) == 1 and not numerical,
            "The tests come from one laboratory, so the scatter between laboratories is wholly assumed.",
            [],
        ),
        (
            len(sizes) > 1 and sizes.iloc[0] > DOMINANT * n and not numerical,
            f"One laboratory has {sizes.iloc[0]} of the {n} tests, and sets the mean, the COV, phi and the factors of "
            "Annex D, though not the recommended one",
            list(filter(None, sizes.index[:1])),
        ),
        (
            written.b > B_ABOVE_MEAN * ratios.mean(),
            f"b = {written.b:.3f} follows the largest specimens and exceeds the mean ratio, {ratios.mean():.3f}, which "
            "makes the factors of Annex D too low. The recommended one does not use b.",
            [],
        ),
        (
            recommended and recommended < LOWER_THAN_ANNEX_D * written.gamma_M_star,
            "Annex D, in which large specimens and repeated designs weigh more, gives a higher γM* than the "
            "recommended one. Where EN 1990 binds you, take the higher.",
            [],
        ),
        (
            len(bounds),
            f"{len(bounds)} test(s) did not collapse. They are outside n, and enter the recommended factor and phi as "
            "lower bounds",
            list(bounds["specimen"]),
        ),
        (tests["outlier"].any(), "Outliers, kept in", list(tests["specimen"][tests["outlier"]])),
        (designs < n, f"The {n} tests are of {designs} design(s), and Annex D.8 counts them as independent.", []),
        (
            beta_sampled < procedure.settings.beta - BETA_SHORT,
            f"By sampling, phi reaches β = {beta_sampled:.2f} only: FORM is optimistic here.",
            [],
        ),
    ]
    return [
        worded(text, numerical) + (f": {listing(names)}." if names else "" if text[-1] in ".?" else ".")
        for applies, text, names in doubts
        if applies
    ]
