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
from panelbench.notebook import Shown
from panelbench.stages import ingest
from panelbench.stages.new_campaign import add_campaign
from panelbench.stages.workspace import Workspace
from panelbench.typed_columns.vocabulary import Match


@dataclass(frozen=True, eq=False, repr=False)
class AddedCampaign(Shown):
    """The campaign that `add` has made.

    Attributes
    ----------
    folder : Path
        Its folder in `raw/`.
    n_specimens : int
        How many specimens it has.
    columns : pandas.DataFrame
        How each `header` was read: its `column`, `unit` and `meaning`.
    findings : pandas.DataFrame
        The warnings and notes, as `check` returns them.

    Examples
    --------
    >>> import tempfile, panelbench
    >>> panelbench.add("to-fill-in", workspace=panelbench.init(tempfile.mkdtemp())).folder.name
    'to-fill-in'
    """

    folder: Path
    n_specimens: int
    columns: pd.DataFrame
    findings: pd.DataFrame

    def __repr__(self) -> str:
        warnings = self.findings["severity"].eq("warning").sum()
        return f"<AddedCampaign {self.folder.name}: {self.n_specimens} specimen(s), {warnings} warning(s)>"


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
    """Make the campaign `raw/<name>` from a laboratory's table, or from a template.

    Parameters
    ----------
    name : str
        The campaign's folder in `raw/`. One that exists is never overwritten.
    file : path, optional
        A CSV or XLSX file with a row for each specimen. It is copied unchanged. Without it, a template is written.
    defaults : mapping of str to str or float, optional
        A column's value where the table has none, with its unit, such as ``{"L": "2000 mm"}``.
    measurements : path, optional
        A folder of machine exports to copy in, named after the specimens.
    synthetic : bool, default False
        Label the data as made up, which keeps them out of the statistics.
    numerical : bool, default False
        The rows are finite element results, which are never pooled with tests.
    workspace : path
        The folder that holds `raw/`.
    **reading

    Returns
    -------
    AddedCampaign
        The folder, and how each header was read.

    Raises
    ------
    DataError
        If the data are bad. Nothing is made then.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> scratch = panelbench.init(tempfile.mkdtemp())
    >>> table = pathlib.Path(tempfile.mkdtemp(), "made-up.csv")
    >>> _ = table.write_text("specimen,stiffener,b [mm],tp [mm],fy [MPa],Pu [kN]\\nA,none,500,10,315,1100\\n")
    >>> added = panelbench.add("demo", table, defaults={"L": "1.5 m"}, synthetic=True, workspace=scratch)
    >>> added.columns["column"].tolist()
    ['specimen', 'stiffener', 'b', 't', 'fy', 'P_test']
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
    """Validate campaigns as the stage `ingest` would, without writing anything.

    Parameters
    ----------
    name : str, optional
        One campaign. By default all.
    workspace : path
        The folder that holds `raw/`.

    Returns
    -------
    pandas.DataFrame
        A row for each finding, with the attributes of `Finding` as columns. Errors are returned, not raised.

    Examples
    --------
    >>> import panelbench
    >>> "error" in set(panelbench.check("ssc-399")["severity"])
    False
    """
    return findings_frame(ingest.check(Workspace.at(workspace), name))
