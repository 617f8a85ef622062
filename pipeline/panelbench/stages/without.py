"""A workspace as it would be without one of its campaigns, and which campaigns a run has brought in."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from panelbench.files.many import listed
from panelbench.findings import DataError, UsageError
from panelbench.stages.workspace import Workspace


@dataclass(frozen=True, eq=False, kw_only=True)
class Without(Workspace):
    """Reads as `whole` does, but for the rows of `campaign`. It writes nothing.

    A table without the column `campaign`, such as a stored summary, still rests on all of them.
    """

    whole: Workspace
    campaign: str

    @classmethod
    def of(cls, whole: Workspace, campaign: str) -> "Without":
        if campaign not in (known := whole.read("campaigns")["campaign"].tolist()):
            remedy = "Run `panelbench run` first" if (whole.raw / campaign).is_dir() else "Choose one of those"
            raise UsageError(f"The results hold no campaign {campaign!r}, only {listed(known, 20)}. {remedy}.")
        return cls(whole.root, whole=whole, campaign=campaign)

    def read(self, name: str) -> pd.DataFrame:
        rows = self.whole.read(name)
        return rows[rows["campaign"] != self.campaign].reset_index(drop=True) if "campaign" in rows else rows

    @cached_property
    def params(self) -> dict[str, Any]:
        return self.whole.params


def campaigns_with_results(workspace: Workspace) -> set[str]:
    """Those that the stored specimens have a result of; none where the table is absent or damaged."""
    with suppress(DataError):
        specimens = workspace.read("specimens")
        return set(specimens["campaign"][specimens["P_test"].notna()].unique())
    return set()
