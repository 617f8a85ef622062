"""What a PULS sheet leaves in its cells that is no part of the panel."""

import numpy as np

from panelbench.campaigns.completion import Draft
from panelbench.conversion import numbers
from panelbench.findings import Finding, Notice
from panelbench.typed_columns.vocabulary import Match


def drop_leftover_flanges(draft: Draft, matches: list[Match], file: str) -> list[Finding]:
    """PULS ignores the flange's cells of a flat bar, so they often hold those of the row that was copied.

    Its sheets are known by `Stiffener boundary`. In any other table such a row is a contradiction, and is refused.
    """
    frame = draft.frame
    if "stiffener" not in frame or not any(match.means("stiffener_boundary") for match in matches):
        return []
    leftover = np.asarray(frame["stiffener"] == "flat") & ((numbers(frame, "bf") > 0) | (numbers(frame, "tf") > 0))
    if not leftover.any():
        return []
    for name in {"bf", "tf"}.intersection(frame):
        frame[name] = frame[name].mask(leftover)
    message = f"The flange of {leftover.sum():,} flat bar(s) is ignored, as PULS ignores it."
    return [Notice("note", message, "", file, int(frame["row"][leftover].iloc[0]), "bf")]
