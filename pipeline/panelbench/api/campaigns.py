"""Start a campaign, and validate campaigns without writing."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

import pandas as pd

from panelbench.api.reading import Reading, reads_a_table
from panelbench.campaigns.config import CampaignConfig
from panelbench.campaigns.dataset import findings_frame
from panelbench.fields.settings import parse_arguments
from panelbench.stages import ingest
from panelbench.stages.new_campaign import add_campaign
from panelbench.stages.workspace import Workspace
from panelbench.typed_columns.vocabulary import Match


@dataclass(frozen=True, eq=False)
class AddedCampaign:
    """`columns` says how each header was read: `header`, `column`, `unit`, `meaning`."""

    folder: Path
    n_specimens: int
    columns: pd.DataFrame
    findings: pd.DataFrame


@reads_a_table
def add(
    name: str,
    file: str | Path | None = None,
    *,
    defaults: Mapping[str, str | float] | None = None,
    measurements: str | Path | None = None,
    synthetic: bool = False,
    numerical: bool = False,
    workspace: str | Path = ".",
    **reading: Unpack[Reading],
) -> AddedCampaign:
    """Make `raw/<name>` from a laboratory's CSV or XLSX, which is copied unchanged, or else from a template.

    `mapping` gives a header its column, `units` a column its unit, and `defaults` a column its value, such as
    `{"L": "2000 mm"}`. `measurements` is a folder of machine exports to copy in. `numerical` marks finite element
    results, which are never pooled with tests. Bad data raises DataError, and then nothing is made.
    """
    nature = {"synthetic": synthetic, "kind": "numerical" if numerical else "test"}
    given = {"columns": reading.pop("mapping", None), "defaults": defaults, **reading, **nature}
    config = parse_arguments(CampaignConfig, {key: value for key, value in given.items() if value})
    place = Workspace.at(workspace)
    table, folder = (None if path is None else Path(path) for path in (file, measurements))
    campaign = add_campaign(place, name, table, config, folder)
    columns = pd.DataFrame(map(_reading, campaign.matches), columns=["header", "column", "unit", "meaning"])
    size = len(campaign.draft.frame) if campaign.draft else 0
    return AddedCampaign(place.campaign_folder(name), size, columns, findings_frame(campaign.findings))


def _reading(match: Match) -> tuple[str, str, str, str]:
    if match.field is None:
        return match.header, "", "", "Kept as a column of your own"
    return match.header, match.field.name, match.unit, match.field.meaning.replace("`", "")


def check(name: str | None = None, *, workspace: str | Path = ".") -> pd.DataFrame:
    """The findings of every campaign, or of one, as `ingest` would make them. Errors are returned, not raised."""
    return findings_frame(ingest.check(Workspace.at(workspace), name))
