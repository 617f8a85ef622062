"""Everything that a campaign has measured, as tables and as values for its specimens."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pyarrow as pa

from panelbench.campaigns.measurements.config import MeasurementConfig
from panelbench.campaigns.measurements.fills import fills_from
from panelbench.fields.measurements import TABLES
from panelbench.findings import Finding

KeepRecord = Callable[[str, pa.Table], None]


@dataclass(frozen=True, eq=False)
class Measured:
    """`tables` has every table of `fields.measurements`; `fills` has specimen, column, value and source."""

    tables: dict[str, pd.DataFrame]
    fills: pd.DataFrame
    findings: list[Finding]


def measure(
    folder: Path, config: MeasurementConfig, specimens: pd.DataFrame, keep_record: KeepRecord | None = None
) -> Measured:
    """Read and reduce the measurements in a campaign's folder."""
    tables = {}
    for spec in TABLES:
        path = folder / f"{spec.name}.csv"
        frame = pd.read_csv(path, dtype={"specimen": str}) if path.is_file() else pd.DataFrame()
        frame = frame.rename(columns=lambda name: name.split(" [")[0]).assign(file=path.name, row=frame.index + 2)
        tables[spec.name] = frame.reindex(columns=[column.name for column in spec])
    return Measured(tables, fills_from(tables), [])
