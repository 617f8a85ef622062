"""A record's Parquet file also holds what it was reduced to, so that an unchanged record is not read again."""

import base64
import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from panelbench.files.names import safe_name
from panelbench.findings import Finding
from panelbench.measurements.collect import Reduce, Tables
from panelbench.stages.publishing import Outputs
from panelbench.stages.storage.digests import file_hashes
from panelbench.stages.storage.parquet import stamp

REDUCTION = b"reduction"


class KeptRecords:
    """Writes `processed/records/`, and counts in `kept` the records that it did not have to read."""

    def __init__(self, outputs: Outputs) -> None:
        self._outputs = outputs
        self.kept = 0
        (outputs.root / "processed/records").mkdir(exist_ok=True)  # DVC watches it.

    def reduced(
        self, campaign: str, specimen: str, path: Path, recipe: str, reduce: Reduce
    ) -> tuple[Tables, Sequence[Finding]]:
        """What `reduce` gives for the record at `path`. `recipe` holds all else that the result depends on."""
        outputs, name = self._outputs, f"processed/records/{safe_name(campaign, specimen)}.parquet"
        if outputs.is_reusable(name):
            stored = json.loads(pq.read_metadata(outputs.root / name).metadata[REDUCTION])
            if stored["recipe"] == recipe and stored["inputs"] == file_hashes(outputs.root, [path]):
                outputs.keep(name)
                self.kept += 1
                return _frames(stored), [Finding(**finding) for finding in stored["findings"]]
        tables, findings, record = reduce()
        stored = {
            "recipe": recipe,
            "inputs": file_hashes(outputs.root, [path]),
            "tables": {table: _encoded(frame) for table, frame in tables.items()},
            "findings": [asdict(finding) for finding in findings],
        }
        stamped = stamp(record, stored["inputs"], campaign=campaign, specimen=specimen)
        # Measured values seldom repeat, so a dictionary and statistics would only cost time.
        options = {"use_dictionary": False, "write_statistics": False, "write_page_checksum": True}
        with pq.ParquetWriter(outputs.path(name), stamped.schema, **options) as writer:
            writer.write_table(stamped)
            writer.add_key_value_metadata({REDUCTION: json.dumps(stored, default=int)})
        return _frames(stored), findings


def _encoded(frame: pd.DataFrame) -> str:
    return base64.b64encode(pa.ipc.serialize_pandas(frame, preserve_index=False)).decode()


def _frames(stored: dict[str, Any]) -> Tables:
    """Fresh tables also pass through here, so that they have the types of kept ones."""
    return {name: pa.ipc.deserialize_pandas(base64.b64decode(text)) for name, text in stored["tables"].items()}
