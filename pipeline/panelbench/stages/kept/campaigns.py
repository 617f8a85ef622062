"""Each campaign's predictions, computed again only if its specimens or the methods have changed."""

from collections.abc import Mapping, Sequence

import pandas as pd

from panelbench.fields.model import TableSpec
from panelbench.fields.schema import to_arrow
from panelbench.stages.freshness import reusable
from panelbench.stages.storage.digests import digest, file_hashes, value_digest
from panelbench.stages.workspace import Workspace

KEYS = "campaign_keys"


class KeptCampaigns:
    """The tables of `specs`, campaign by campaign. `note` has to go into the metadata of the first.

    `sources` are the tables that they rest on, beside the methods.
    """

    def __init__(
        self, workspace: Workspace, specimens: pd.DataFrame, sources: Sequence[pd.DataFrame], specs: Sequence[TableSpec]
    ) -> None:
        self._workspace, self._specs = workspace, specs
        self._rows = {
            str(name): rows.reset_index(drop=True) for name, rows in specimens.groupby("campaign", sort=False)
        }
        methods = value_digest(workspace.params.get("methods"), file_hashes(workspace.root, workspace.method_files()))
        keys = {name: value_digest(methods, *(_digest(table, name) for table in sources)) for name in self._rows}
        self.note = {KEYS: keys}
        self.kept = {name for name, key in self._earlier_keys().items() if keys.get(name) == key}
        self.changed = {name: rows for name, rows in self._rows.items() if name not in self.kept}

    def _earlier_keys(self) -> dict[str, str]:
        names, workspace = [spec.name for spec in self._specs], self._workspace
        if all(map(workspace.has, names)):
            untouched = workspace.table_hashes(*names).items() <= reusable(workspace, "predict").outputs.items()
            return workspace.metadata(names[0])[KEYS] if untouched else {}
        return {}

    def tables(self, computed: Mapping[str, Sequence[pd.DataFrame]]) -> list[pd.DataFrame]:
        """Those of all the campaigns. `computed` holds the tables of each that has `changed`."""
        earlier = [self._workspace.read(spec.name) for spec in self._specs] if self.kept else []
        parts = [
            [table[table["campaign"] == name] for table in earlier]
            if name in self.kept
            else self._stored(computed[name])
            for name in self._rows
        ]
        return [pd.concat(frames, ignore_index=True) for frames in zip(*parts, strict=True)]

    def _stored(self, tables: Sequence[pd.DataFrame]) -> list[pd.DataFrame]:
        """With the types that they would have if they had been kept."""
        return [to_arrow(table, spec).to_pandas() for table, spec in zip(tables, self._specs, strict=True)]


def _digest(table: pd.DataFrame, campaign: str) -> str:
    """Of a campaign's rows. Their empty columns are left out, since those come and go with other campaigns."""
    rows = table[table["campaign"] == campaign].dropna(axis="columns", how="all").sort_index(axis="columns")
    return (
        digest(pd.util.hash_pandas_object(rows, index=False).to_numpy().tobytes() + repr(list(rows)).encode())
        if len(rows)
        else ""
    )
