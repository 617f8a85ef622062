"""A machine's export once it is read."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from panelbench.findings import Finding
from panelbench.measurements.exports.headers import Cells


@dataclass(frozen=True, eq=False)
class Channel:
    """One column, in its own unit. A channel of words or dates has `text`, and NaN for all its `values`.

    `title` is the header as the file has it, and `name` the same without the unit. `unreadable` counts the cells that
    hold neither a number nor a mark for a missing one, and `first_unreadable` is the finding for the first.
    """

    title: str
    name: str
    unit: str
    values: NDArray[np.float64]
    text: pa.ChunkedArray | None = None
    unreadable: int = 0
    first_unreadable: Finding | None = None

    def __str__(self) -> str:
        return f"{self.name} [{'text' if self.text is not None else self.unit or 'no unit'}]"


@dataclass(frozen=True, eq=False)
class Record:
    """`rows` is each reading's line in the file `name`. `preamble` holds the cells of the lines before the first."""

    name: str
    channels: list[Channel]
    rows: NDArray[np.int32]
    preamble: list[Cells]
    cut_short: bool
    findings: list[Finding]

    def to_arrow(self) -> pa.Table:
        """All channels as they were recorded, each with its unit in the field's metadata."""
        names = [channel.name for channel in self.channels]
        fields, arrays = [], []
        for channel in self.channels:
            array = pa.array(channel.values, from_pandas=True) if channel.text is None else channel.text
            name = channel.name if names.count(channel.name) == 1 else channel.title
            fields.append(pa.field(name, array.type, metadata={"unit": channel.unit} if channel.unit else None))
            arrays.append(array)
        return pa.Table.from_arrays(arrays, schema=pa.schema(fields))
