"""`processed/datapackage.json`: the folder described as a Frictionless Data Package, so that it can be published."""

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from panelbench.fields.labels import SPECS, label
from panelbench.stages.storage.digests import file_digest
from panelbench.stages.storage.ownership import with_checksum, written_by
from panelbench.stages.workspace import Workspace
from panelbench.version import __version__

TYPES = {
    "boolean": pa.types.is_boolean,
    "integer": pa.types.is_integer,
    "number": pa.types.is_floating,
    "string": lambda kind: pa.types.is_string(kind) or pa.types.is_large_string(kind),
}
ABOUT = (
    "Collapse tests of welded stiffened steel panels, the predictions of design methods, and their statistics, as "
    "panelbench wrote them. Each campaign under `sources` has its own citation and licence. One of the kind "
    "`numerical` was computed and not measured."
)
SYNTHETIC = " These campaigns are SYNTHETIC, and hold made-up data: {}."
OF_A_SOURCE = ("campaign", "kind", "synthetic", "laboratory", "year", "citation", "licence", "notes")


def data_package(workspace: Workspace, tables: Iterable[str], settings: Mapping[str, object]) -> str:
    """The file's text, for these processed tables and the load-shortening records."""
    campaigns = workspace.read("campaigns").reindex(columns=["title", *OF_A_SOURCE])
    synthetic = campaigns["campaign"][campaigns["synthetic"].eq(True)]
    folder, ingested = workspace.root / "processed", written_by(workspace.root, "ingest")
    records = sorted(workspace.root / name for name in ingested if name.startswith("processed/records/"))
    paths = [path for path in (*map(workspace.table_path, tables), *records) if path.is_file()]
    package = {
        "profile": "data-package",
        "name": "panelbench-results",
        "title": "Stiffened steel panels: tests, predictions and model uncertainty",
        "description": ABOUT + (SYNTHETIC.format(", ".join(synthetic)) if len(synthetic) else ""),
        "version": __version__,
        "sources": [_source(row) for row in campaigns.astype(object).to_dict("records")],
        "settings": settings,
        "resources": [_resource(path, folder) for path in paths],
    }
    return json.dumps(with_checksum(package), indent=1, ensure_ascii=False) + "\n"


def _source(campaign: Mapping[Any, Any]) -> dict[str, Any]:
    given = {key: value for key, value in campaign.items() if pd.notna(value) and value != ""}
    year = {"year": int(given["year"])} if "year" in given else {}
    return {"title": given["campaign"], **given, "licence": given.get("licence", "not stated"), **year}


def _resource(path: Path, folder: Path) -> dict[str, Any]:
    """It has no `bytes`, which the frictionless library fails to count in a Parquet file and then calls wrong."""
    name, file = path.relative_to(folder).with_suffix("").as_posix(), pq.read_metadata(path)
    columns = enumerate(file.schema.to_arrow_schema())
    return {
        "name": re.sub(r"[^a-z0-9._-]", "-", name.lower()),
        **({"description": SPECS[name].meaning} if name in SPECS else {}),
        "path": path.relative_to(folder).as_posix(),
        "format": "parquet",
        "mediatype": "application/vnd.apache.parquet",
        "hash": f"sha256:{file_digest(path)}",
        "schema": {"fields": [_field(column, _type(file, place, column.type), name) for place, column in columns]},
    }


def _type(file: pq.FileMetaData, place: int, stored: pa.DataType) -> str:
    """Whole numbers with empty cells are called numbers, since pandas and so frictionless read them as floats."""
    kind = next((name for name, matches in TYPES.items() if matches(stored)), "any")
    parts = (file.row_group(group).column(place).statistics for group in range(file.num_row_groups))
    return "number" if kind == "integer" and any(part is None or part.null_count for part in parts) else kind


def _field(column: pa.Field, kind: str, table: str) -> dict[str, str]:
    """A user's own column has no description."""
    known = label(column.name, table, numerical=table.startswith("numerical_"))
    unit = (column.metadata or {}).get(b"unit", b"").decode() or known.unit
    about = {"name": column.name, "type": kind, "description": known.meaning, "unit": unit}
    return {key: value for key, value in about.items() if value}
